#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "core/ac/limits.h"
#include "core/base/wording.h"
#include "core/grid/fields.h"
#include "core/grid/labels.h"
#include "core/relief/relief.h"

namespace gridsplit {
namespace {

using Kind = Subject::Kind;
using Pair = ReliefResult::Pair;

std::string unitOf(const ReliefResult& result) {
    return result.model == GridModel::Ac ? "MVA" : "MW";
}

Cell percentOf(double flow, double rating) {
    return std::isfinite(rating) ? Cell(100 * flow / rating) : Cell();
}

std::string harmOf(const Pair& pair, const Network& network) {
    if (pair.worsened.empty()) {
        return {};
    }
    return clauseOf(pair.worsened[0], network) +
           (pair.worsened.size() > 1 ? fmt::format(", and {} more", pair.worsened.size() - 1) : "");
}

std::string adviceOf(const ReliefResult& result, const Network& network) {
    if (result.pairs.empty()) {
        return "No pair of units with room can relieve it; that takes switching, or less load.";
    }
    const Pair& best = result.pairs.front();
    const std::string cost = std::isnan(best.costPerHour)
                                 ? ""
                                 : fmt::format(", which {} {} $/h", best.costPerHour < 0 ? "saves" : "costs",
                                               formatNumber(std::abs(best.costPerHour), 0));
    const std::string lead = !best.suffices          ? fmt::format("No one pair suffices. To bring it to {} {}",
                                                                   formatNumber(best.flow, 1), unitOf(result))
                             : result.isOverloaded() ? "To bring it within its rating"
                                                     : "To take a tenth off";
    return fmt::format("{}, move {} MW from {} to {}{}.{}", lead, formatNumber(best.mw, 1),
                       generatorLabel(network, best.lowered), generatorLabel(network, best.raised), cost,
                       best.worsened.empty() ? "" : " But then " + harmOf(best, network) + '.');
}

Table pairTable(const ReliefResult& result, const Network& network) {
    Table table{"pairs",
                "Pairs to move",
                {{"Lower"},
                 {"Raise"},
                 {"By", "MW"},
                 {"Cost", "$/h", 0},
                 {"Flow then", unitOf(result)},
                 {"Loading", "%"},
                 {"But then"}}};
    for (const Pair& pair : result.pairs) {
        table.rows.push_back({{generatorLabel(network, pair.lowered), generatorLabel(network, pair.raised), pair.mw,
                               pair.costPerHour, pair.flow, percentOf(pair.flow, result.rating), harmOf(pair, network)},
                              {Kind::Generator, pair.lowered},
                              pair.suffices && pair.worsened.empty() ? Severity::Normal : Severity::Notice});
    }
    return table;
}

Table unitTable(const ReliefResult& result, const Network& network) {
    Table table{
        "shift_factors",
        "Units by shift factor",
        {{"Unit"}, {"Shift factor", "", 3}, {"Output", "MW"}, {"Min", "MW"}, {"Max", "MW"}, {"Price", "$/MWh", 2}}};
    const auto finite = [](double mw) { return std::isfinite(mw) ? Cell(mw) : Cell(); };
    for (const auto& [index, factor, mw, price] : result.units) {
        const Generator& unit = network.generators[index];
        table.rows.push_back({{generatorLabel(network, index), factor, mw, finite(unit.pMin), finite(unit.pMax), price},
                              {Kind::Generator, index}});
    }
    return table;
}

Table outageTable(const ReliefResult& result, const Network& network) {
    Table table{"outages",
                "Outages that load it most",
                {{"Loss of"}, {"LODF", "", 3}, {"Flow then", unitOf(result)}, {"Of its emergency rating", "%"}}};
    const double rating = network.branches[result.branch].emergencyRating();
    for (const auto& [lost, lodf, flow] : result.outages) {
        table.rows.push_back(
            {{lost.name, lodf, std::isnan(flow) ? Cell("no power flow") : Cell(flow), percentOf(flow, rating)},
             lost.branches.empty() ? Subject{Kind::Generator, lost.generators.front()}
                                   : Subject{Kind::Branch, lost.branches.front()},
             std::isnan(flow) || ac::isOverloaded(flow, rating) ? Severity::Alarm : Severity::Normal});
    }
    return table;
}

}  // namespace

Findings findingsOf(const ReliefResult& result, const Network& network) {
    Findings findings{"Relief of " + branchLabel(network, result.branch), unsolvedVerdict(result.summary),
                      Severity::Alarm};
    findings.notChecked = result.summary.notChecked;
    if (result.summary.status != Status::Solved) {
        return findings;
    }
    findings.severity = result.isOverloaded() ? Severity::Alarm : Severity::Normal;
    findings.verdict = fmt::format(
        "{} {} carries {} {}{}, in {}. {}",
        result.after ? "After the loss of " + result.after->name + ", branch" : "On the intact grid, branch",
        branchLabel(network, result.branch), formatNumber(result.flow, 1), unitOf(result),
        std::isfinite(result.rating)
            ? fmt::format(", {}% of its rating", formatNumber(100 * result.flow / result.rating, 1))
            : ", and has no rating",
        result.model == GridModel::Ac ? "AC" : "DC", adviceOf(result, network));
    if (!result.pairs.empty()) {
        findings.actions = {"A pair is checked in this one state. For moves that hold in all, find a secure dispatch."};
    }
    findings.tables = {pairTable(result, network), unitTable(result, network), outageTable(result, network)};
    return findings;
}

void describe(Fields& fields, ReliefResult& result, const Network& network) {
    describe(fields, result.summary);
    fields.show("model", gridModelName(result.model));
    fields.index("branch", result.branch);
    showCircuit(fields, network, result.branch);
    fields.object("after", result.after, [](Fields& item, Contingency& lost) { describe(item, lost); });
    fields("flow_mva", result.flow);
    fields("rating_mva", result.rating);
    fields("aim_mva", result.aim);
    fields.list("units", result.units, [&](Fields& item, ReliefResult::Unit& unit) {
        item.index("generator", unit.generator);
        showUnitBus(item, network, unit.generator);
        item("shift_factor", unit.shiftFactor);
        item("p_mw", unit.mw);
        item("price", unit.price);
    });
    fields.list("pairs", result.pairs, [](Fields& item, Pair& pair) {
        item.index("lower", pair.lowered);
        item.index("raise", pair.raised);
        item("mw", pair.mw);
        item("cost", pair.costPerHour);
        item("flow_mva", pair.flow);
        item("suffices", pair.suffices);
        item.list("overloads", pair.worsened, [](Fields& entry, Overload& overload) {
            entry.index("branch", overload.branch);
            entry("flow_mva", overload.flowMva);
            entry("rating_mva", overload.ratingMva);
        });
    });
    fields.list("outages", result.outages, [](Fields& item, ReliefResult::Outage& outage) {
        describe(item, outage.contingency);
        item("lodf", outage.lodf);
        item("flow_mva", outage.flow);
    });
}

}  // namespace gridsplit
