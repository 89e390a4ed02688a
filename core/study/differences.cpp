#include "core/study/differences.h"

#include <fmt/core.h>

#include <algorithm>

#include "core/study/provenance.h"
#include "core/study/study.h"

namespace gridsplit {
namespace {

/// All that bears on the answer: the study, its own options and the contents of its files.
std::vector<std::string> questionOf(const Request& request) {
    const Study& study = studyOf(request.study);
    Request fields = request.withoutInputs();
    std::vector<std::string> parts{std::string(study.name)};
    for (const Option& option : study.options(fields)) {
        parts.push_back(option.text());
    }
    for (const Input& input : request.inputs) {
        if (input.role != Role::Coordinates && input.role != Role::Truth) {
            parts.push_back(sha256(input.file.bytes));
        }
    }
    return parts;
}

/// A column's heading has no room for a run's title.
std::string shortName(const Contender& contender) {
    const Run& run = *contender.run;
    return run.id > 0 && contender.label == runLabel(run) ? fmt::format("Run {}", run.id) : contender.label;
}

Table settingsTable(std::span<const Contender> contenders) {
    Table table{"changed_settings", "Changed: Settings, files", {{"Setting"}}};
    for (size_t place = 0; place < contenders.size(); ++place) {
        table.columns.push_back({shortName(contenders[place])});
        const auto put = [&](const std::string& name, const std::string& value) {
            auto row = std::ranges::find_if(table.rows, [&](const Row& any) { return any.cells[0] == Cell(name); });
            if (row == table.rows.end()) {
                row = table.rows.insert(row, {std::vector<Cell>(contenders.size() + 1)});
                row->cells[0] = name;
            }
            row->cells[place + 1] = value;
        };
        const Run& run = *contenders[place].run;
        const Provenance provenance = provenanceOf(run);
        put("study", std::string(studyName(run.request.study)));
        for (const Provenance::File& file : provenance.files) {
            put(file.role, fmt::format("{} ({:.8})", file.name, file.sha256));
        }
        for (const Provenance::Setting& setting : provenance.options) {
            put(setting.name, setting.value);
        }
        put("version", provenance.version);
    }
    std::erase_if(table.rows, [](const Row& row) {
        return std::equal(row.cells.begin() + 2, row.cells.end(), row.cells.begin() + 1);
    });
    return table;
}

/// `quantities` gives the same list for each run that it speaks of, and an empty one for the others.
void addChanges(std::vector<Table>& tables, std::span<const Contender> contenders,
                const std::function<std::vector<Quantity>(const Run&)>& quantities) {
    std::vector<std::vector<Quantity>> ofRun;
    std::vector<std::string> names;
    for (const Contender& contender : contenders) {
        if (std::vector<Quantity> found = quantities(*contender.run); !found.empty()) {
            ofRun.push_back(std::move(found));
            names.push_back(shortName(contender));
        }
    }
    for (size_t kind = 0; ofRun.size() > 1 && kind < ofRun[0].size(); ++kind) {
        std::vector<const Quantity*> versions(ofRun.size());
        std::ranges::transform(ofRun, versions.begin(), [&](const auto& all) { return &all[kind]; });
        tables.push_back(changesIn(versions, names));
    }
}

}  // namespace

bool sameProblem(const Request& one, const Request& other) {
    return questionOf(one) == questionOf(other);
}

std::vector<Table> differencesOf(std::span<const Contender> contenders) {
    if (contenders.size() < 2) {
        return {};
    }
    std::vector<Table> tables{settingsTable(contenders)};
    addChanges(tables, contenders,
               [](const Run& run) { return run.network ? caseQuantities(*run.network) : std::vector<Quantity>(); });
    // The last iterate of a run that is not solved is no result to set beside others.
    const Study& study = studyOf(contenders.front().run->request.study);
    addChanges(tables, contenders, [&](const Run& run) {
        const bool comparable = run.request.study == study.kind && run.summary().status == Status::Solved;
        return comparable ? study.quantities(run) : std::vector<Quantity>();
    });
    std::erase_if(tables, [](const Table& table) { return table.rows.empty(); });
    return tables;
}

}  // namespace gridsplit
