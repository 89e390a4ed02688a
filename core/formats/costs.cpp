#include "core/formats/costs.h"

#include <fmt/core.h>

#include <algorithm>

#include "core/base/wording.h"
#include "core/formats/lookup.h"
#include "core/formats/table/ignored.h"
#include "core/formats/text.h"
#include "core/grid/labels.h"

namespace gridsplit {
namespace {

enum { kUnit, kBus, kId, kC2, kC1, kC0, kMw, kCost };

int unitOf(const InputRow& row, const Network& network, const NetworkLookup& lookup) {
    if (row.has(kUnit)) {
        const int unit = lookup.generatorCalled(row.text(kUnit)).orFail(row);
        if (row.has(kBus) && lookup.bus(row, kBus) != network.generators[unit].bus) {
            row.fail(fmt::format("unit {} is not at bus {}", unit + 1, busLabel(network, lookup.bus(row, kBus))));
        }
        return unit;
    }
    const int bus = lookup.bus(row, kBus);
    const std::string_view id = row.has(kId) ? row.text(kId) : "";
    if (id.empty() && lookup.generatorsAt(bus).size() > 1) {
        row.fail(fmt::format("bus {} has several units, so the row needs an id", network.buses[bus].number));
    }
    const std::optional<int> unit = lookup.generator(bus, id);
    if (!unit) {
        row.fail(lookup.whyNoGenerator(bus, id));
    }
    return *unit;
}

void addRow(const InputRow& row, Cost& cost) {
    const bool polynomial = row.has(kC2) || row.has(kC1) || row.has(kC0);
    if (polynomial == (row.has(kMw) || row.has(kCost))) {
        row.fail("a row gives either a polynomial (c2, c1, c0) or one point of a curve (mw, cost)");
    }
    if (!cost.polynomial.empty() || (polynomial && !cost.points.empty())) {
        row.fail("this unit already has a cost");
    }
    if (polynomial) {
        cost.polynomial = {row.number(kC0, 0), row.number(kC1, 0), row.number(kC2, 0)};
        if (cost.polynomial[2] < 0) {
            row.fail("c2 is negative, so the cost is not convex");
        }
    } else {
        cost.points.push_back({row.number(kMw), row.number(kCost)});
    }
}

bool canMove(const Network& network, int unit) {
    return network.isLive(network.generators[unit]) && network.generators[unit].pMin < network.generators[unit].pMax;
}

/// The ignored columns that may be part of the costs. Without unit commitment, those of starting and stopping are not.
std::vector<int> doubtfulColumns(const InputTable& table) {
    std::vector<int> columns = table.otherColumns();
    std::erase_if(columns, [&](int column) {
        const std::string& heading = table.heading(column);
        return hasWord(heading, {"start", "startup", "shutdown", "shut", "pmin", "pmax", "capacity"}) ||
               !(looksLikeLoadOrPrice(table, column) ||
                 (hasWord(heading, {"a", "b", "c", "linear", "quadratic", "marginal", "vom", "fuel", "co"}) &&
                  table.holdsNumbers(column)));
    });
    return columns;
}

/// Spreadsheets get sorted, so the points may come in any order.
void orderPoints(std::vector<Cost::Point>& points, const InputRow& lastRow) {
    std::sort(points.begin(), points.end(), [](const auto& one, const auto& other) { return one.mw < other.mw; });
    const auto twice = std::adjacent_find(points.begin(), points.end(),
                                          [](const auto& one, const auto& other) { return one.mw == other.mw; });
    if (twice != points.end()) {
        lastRow.fail(fmt::format("this unit's curve has two points at {} MW", twice->mw));
    }
    if (points.size() == 1) {
        lastRow.fail("a curve needs at least two points; for a price in $/MWh, use the column c1");
    }
}

}  // namespace

void applyCosts(const InputFile& file, Network& network) {
    const InputTable table(file,
                           {{"gen", InputColumn::Optional, {"generator", "unit"}},
                            {"bus"},
                            {"id"},
                            InputColumn::of(Dimension::Curvature, "c2"),
                            InputColumn::of(Dimension::Price, "c1", InputColumn::Optional, {"price", "marginal_cost"}),
                            InputColumn::of(Dimension::CostRate, "c0"),
                            InputColumn::of(Dimension::Power, "mw"),
                            InputColumn::of(Dimension::CostRate, "cost")},
                           {"cost", "price"});
    if (!table.has(kUnit) && !table.has(kBus)) {
        table.fail(R"(the header needs a column "gen" or "bus" to name the units by)");
    }
    if (table.rows().empty()) {
        table.fail("there are no costs below the header");
    }
    const NetworkLookup lookup(network);
    std::vector<Cost> costs(network.generators.size());
    std::vector<const InputRow*> lastRows(costs.size());
    const std::vector<int> doubtful = doubtfulColumns(table);
    std::vector<std::string> withoutC1;
    for (const InputRow& row : table.rows()) {
        const int unit = unitOf(row, network, lookup);
        addRow(row, costs[unit]);
        if (!costs[unit].polynomial.empty() && !row.has(kC1) && canMove(network, unit)) {
            if (!table.has(kC1) && !doubtful.empty()) {
                table.fail(fmt::format(R"(the header has no column "c1"; is {} the price?)",
                                       inQuotes(table.writtenHeading(doubtful[0]))));
            }
            if (costs[unit].polynomial[2] == 0) {
                row.fail(fmt::format("the price c1 of {} is empty; write 0 if it runs for free",
                                     generatorLabel(network, unit)));
            }
            withoutC1.push_back(generatorLabel(network, unit));
        }
        lastRows[unit] = &row;
    }
    std::vector<std::string> leftOut;
    for (int i = 0; i < count(costs); ++i) {
        if (lastRows[i] != nullptr) {
            orderPoints(costs[i].points, *lastRows[i]);
        } else if (canMove(network, i)) {
            leftOut.push_back(generatorLabel(network, i));
        }
    }
    if (!leftOut.empty() && !network.hasCosts) {
        throw InputError(file.name, 0,
                         fmt::format("there is no cost for {} in service, which would then run for free: {}",
                                     counted(count(leftOut), "unit"), shortList(leftOut)));
    }

    for (int i = 0; i < count(costs); ++i) {
        if (lastRows[i] != nullptr) {
            network.generators[i].cost = std::move(costs[i]);
        }
    }
    network.hasCosts = true;
    if (!leftOut.empty()) {
        network.warnings.push_back(fmt::format("The case's own costs hold for {} that {} leaves out.",
                                               counted(count(leftOut), "unit"), file.name));
    }
    if (!withoutC1.empty()) {
        network.warnings.push_back(
            fmt::format("{}: c1 is empty, and taken as 0, for {}.", table.name(), shortList(withoutC1)));
    }
    warnOfIgnored(table, network.warnings);
    if (!doubtful.empty()) {
        network.omissions.push_back({fmt::format("columns of {} that may be costs", table.name()), count(doubtful)});
    }
}

}  // namespace gridsplit
