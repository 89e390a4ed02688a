#include "core/study/quantity.h"

#include <algorithm>
#include <cmath>
#include <map>

#include "core/grid/labels.h"

namespace gridsplit {
namespace {

using Kind = Subject::Kind;

struct Line {
    const Quantity::Entry* entry = nullptr;
    Subject subject;
    std::vector<double> values;
    double change = 0;  ///< The largest from the first version; unknown where only some versions have a figure.
};

std::vector<Line> matched(const std::vector<const Quantity*>& versions) {
    std::vector<Line> lines;
    // Labels may repeat, so the nth of a label in one version meets the nth in another.
    std::map<std::pair<std::string_view, int>, size_t> lineOf;
    for (size_t version = 0; version < versions.size(); ++version) {
        std::map<std::string_view, int> seen;
        for (const Quantity::Entry& entry : versions[version]->entries) {
            const auto [place, isNew] = lineOf.try_emplace({entry.label, seen[entry.label]++}, lines.size());
            if (isNew) {
                lines.push_back(
                    {&entry, version == 0 ? entry.subject : Subject{}, std::vector<double>(versions.size(), kUnknown)});
            }
            lines[place->second].values[version] = entry.value;
        }
    }
    return lines;
}

double largestChange(const std::vector<double>& values) {
    double largest = 0;
    for (const double value : values) {
        if (std::isnan(value) != std::isnan(values[0])) {
            return kUnknown;
        }
        if (std::abs(value - values[0]) > std::abs(largest)) {
            largest = value - values[0];
        }
    }
    return largest;
}

}  // namespace

std::vector<Quantity::Entry> entriesOf(const Network& network, Kind kind, int rows,
                                       const std::function<double(int)>& value) {
    const auto label = kind == Kind::Bus ? busLabel : kind == Kind::Branch ? branchLabel : generatorLabel;
    std::vector<Quantity::Entry> entries(rows);
    for (int row = 0; row < rows; ++row) {
        entries[row] = {label(network, row), {kind, row}, value(row)};
    }
    return entries;
}

std::vector<Quantity> caseQuantities(const Network& network) {
    const auto ofBranches = [&](const std::function<double(const Branch&)>& value) {
        return entriesOf(network, Kind::Branch, count(network.branches),
                         [&](int row) { return value(network.branches[row]); });
    };
    const auto ofUnits = [&](const std::function<double(const Generator&)>& value) {
        return entriesOf(network, Kind::Generator, count(network.generators),
                         [&](int row) { return value(network.generators[row]); });
    };
    return {
        {"load",
         "Load",
         {"Bus", "MW", 2},
         entriesOf(network, Kind::Bus, count(network.buses), [&](int row) { return network.buses[row].loadMw; })},
        {"branch_service",
         "Branches in service (1) or out (0)",
         {"Branch", "", 0},
         ofBranches([](const Branch& branch) { return branch.inService ? 1 : 0; })},
        {"rating", "Ratings", {"Branch", "MVA", 1}, ofBranches([](const Branch& branch) { return branch.rateA; })},
        {"unit_service", "Units in service (1) or out (0)", {"Unit", "", 0}, ofUnits([](const Generator& unit) {
             return unit.inService ? 1 : 0;
         })},
        {"capacity", "Unit capacity", {"Unit", "MW", 1}, ofUnits([](const Generator& unit) { return unit.pMax; })},
    };
}

Table changesIn(const std::vector<const Quantity*>& versions, const std::vector<std::string>& names) {
    const Quantity& first = *versions.front();
    Table table{"changed_" + first.id, "Changed: " + first.title, {{first.column.title}}};
    for (const std::string& name : names) {
        table.columns.push_back({name, first.column.unit, first.column.decimals});
    }
    table.columns.push_back(
        {versions.size() == 2 ? "Change" : "Largest change", first.column.unit, first.column.decimals});

    std::vector<Line> lines = matched(versions);
    for (Line& line : lines) {
        line.change = largestChange(line.values);
    }
    const double visible = 0.5 * std::pow(10.0, -first.column.decimals);
    const auto size = [](const Line& line) { return std::isnan(line.change) ? kInfinity : std::abs(line.change); };
    std::erase_if(lines, [&](const Line& line) { return size(line) < visible; });
    std::stable_sort(lines.begin(), lines.end(), [&](const Line& a, const Line& b) { return size(a) > size(b); });
    for (const Line& line : lines) {
        Row& row = table.rows.emplace_back(Row{{line.entry->label}, line.subject});
        row.cells.insert(row.cells.end(), line.values.begin(), line.values.end());
        row.cells.emplace_back(line.change);
    }
    return table;
}

std::vector<Quantity> flowQuantities(const Network& network, const PowerFlowResult& result) {
    std::vector<Quantity> all = voltageQuantities(network, result.buses);
    all.push_back({"flow",
                   "Flows",
                   {"Branch", "MW", 1},
                   entriesOf(network, Subject::Kind::Branch, count(result.branches),
                             [&](int branch) { return result.branches[branch].fromMw; })});
    return all;
}

}  // namespace gridsplit
