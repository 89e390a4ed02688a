#include "core/dispatch/ac/findings/tables.h"

#include <algorithm>
#include <cmath>

#include "core/ac/limits.h"
#include "core/dispatch/ac/findings/actions.h"
#include "core/grid/labels.h"

namespace gridsplit::acopf {
namespace {

Cell finite(double value) {
    return std::isfinite(value) ? Cell(value) : Cell();
}

template <class CellsOf>
void append(Table& table, std::initializer_list<Column> columns, CellsOf cellsOf) {
    table.columns.insert(table.columns.end(), columns);
    for (Row& row : table.rows) {
        std::ranges::move(cellsOf(row), std::back_inserter(row.cells));
    }
}

void completeUnits(Table& table, const DispatchResult& result, const Network& network) {
    append(table,
           {{"Reactive", "Mvar"},
            {"Present set-point", "p.u.", 3},
            {"Set-point", "p.u.", 3},
            {"Its MW relieve"},
            {"Its set-point relieves"}},
           [&](const Row& row) {
               const int unit = row.subject.index;
               const double setPoint = setPointOf(result, network, unit);
               return std::vector<Cell>{result.ac.state.generators[unit].mvar,
                                        std::isnan(setPoint) ? Cell() : network.generators[unit].vmSet,
                                        finite(setPoint), describeRelief(result, network, unit, false),
                                        describeRelief(result, network, unit, true)};
           });
}

void completeContingencies(Table& table, const DispatchResult& result) {
    append(table, {{"Support", "Mvar", 2}}, [&](Row& row) {
        double mvar = 0;
        for (const ReactiveSupport& support : result.contingencies[row.subject.contingency].support) {
            mvar += std::abs(support.mvar);
        }
        const bool overloads = std::ranges::find(result.violated, row.subject.contingency, &LimitReport::contingency) !=
                               result.violated.end();
        const bool sheds = !result.contingencies[row.subject.contingency].islandShedding.empty();
        row.severity = mvar > 0 || overloads || sheds ? Severity::Alarm : Severity::Normal;
        return std::vector<Cell>{mvar};
    });
    std::ranges::stable_sort(table.rows, std::greater<>(), &Row::severity);
}

void completeIslanding(Table& table, const DispatchResult& result) {
    append(table, {{"Voltages"}}, [&](Row& row) {
        const Contingency& contingency =
            result.islanding[row.subject.contingency - count(result.contingencies)].contingency;
        const auto found = std::ranges::find_if(result.ac.insecure, [&](const ContingencyResult& each) {
            return each.contingency.branches == contingency.branches &&
                   each.contingency.generators == contingency.generators;
        });
        if (found == result.ac.insecure.end()) {
            return std::vector<Cell>(1);
        }
        row.severity = Severity::Alarm;
        return std::vector<Cell>{found->outcome == ContingencyOutcome::Collapse ? "Collapse"
                                 : found->voltages.empty()                      ? ""
                                                                                : "Beyond limits"};
    });
    std::ranges::stable_sort(table.rows, std::greater<>(), &Row::severity);
}

Table flowTable(const DispatchResult& result, const Network& network) {
    Table table{"flows",
                "Flows",
                {{"Branch"},
                 {"Flow", "MW"},
                 {"Reactive", "Mvar"},
                 {"Rating", "MVA"},
                 {"Loading", "%"},
                 {"Worst after a contingency", "%"}},
                {},
                true};
    const auto loadingOf = [&](int index) {
        return ac::ratedFlow(network, result.ac.state, index) / network.branches[index].normalRating();
    };
    for (int index = 0; index < count(network.branches); ++index) {
        if (const Branch& branch = network.branches[index]; network.isLive(branch)) {
            const BranchFlow& flow = result.ac.state.branches[index];
            const bool isOver = ac::isOverloaded(ac::ratedFlow(network, result.ac.state, index), branch.normalRating());
            table.rows.push_back({{branchLabel(network, index), flow.fromMw, flow.fromMvar,
                                   finite(branch.normalRating()), branch.rateA > 0 ? 100 * loadingOf(index) : Cell(),
                                   finite(100 * result.branches[index].worstLoading)},
                                  {Subject::Kind::Branch, index},
                                  isOver ? Severity::Alarm : Severity::Normal});
        }
    }
    std::ranges::stable_sort(table.rows, std::greater<>(), [](const Row& row) {
        const double* loading = std::get_if<double>(&row.cells[4]);
        return loading != nullptr ? *loading : -1;
    });
    return table;
}

Table leftoverTable(const Network& network, const std::vector<Leftover>& leftovers) {
    constexpr std::array kNames{"No power flow", "Load shed",        "Surplus", "Overload",
                                "Interface",     "Reactive support", "Voltage"};
    Table table{"uncured",
                "What the dispatch does not cure",
                {{"Trouble"}, {"Where"}, {"Worst after the loss of"}, {"Amount", "", 3}, {"Unit"}, {"States"}}};
    for (const Leftover& each : leftovers) {
        const auto label = each.kind == Leftover::Kind::Overload    ? branchLabel
                           : each.kind == Leftover::Kind::Interface ? interfaceLabel
                                                                    : busLabel;
        table.rows.push_back(
            {{kNames.at(static_cast<size_t>(each.kind)), each.element < 0 ? "" : label(network, each.element),
              each.after == nullptr ? "(intact grid)" : each.after->name,
              each.kind == Leftover::Kind::Collapse ? Cell() : each.amount, each.unit(),
              static_cast<std::int64_t>(each.states)},
             each.subject(),
             Severity::Alarm});
    }
    return table;
}

}  // namespace

void completeTables(std::vector<Table>& tables, const DispatchResult& result, const Network& network,
                    const std::vector<Leftover>& leftovers) {
    for (Table& table : tables) {
        const bool isOfLimits = table.id == "overloads" || table.id == "binding";
        for (Column& column : table.columns) {
            const bool isFlow = isOfLimits || column.title == "Overload left" || column.title == "Before redispatch";
            column.unit = isFlow && column.unit == "MW" ? "MVA" : column.unit;
        }
        if (table.id == "units") {
            completeUnits(table, result, network);
        } else if (table.id == "contingencies") {
            completeContingencies(table, result);
        } else if (table.id == "islanding") {
            completeIslanding(table, result);
        } else if (table.id == "flows") {
            table = flowTable(result, network);
        } else if (table.id == "prices") {
            append(table, {{"Loss", "$/MWh", 2}, {"Voltage", "p.u.", 4}, {"Angle", "°", 2}}, [&](const Row& row) {
                const BusVoltage& voltage = result.ac.state.buses[row.subject.index];
                return std::vector<Cell>{finite(result.prices[row.subject.index].loss), finite(voltage.vm),
                                         finite(voltage.vaDeg)};
            });
        }
    }
    if (!leftovers.empty()) {
        tables.insert(tables.begin() + 1, leftoverTable(network, leftovers));
    }
}

}  // namespace gridsplit::acopf
