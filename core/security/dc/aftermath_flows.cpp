// DC flows after contingencies that change injections, on the intact grid's factors: the change goes through the PTDFs,
// eight contingencies to a solve, and the opened branches through the LODFs (Wood, Wollenberg and Sheblé).

#include "core/security/dc/aftermath_flows.h"

#include <algorithm>
#include <cmath>

#include "core/base/disjoint_sets.h"
#include "core/dc/outage.h"

namespace gridsplit::dc {
namespace {

using kernels::kLanes;
using security::Aftermath;

constexpr int kShareSize = 16 * kLanes;

/// Calls `add` with a bus and a change of its injection.
template <class Add>
void forEachChange(const Model& model, const Network& state, const Aftermath& aftermath, const Add& add) {
    const auto servedShare = [&](int bus) {
        const bool sheds =
            !aftermath.servedShare.empty() && state.buses[bus].inService() && state.buses[bus].loadMw > 0;
        return sheds ? aftermath.servedShare[model.islands().ofBus[bus]] : 1;
    };
    for (int bus = 0; !aftermath.servedShare.empty() && bus < count(state.buses); ++bus) {
        add(bus, (1 - servedShare(bus)) * state.buses[bus].loadMw);
    }
    for (const int bus : aftermath.deadBuses) {
        add(bus, servedShare(bus) * state.buses[bus].loadMw + state.buses[bus].shuntMw);
    }
    for (int index = 0; index < count(aftermath.unitMw); ++index) {
        if (const Generator& unit = state.generators[index];
            aftermath.unitMw[index] != unit.pMw && state.isLive(unit)) {
            add(unit.bus, aftermath.unitMw[index] - unit.pMw);
        }
    }
    for (const int index : aftermath.stoppedDcLines) {
        const DcLine& line = state.dcLines[index];
        add(line.from, line.pMw);
        add(line.to, -line.deliveredMw(line.pMw));
    }
}

class Checker {
public:
    Checker(const Model& model, const FlowLimits& limits, const Network& state, const std::vector<double>& flows)
        : model_(model), limits_(limits), state_(state), flows_(flows), finder_(state) {}

    std::vector<AftermathCheck> check(std::span<const Contingency> all) const {
        std::vector<AftermathCheck> checks;
        std::vector<kernels::Lanes> x;
        std::vector<int> exceeding;
        kernels::Lanes ones;
        ones.of.fill(1);
        for (int first = 0; first < count(all); first += kLanes) {
            const auto batch = all.subspan(first, std::min(kLanes, count(all) - first));
            std::vector<Aftermath> aftermaths;
            x.assign(model_.unknowns(), {});
            for (int lane = 0; lane < count(batch); ++lane) {
                forEachChange(model_, state_, aftermaths.emplace_back(finder_.after(batch[lane])),
                              [&](int bus, double mw) { x[model_.unknownOf(bus)].of[lane] += mw; });
            }
            model_.solve(x);
            exceeding.clear();
            kernels::findExceeding(model_.flowRows(), x.data(), ones, flows_.data(), limits_.emergency.data(),
                                   exceeding);
            for (int lane = 0; lane < count(batch); ++lane) {
                checks.push_back(describe(aftermaths[lane]));
                checks.back().overloads = overloadsOf(batch[lane], aftermaths[lane], x, lane, exceeding);
            }
        }
        return checks;
    }

private:
    AftermathCheck describe(const Aftermath& aftermath) const {
        AftermathCheck check{
            .busesCutOff = aftermath.busesCutOff, .shedMw = aftermath.loadShedMw, .surplusMw = aftermath.surplusMw};
        const auto cutOff = std::span(aftermath.deadBuses).first(aftermath.busesCutOff);
        for (const int bus : cutOff) {
            check.loadCutOffMw += state_.buses[bus].loadMw;
        }
        for (const int unit : aftermath.lostUnits) {
            const Generator& lost = state_.generators[unit];
            check.generationCutOffMw += std::ranges::find(cutOff, lost.bus) != cutOff.end() ? lost.pMw : 0;
        }
        return check;
    }

    /// `exceeding` are the branches over their limits in some lane of `x`, before any branch is opened.
    std::vector<Term> overloadsOf(const Contingency& contingency, const Aftermath& aftermath,
                                  const std::vector<kernels::Lanes>& x, int lane,
                                  const std::vector<int>& exceeding) const {
        const auto flowOf = [&](int branch) {
            const kernels::Difference& row = model_.flowRows()[branch];
            return flows_[branch] + row.gain * (x[row.plus].of[lane] - x[row.minus].of[lane]);
        };
        std::vector<Term> overloads;
        const auto look = [&](int branch, double flow) {
            if (std::abs(flow) > limits_.emergency[branch] + kNegligibleMw &&
                std::ranges::count(contingency.branches, branch) == 0 &&
                std::ranges::count(aftermath.deadBuses, state_.branches[branch].from) == 0) {
                overloads.push_back({branch, flow});
            }
        };
        const std::vector<int> opened = branchesToOpen(state_, contingency, !aftermath.deadBuses.empty());
        if (opened.empty() && limits_.interfaces.empty()) {
            for (const int branch : exceeding) {
                look(branch, flowOf(branch));
            }
            return overloads;
        }
        std::vector<double> after(flows_.size());
        for (int branch = 0; branch < count(after); ++branch) {
            after[branch] = flowOf(branch);
        }
        Outage(model_, opened).apply(after);
        for (int branch = 0; branch < count(after); ++branch) {
            look(branch, after[branch]);
        }
        for (int flow = limits_.branchCount(); flow < limits_.flowCount(); ++flow) {
            if (const double mw = limits_.mwOf(flow, after);
                limits_.afterContingency(flow).excess(mw) > kNegligibleMw) {
                overloads.push_back({flow, mw});
            }
        }
        return overloads;
    }

    const Model& model_;
    const FlowLimits& limits_;
    const Network& state_;
    const std::vector<double>& flows_;
    const security::AftermathFinder finder_;
};

}  // namespace

std::vector<int> branchesToOpen(const Network& network, const Contingency& contingency, bool leavesDeadBuses) {
    if (!leavesDeadBuses || contingency.branches.empty()) {
        return contingency.branches;
    }
    if (contingency.branches.size() == 1 && contingency.generators.empty()) {
        return {};
    }
    const Islands parts = findIslands(network, contingency.branches);
    DisjointSets tied(parts.size());
    std::vector<int> opened;
    for (const int index : contingency.branches) {
        if (const Branch& branch = network.branches[index];
            !tied.join(parts.ofBus[branch.from], parts.ofBus[branch.to])) {
            opened.push_back(index);
        }
    }
    return opened;
}

std::vector<double> flowsAfter(const Model& model, const Network& state, std::vector<double> flows,
                               const Contingency& contingency, const Aftermath& aftermath) {
    if (!aftermath.unitMw.empty()) {
        std::vector<double> changes(state.buses.size(), 0);
        forEachChange(model, state, aftermath, [&](int bus, double mw) { changes[bus] += mw; });
        std::ranges::transform(flows, model.flowChanges(changes), flows.begin(), std::plus());
    }
    Outage(model, branchesToOpen(state, contingency, !aftermath.deadBuses.empty())).apply(flows);
    std::vector<bool> isDead(state.buses.size(), false);
    for (const int bus : aftermath.deadBuses) {
        isDead[bus] = true;
    }
    for (int index = 0; !aftermath.deadBuses.empty() && index < count(flows); ++index) {
        flows[index] = isDead[state.branches[index].from] || isDead[state.branches[index].to] ? 0 : flows[index];
    }
    return flows;
}

std::vector<AftermathCheck> checkAftermaths(const Model& model, const FlowLimits& limits, const Network& state,
                                            const std::vector<double>& flows,
                                            std::span<const Contingency> contingencies, Cluster& cluster) {
    const Checker checker(model, limits, state, flows);
    const int total = count(contingencies);
    const auto checkShare = [&](int share) {
        return checker.check(
            contingencies.subspan(share * kShareSize, std::min(kShareSize, total - share * kShareSize)));
    };
    std::vector<AftermathCheck> checks;
    for (auto& share :
         spread<std::vector<AftermathCheck>>(cluster, (total + kShareSize - 1) / kShareSize, checkShare)) {
        std::ranges::move(share, std::back_inserter(checks));
    }
    return checks;
}

}  // namespace gridsplit::dc
