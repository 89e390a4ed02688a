#include "core/dispatch/tables.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "core/base/wording.h"
#include "core/grid/interfaces.h"
#include "core/grid/labels.h"

namespace gridsplit {
namespace {

using Kind = Subject::Kind;

constexpr int kMovesNamed = 3;

Cell whole(int number) {
    return static_cast<std::int64_t>(number);
}

Cell finite(double value) {
    return std::isfinite(value) ? Cell(value) : Cell();
}

template <class Key>
std::vector<int> largestFirst(int size, Key key) {
    std::vector<double> keys(size);
    std::vector<int> order(size);
    for (int index = 0; index < size; ++index) {
        order[index] = index;
        keys[index] = std::isnan(key(index)) ? -kInfinity : key(index);
    }
    std::stable_sort(order.begin(), order.end(), [&](int a, int b) { return keys[a] > keys[b]; });
    return order;
}

double shedMw(const ContingencyReport& report) {
    return std::accumulate(report.islandShedding.begin(), report.islandShedding.end(), 0.0,
                           [](double sum, const Move& shed) { return sum + std::abs(shed.mw); });
}

Subject subjectOf(const Contingency& contingency, int index) {
    return contingency.branches.empty() ? Subject{Kind::Generator, contingency.generators.front(), index}
                                        : Subject{Kind::Branch, contingency.branches.front(), index};
}

Table unitTable(const DispatchResult& result, const Network& network, const Advice& advice) {
    Table table{"units",
                "Units",
                {{"Unit"},
                 {"Bus"},
                 {"Bus name"},
                 {"Present", "MW"},
                 {"Dispatch", "MW"},
                 {"Change", "MW"},
                 {"Min", "MW"},
                 {"Max", "MW"},
                 {"Price", "$/MWh", 2}}};
    const bool hasLosses = advice.present.lossesMw > kVisibleMw;
    if (hasLosses) {
        table.columns.push_back({"Set-point with losses", "MW"});
    }
    for (const int index : advice.unitsByChange) {
        const Generator& unit = network.generators[index];
        const Bus& bus = network.buses[unit.bus];
        const double mw = result.generatorMw[index];
        table.rows.push_back(
            {{unit.name.empty() ? fmt::format("Unit {}", index + 1) : unit.name, whole(bus.number), bus.name, unit.pMw,
              mw, advice.changeMw[index], finite(unit.pMin), finite(unit.pMax), finite(result.prices[unit.bus].lmp)},
             {Kind::Generator, index}});
        if (hasLosses) {
            table.rows.back().cells.emplace_back(advice.setPointMw[index]);
        }
    }
    return table;
}

Table limitTable(const std::vector<DispatchTrouble::Overload>& limits, const Network& network, bool violated) {
    Table table{violated ? "overloads" : "binding",
                violated ? "Overloads left" : "Binding limits",
                {{"Branch"},
                 {"After the loss of"},
                 {"Flow", "MW"},
                 {"Limit", "MW"},
                 {"Loading", "%"},
                 violated ? Column{"Overload", "MW", 2} : Column{"Shadow price", "$/MWh", 2}}};
    for (const auto& [limit, after, inObjective] : limits) {
        table.rows.push_back(
            {{limitLabel(network, limit.branch, limit.interfaceIndex), after == nullptr ? "(intact grid)" : after->name,
              limit.flowMw, limit.ratingMw, finite(100 * std::abs(limit.flowMw / limit.ratingMw)),
              violated ? limit.overloadMw : limit.shadowPrice},
             {Kind::Branch, limit.branch, limit.contingency},
             violated ? Severity::Alarm : Severity::Normal});
    }
    return table;
}

std::string largestMoves(std::vector<Move> moves, const Network& network) {
    std::stable_sort(moves.begin(), moves.end(),
                     [](const Move& a, const Move& b) { return std::abs(a.mw) > std::abs(b.mw); });
    std::string text;
    for (int slot = 0; slot < std::min(count(moves), kMovesNamed); ++slot) {
        text += fmt::format("{}{} {:+.1f}", slot > 0 ? "; " : "", generatorLabel(network, moves[slot].index),
                            moves[slot].mw);
    }
    return count(moves) > kMovesNamed ? fmt::format("{}; {} more", text, count(moves) - kMovesNamed) : text;
}

Table contingencyTable(const DispatchResult& result, const Network& network) {
    Table table{"contingencies", "Contingencies", {{"Loss of"}, {"Overload left", "MW", 2}}};
    const bool showsMoves =
        result.security == Security::Corrective ||
        std::ranges::any_of(result.contingencies, [](const ContingencyReport& report) { return shedMw(report) > 0; });
    if (showsMoves) {
        table.columns.insert(table.columns.end(),
                             {{"Before redispatch", "MW", 2}, {"Load shed", "MW"}, {"Largest moves", "MW"}});
    }
    const auto& reports = result.contingencies;
    const auto trouble = [&](int index) { return reports[index].overloadMw + shedMw(reports[index]); };
    for (const int index :
         largestFirst(count(reports), [&](int each) { return 1e9 * trouble(each) + reports[each].overloadBeforeMw; })) {
        const ContingencyReport& report = reports[index];
        Row row{{report.contingency.name, report.overloadMw},
                subjectOf(report.contingency, index),
                trouble(index) > kVisibleMw ? Severity::Alarm : Severity::Normal};
        if (showsMoves) {
            row.cells.insert(row.cells.end(),
                             {report.overloadBeforeMw, shedMw(report), largestMoves(report.generatorMoves, network)});
        }
        table.rows.push_back(std::move(row));
    }
    return table;
}

Table redispatchTable(const DispatchResult& result, const Network& network) {
    Table table{
        "redispatch", "Redispatch", {{"After the loss of"}, {"Unit"}, {"Move", "MW", 2}, {"Output", "MW"}}, {}, true};
    for (int index = 0; index < count(result.contingencies); ++index) {
        const ContingencyReport& report = result.contingencies[index];
        for (const Move& move : report.generatorMoves) {
            table.rows.push_back({{report.contingency.name, generatorLabel(network, move.index), move.mw,
                                   result.generatorMw[move.index] + move.mw},
                                  {Kind::Generator, move.index, index}});
        }
    }
    return table;
}

Table dcLineTable(const DispatchResult& result, const Network& network) {
    Table table{
        "dc_lines",
        "DC lines",
        {{"DC line"}, {"Present", "MW"}, {"Dispatch", "MW"}, {"Delivered", "MW"}, {"Min", "MW"}, {"Max", "MW"}}};
    for (int index = 0; index < count(network.dcLines); ++index) {
        if (const DcLine& line = network.dcLines[index]; network.isLive(line)) {
            const double mw = result.dcLineMw[index];
            table.rows.push_back({{dcLineLabel(network, index), line.pMw, mw, line.deliveredMw(mw), finite(line.pMin),
                                   finite(line.pMax)},
                                  {Kind::DcLine, index}});
        }
    }
    return table;
}

Table priceTable(const DispatchResult& result, const Network& network) {
    Table table{"prices",
                "Prices",
                {{"Bus"},
                 {"Bus name"},
                 {"Load", "MW"},
                 {"Price", "$/MWh", 2},
                 {"Energy", "$/MWh", 2},
                 {"Congestion", "$/MWh", 2}}};
    for (const int index : largestFirst(count(network.buses), [&](int bus) { return result.prices[bus].lmp; })) {
        const Bus& bus = network.buses[index];
        const Price& price = result.prices[index];
        table.rows.push_back({{whole(bus.number), bus.name, bus.loadMw, finite(price.lmp), finite(price.energy),
                               finite(price.congestion)},
                              {Kind::Bus, index}});
    }
    return table;
}

Table flowTable(const DispatchResult& result, const Network& network) {
    Table table{"flows",
                "Flows",
                {{"Branch"}, {"Flow", "MW"}, {"Rating", "MW"}, {"Loading", "%"}, {"Worst after a contingency", "%"}},
                {},
                true};
    const auto loading = [&](int index) {
        const double rating = network.branches[index].rateA;
        return rating > 0 ? 100 * std::abs(result.branches[index].flowMw) / rating : kUnknown;
    };
    for (const int index : largestFirst(count(network.branches), loading)) {
        if (const Branch& branch = network.branches[index]; network.isLive(branch)) {
            const BranchReport& report = result.branches[index];
            table.rows.push_back(
                {{branchLabel(network, index), report.flowMw, finite(branch.normalRating()), finite(loading(index)),
                  finite(100 * report.worstLoading)},
                 {Kind::Branch, index},
                 std::abs(report.flowMw) > branch.normalRating() + kVisibleMw ? Severity::Alarm : Severity::Normal});
        }
    }
    return table;
}

Table islandingTable(const DispatchResult& result, const Network& network) {
    Table table{"islanding",
                "Outages that split the grid",
                {{"Loss of"},
                 {"Buses cut off"},
                 {"Load cut off", "MW"},
                 {"Generation cut off", "MW"},
                 {"Overload left", "MW", 2},
                 {"Load shed", "MW"},
                 {"Largest moves", "MW"}}};
    const auto& reports = result.islanding;
    for (const int index : largestFirst(count(reports), [&](int each) {
             return 1e9 * reports[each].troubleMw() + std::abs(reports[each].loadMw) +
                    std::abs(reports[each].generationMw);
         })) {
        const IslandingReport& report = reports[index];
        const auto ifChecked = [&](double mw) {
            return result.checksIslanding && !report.inObjective ? Cell(mw) : Cell();
        };
        table.rows.push_back({{report.contingency.name, whole(report.buses), report.loadMw, report.generationMw,
                               ifChecked(report.troubleMw() - report.shedMw - report.surplusMw),
                               ifChecked(report.shedMw), largestMoves(report.generatorMoves, network)},
                              subjectOf(report.contingency, count(result.contingencies) + index),
                              report.troubleMw() > 0 ? Severity::Alarm : Severity::Normal});
    }
    return table;
}

}  // namespace

std::vector<Table> dispatchTables(const DispatchResult& result, const Network& network, const DispatchTrouble& trouble,
                                  const Advice& advice) {
    std::vector<Table> tables;
    tables.push_back(unitTable(result, network, advice));
    const auto addIfFilled = [&](Table table) {
        if (!table.rows.empty()) {
            tables.push_back(std::move(table));
        }
    };
    std::vector<DispatchTrouble::Overload> binding;
    binding.reserve(result.binding.size());
    for (const LimitReport& limit : result.binding) {
        binding.push_back(
            {limit, limit.contingency < 0 ? nullptr : &result.contingencies[limit.contingency].contingency});
    }
    addIfFilled(limitTable(trouble.overloads, network, true));
    addIfFilled(limitTable(binding, network, false));
    addIfFilled(contingencyTable(result, network));
    addIfFilled(redispatchTable(result, network));
    addIfFilled(dcLineTable(result, network));
    addIfFilled(priceTable(result, network));
    addIfFilled(flowTable(result, network));
    addIfFilled(islandingTable(result, network));
    return tables;
}

}  // namespace gridsplit
