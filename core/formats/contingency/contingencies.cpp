#include "core/formats/contingencies.h"

#include <fmt/core.h>

#include <map>

#include "core/base/wording.h"
#include "core/formats/contingency/collector.h"
#include "core/formats/files.h"
#include "core/formats/matlab/mat_file.h"
#include "core/formats/matlab/script.h"
#include "core/formats/table.h"
#include "core/formats/text.h"

namespace gridsplit {
namespace {

/// Rows of one name fail together, wherever they stand.
class Groups {
public:
    explicit Groups(ContingencyCollector& collector) : collector_(collector) {}

    void moveTo(std::string_view name, int line) {
        if (const auto known = handles_.find(name); known != handles_.end() && !name.empty()) {
            collector_.moveTo(known->second, line);
        } else {
            handles_.emplace(name, collector_.open(name, line));
        }
    }

private:
    ContingencyCollector& collector_;
    std::map<std::string, int, std::less<>> handles_;
};

void readCsv(const InputFile& file, ContingencyCollector& collector) {
    enum { kName, kKind, kBus, kToBus, kCircuit };
    const InputTable table(file, {{"name"},
                                  {"kind", InputColumn::Required},
                                  {"bus", InputColumn::Required, {"from_bus"}},
                                  {"to_bus"},
                                  {"circuit", InputColumn::Optional, {"ckt"}}});
    Groups groups(collector);
    for (const InputRow& row : table.rows()) {
        groups.moveTo(row.text(kName), row.line());
        const std::string kind = lowerCase(row.text(kKind));
        const std::string_view id = row.has(kCircuit) ? row.text(kCircuit) : "";
        if (kind == "branch" || kind == "line" || kind == "transformer") {
            collector.addBranch(row.integer(kBus), row.integer(kToBus), id);
        } else if (kind != "generator" && kind != "gen" && kind != "unit") {
            collector.reject(
                fmt::format("the kind {} is not supported; it must be branch or generator", inQuotes(kind)));
        } else if (row.has(kToBus)) {
            row.fail("a generator has no to_bus; its id goes in the column circuit");
        } else {
            collector.addGenerator(row.integer(kBus), id);
        }
    }
    if (std::optional<std::string> warning = table.ignoredColumnsWarning()) {
        collector.warn(std::move(*warning));
    }
}

void addChange(const matlab::Value& changes, int row, ContingencyCollector& collector) {
    enum { kLabel, kProbability, kTable, kRow, kColumn, kChange, kValue };
    constexpr int kGenTable = 2, kBranchTable = 3, kGenStatus = 8, kBranchStatus = 11, kReplace = 1, kScale = 2;
    const auto cell = [&](int column) { return changes.at(row, column); };
    const bool branch = cell(kTable) == kBranchTable && cell(kColumn) == kBranchStatus;
    const bool unit = cell(kTable) == kGenTable && cell(kColumn) == kGenStatus;
    if (!(branch || unit) || (cell(kChange) != kReplace && cell(kChange) != kScale) || !(cell(kValue) <= 0) ||
        cell(kRow) == 0) {
        collector.reject("only changes that switch one branch or one unit off are supported");
        return;
    }
    const int position = wholeNumber(cell(kRow)).value_or(0) - 1;
    const int rows = branch ? count(collector.network().branches) : count(collector.network().generators);
    if (position < 0 || position >= rows) {
        collector.reject(fmt::format("it names row {}, but the case has {}", cell(kRow),
                                     branch ? counted(rows, "branch", "branches") : counted(rows, "unit")));
    } else if (branch) {
        collector.addBranch(position);
    } else {
        collector.addGenerator(position);
    }
}

void readChangeTable(const matlab::Workspace& workspace, ContingencyCollector& collector) {
    const matlab::Variables& variables = workspace.variables;
    auto found = variables.find(workspace.outputs.size() == 1 ? workspace.outputs[0] : "chgtab");
    found = found != variables.end() ? found : variables.find("contab");
    if (found == variables.end()) {
        collector.fail(0, "this is not a MATPOWER change table: it neither returns a table nor sets chgtab");
    }
    const matlab::Value& changes = found->second;
    if (changes.isText || (changes.rows > 0 && changes.columns != 7)) {
        collector.fail(
            changes.line,
            "a change table has 7 columns of numbers: label, probability, table, row, column, change, value");
    }
    Groups groups(collector);
    for (int row = 0; row < changes.rows; ++row) {
        groups.moveTo(fmt::format("{}", changes.at(row, 0)), changes.lineOf(row));
        addChange(changes, row, collector);
    }
}

/// The extension that the content suggests.
std::string guessFormat(std::string_view text) {
    while (!text.empty()) {
        const std::string line = lowerCase(trimmed(takeLine(text)));
        if (line.starts_with("function ") || line.starts_with("chgtab") || line.starts_with("define_constants")) {
            return ".m";
        }
        if (line == "end") {
            return ".con";
        }
    }
    return ".csv";
}

}  // namespace

ContingencyList readContingencies(const InputFile& file, const Network& network) {
    ContingencyCollector collector(file.name, network);
    if (matlab::isMatFile(file)) {
        readChangeTable(matlab::readMatFile(file), collector);
        return collector.finish();
    }
    std::string format = fileExtension(file.name);
    if (format != ".con" && format != ".m" && format != ".csv") {
        format = guessFormat(decodeText(file));
    }
    if (format == ".con") {
        readConFile(decodeText(file), collector);
    } else if (format == ".m") {
        readChangeTable(matlab::runScript(file.name, decodeText(file)), collector);
    } else {
        readCsv(file, collector);
    }
    return collector.finish();
}

}  // namespace gridsplit
