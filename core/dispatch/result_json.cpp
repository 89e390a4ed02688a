#include <array>
#include <nlohmann/json.hpp>

#include "core/base/input.h"
#include "core/dispatch/ac/fields.h"
#include "core/dispatch/fields.h"
#include "core/grid/interfaces.h"
#include "core/grid/labels.h"

namespace gridsplit {
namespace {

void describeMoves(Fields& fields, std::string_view key, std::vector<Move>& moves, std::string_view what) {
    fields.list(key, moves, [&](Fields& item, Move& move) {
        item.index(what, move.index);
        item("mw", move.mw);
    });
}

void describeFlow(Fields& item, LimitReport& limit, const Network& network) {
    item.index("branch", limit.branch);
    showLabel(item, "branch_name", branchLabel, network, limit.branch);
    describeInterface(item, limit.interfaceIndex, network);
    item("flow_mw", limit.flowMw);
    item("rating_mw", limit.ratingMw);
    item("overload_mw", limit.overloadMw);
}

void describeLimits(Fields& fields, std::string_view key, std::vector<LimitReport>& limits,
                    const DispatchResult& result, const Network& network) {
    fields.list(key, limits, [&](Fields& item, LimitReport& limit) {
        item.show("contingency", limit.contingency < 0
                                     ? std::nullopt
                                     : std::optional(result.contingencies[limit.contingency].contingency.name));
        item.index("contingency_number", limit.contingency);
        describeFlow(item, limit, network);
        item("shadow_price", limit.shadowPrice);
    });
}

void describeRows(Fields& fields, DispatchResult& result, const Network& network) {
    fields.require({"generators", "dc_lines", "branches", "buses"});
    const bool inAc = result.model == GridModel::Ac;
    PowerFlowResult& state = result.ac.state;
    if (inAc && fields.reading()) {
        state.generators.resize(fields.sizeOf("generators"));
        state.branches.resize(fields.sizeOf("branches"));
        state.buses.resize(fields.sizeOf("buses"));
    }
    fields.rows("generators", count(network.generators), [&](Fields& item, int unit) {
        showUnitBus(item, network, unit);
        item.cell("p_mw", result.generatorMw, unit);
        if (inAc) {
            item("q_mvar", state.generators[unit].mvar);
            item("at_q_limit", state.generators[unit].atReactiveLimit);
        }
    });
    fields.rows("dc_lines", count(network.dcLines), [&](Fields& item, int line) {
        showDcLineEnds(item, network, line);
        item.cell("p_mw", result.dcLineMw, line);
        if (inAc) {
            item.cell("q_from_mvar", result.ac.dcLineFromMvar, line);
            item.cell("q_to_mvar", result.ac.dcLineToMvar, line);
        }
    });
    fields.list("branches", result.branches, [&](Fields& item, BranchReport& report, int branch) {
        showBranchEnds(item, network, branch);
        item("flow_mw", report.flowMw);
        item("worst_loading", report.worstLoading);
        if (inAc) {
            item("flow_mvar", state.branches[branch].fromMvar);
            item("to_mw", state.branches[branch].toMw);
            item("to_mvar", state.branches[branch].toMvar);
        }
    });
    fields.list("buses", result.prices, [&](Fields& item, Price& price, int bus) {
        showBus(item, "bus", network, bus);
        item("lmp", price.lmp);
        item("energy", price.energy);
        item("congestion", price.congestion);
        if (inAc) {
            item("loss", price.loss);
            item("vm_pu", state.buses[bus].vm);
            item("va_deg", state.buses[bus].vaDeg);
        }
    });
    if (inAc && fields.reading()) {
        for (int unit = 0; unit < count(result.generatorMw); ++unit) {
            state.generators[unit].mw = result.generatorMw[unit];
        }
        for (int branch = 0; branch < count(result.branches); ++branch) {
            state.branches[branch].fromMw = result.branches[branch].flowMw;
        }
        state.dcLineMw = result.dcLineMw;
    }
}

/// Without a dispatch the lists by row are still written, with null for each figure.
void showUnknownRows(Fields& fields, GridModel model, const Network& network) {
    DispatchResult unknown;
    unknown.model = model;
    unknown.ac.state.generators.resize(network.generators.size(), {kUnknown, kUnknown});
    unknown.ac.state.branches.resize(network.branches.size(), {kUnknown, kUnknown, kUnknown, kUnknown});
    unknown.ac.state.buses.resize(network.buses.size());
    unknown.branches.resize(network.branches.size(), {.flowMw = kUnknown});
    unknown.prices.resize(network.buses.size());
    describeRows(fields, unknown, network);
}

}  // namespace

void describe(Fields& fields, DispatchResult& result, const Network& network) {
    describe(fields, result.summary);
    fields.choice("security", result.security, securityName, securityNamed);
    if (fields.includes(result.model != GridModel::Dc)) {
        fields.choice("model", result.model, gridModelName, gridModelNamed);
    }
    fields("minimises_movement", result.minimisesMovement);
    fields("objective", result.objective);
    fields("lower_bound", result.lowerBound);
    fields("generation_cost", result.generationCost);
    fields("penalty_cost", result.penaltyCost);
    fields("plain_generation_cost", result.plainGenerationCost);
    fields("rho", result.rho);
    fields("contingencies_checked", result.contingenciesChecked);
    if (fields.reading() ? !std::isnan(result.objective) : result.hasDispatch()) {
        describeRows(fields, result, network);
    } else if (fields.writing()) {
        showUnknownRows(fields, result.model, network);
    }
    describeLimits(fields, "binding", result.binding, result, network);
    describeLimits(fields, "violated", result.violated, result, network);
    fields.list("contingencies", result.contingencies, [&](Fields& item, ContingencyReport& report) {
        describe(item, report.contingency);
        item("overload_before_mw", report.overloadBeforeMw);
        item("overload_mw", report.overloadMw);
        describeMoves(item, "shedding", report.islandShedding, "island");
        describeMoves(item, "redispatch", report.generatorMoves, "generator");
        if (result.model == GridModel::Ac) {
            describeSupport(item, report.support, network);
        }
    });
    if (result.model == GridModel::Ac) {
        describe(fields, result.ac, network);
    }
    fields.list("islanding", result.islanding, [&](Fields& item, IslandingReport& report) {
        describe(item, report.contingency);
        item("buses_cut_off", report.buses);
        item("load_mw", report.loadMw);
        item("generation_mw", report.generationMw);
        item("in_objective", report.inObjective);
        item("shed_mw", report.shedMw);
        item("surplus_mw", report.surplusMw);
        item.list("overloads", report.overloads,
                  [&](Fields& entry, LimitReport& limit) { describeFlow(entry, limit, network); });
        describeMoves(item, "redispatch", report.generatorMoves, "generator");
    });
    describe(fields, result.interfaces, network);
    fields("checks_islanding", result.checksIslanding);
    fields.list("dead_buses", result.deadBuses, [&](Fields& item, int& bus) { describeBus(item, network, bus); });
    fields("dead_load_mw", result.deadLoadMw);
    fields("curable_overload_mw", result.curableOverloadMw);
    fields("cure_cost", result.cureCost);
}

Json toJson(const DispatchResult& result, const Network& network) {
    return writeJson(writerOf(result, network));
}

DispatchResult dispatchResultFromJson(const Json& json) {
    return readResult<DispatchResult>(json);
}

}  // namespace gridsplit
