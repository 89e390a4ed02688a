// Contingency lists that are tables: a CSV or a sheet, and a MATPOWER change table.
#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <set>

#include "core/base/wording.h"
#include "core/formats/contingency/collector.h"
#include "core/formats/matlab/script.h"
#include "core/formats/names.h"
#include "core/formats/table/ignored.h"
#include "core/formats/text.h"

namespace gridsplit {
namespace {

enum { kName, kKind, kBus, kToBus, kCircuit, kThirdBus, kElement };

/// Rows of one name fail together, wherever they stand and in any letter case.
class Groups {
public:
    explicit Groups(ContingencyCollector& collector) : collector_(collector) {}

    void moveTo(std::string_view name, int line) {
        const std::string key = foldedName(name);
        if (const auto known = handles_.find(key); known != handles_.end() && !key.empty()) {
            collector_.moveTo(known->second, line);
        } else {
            handles_.emplace(key, collector_.open(name, line));
        }
    }

private:
    ContingencyCollector& collector_;
    std::map<std::string, int> handles_;
};

std::string_view textOf(const InputRow& row, int column) {
    return row.has(column) ? row.text(column) : "";
}

void addRow(const InputRow& row, ContingencyCollector& collector) {
    const std::string kind = lowerCase(row.text(kKind));
    const bool isBranch = kind == "branch" || kind == "line" || kind == "transformer";
    const std::string_view id = textOf(row, row.has(kCircuit) ? kCircuit : kElement);
    if (!isBranch && kind != "generator" && kind != "gen" && kind != "unit") {
        collector.reject(fmt::format("the kind {} is not supported; it must be branch or generator", inQuotes(kind)));
    } else if (!isBranch && (row.has(kToBus) || row.has(kThirdBus))) {
        row.fail("a generator has no to_bus; its id goes in the column circuit");
    } else if (!row.has(kBus) && !row.has(kToBus) && row.has(kElement)) {
        collector.addNamed(isBranch, row.text(kElement));
    } else if (!row.has(kBus) || (isBranch && !row.has(kToBus))) {
        row.fail(fmt::format("{} is empty, and no column \"element\" names the equipment",
                             row.has(kBus) ? "to_bus" : "bus"));
    } else if (!isBranch) {
        collector.addGenerator(row.text(kBus), id);
    } else if (row.has(kThirdBus) && row.text(kThirdBus) != "0") {
        collector.addThreeWinding({row.text(kBus), row.text(kToBus), row.text(kThirdBus)}, id, false);
    } else {
        collector.addBranch(row.text(kBus), row.text(kToBus), id);
    }
}

bool repeatsAText(const InputTable& table, int column) {
    std::set<std::string_view> seen;
    return std::ranges::any_of(
        table.rows(), [&](const InputRow& row) { return row.has(column) && !seen.insert(row.text(column)).second; });
}

/// Such a column may group the rows, tell parallel circuits apart, or change a load.
bool mayChangeTheEvents(const InputTable& table, int column) {
    return looksLikeLoadOrPrice(table, column) || (!table.has(kName) && repeatsAText(table, column)) ||
           (!table.has(kCircuit) && hasWord(table.heading(column), {"circuit", "ckt", "id", "unit", "machine"}));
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
        collector.addListedBranch(position);
    } else {
        collector.addGenerator(position);
    }
}

}  // namespace

void readContingencyTable(const InputFile& file, ContingencyCollector& collector) {
    constexpr auto kOptional = InputColumn::Optional;
    const InputTable table(file,
                           {{"name", kOptional, {"contingency", "contingency_name", "label", "event", "outage"}},
                            {"kind", InputColumn::Required},
                            {"bus", kOptional, {"from_bus"}},
                            {"to_bus"},
                            {"circuit", kOptional, {"ckt"}},
                            {"third_bus", kOptional, {"last_bus", "tertiary_bus"}},
                            {"element", kOptional, {"equipment"}}},
                           {"contingenc", "outage"});
    if (!table.has(kBus) && !table.has(kElement)) {
        table.fail(R"(the header has no column "bus" or "element")");
    }
    collector.setFileName(table.name());
    Groups groups(collector);
    std::string_view above;
    std::vector<std::string> blankLines;
    for (const InputRow& row : table.rows()) {
        // A merged cell is saved in its first row alone.
        if (row.text(kName).empty() && !above.empty()) {
            blankLines.push_back(std::to_string(row.line()));
        } else {
            above = row.text(kName);
        }
        groups.moveTo(above, row.line());
        addRow(row, collector);
    }
    if (!blankLines.empty()) {
        const std::string lines = fmt::format("line{} {}", blankLines.size() > 1 ? "s" : "", shortList(blankLines));
        collector.warn(0, fmt::format("a row without a name is taken to fail with the row above, as under a merged "
                                      "cell ({}). Give each row its name",
                                      lines));
        collector.notChecked().push_back(
            fmt::format("the rows without a name in {} as contingencies of their own ({})", table.name(), lines));
    }
    std::vector<int> doubtful = table.otherColumns();
    std::erase_if(doubtful, [&](int column) { return !mayChangeTheEvents(table, column); });
    warnOfIgnored(table, collector.warnings());
    listAsNotChecked(table, doubtful, "part of the contingencies", collector.notChecked());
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

}  // namespace gridsplit
