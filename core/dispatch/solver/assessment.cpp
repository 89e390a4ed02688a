#include "core/dispatch/solver/assessment.h"

#include <cmath>
#include <numeric>

namespace gridsplit::scopf {

Assessor::Assessor(const Setup& setup, const admm::Monitor& monitor)
    : setup_(setup),
      monitor_(monitor),
      likelyBranches_(setup.contingencies.secured.size()),
      troubled_(setup.contingencies.secured.size(), false) {}

Assessment Assessor::assess(const WorkingSet& working, Scope scope, int perBranch) {
    Assessment assessment{working.states[0].mw};
    const std::vector<double> flows = setup_.flowsAt(assessment.mw);
    const bool corrective = setup_.security == Security::Corrective;
    double penalisedMw = 0;
    if (scope == Scope::Everything) {
        Screening screening = screen(setup_, working, assessment.mw, {corrective ? 0 : perBranch}, monitor_);
        assessment.overloadBeforeMw = std::move(screening.overloadMw);
        assessment.overloads = std::move(screening.overloads);
    }
    if (scope != Scope::Intact && corrective) {
        std::vector<int> chosen;
        for (int index = 0; index < count(troubled_); ++index) {
            const bool losesUnit = !setup_.contingencies.secured[index].generators.empty();
            if (scope == Scope::Troubled ? troubled_[index] : losesUnit || assessment.overloadBeforeMw[index] > 0) {
                chosen.push_back(index);
            }
        }
        penalisedMw = addRedispatches(assessment, flows, chosen);
        keepWorst(assessment.overloads, working, perBranch);
    } else {
        penalisedMw = std::accumulate(assessment.overloadBeforeMw.begin(), assessment.overloadBeforeMw.end(), 0.0);
    }
    for (int branch = 0; branch < count(flows); ++branch) {
        if (const double excess = setup_.intactWindows[branch].excess(flows[branch]); excess > kNegligibleMw) {
            assessment.overloads.push_back({kIntact, branch, flows[branch], excess});
            penalisedMw += excess;
        }
    }
    assessment.objective = setup_.generationCost(assessment.mw) + setup_.penalty * penalisedMw;
    return assessment;
}

/// Returns the MW that they leave to be paid for.
double Assessor::addRedispatches(Assessment& assessment, const std::vector<double>& flows,
                                 const std::vector<int>& contingencies) {
    assessment.redispatches = spread<Redispatch>(monitor_.cluster(), count(contingencies), [&](int slot) {
        const int contingency = contingencies[slot];
        return monitor_.shouldHurry()
                   ? Redispatch{contingency}
                   : bestRedispatch(setup_, contingency, assessment.mw, flows, likelyBranches_[contingency]);
    });
    double penalisedMw = 0;
    for (const Redispatch& redispatch : assessment.redispatches) {
        const double left = redispatch.penalisedMw();
        penalisedMw += left;
        std::vector<int>& likely = likelyBranches_[redispatch.contingency];
        likely.clear();
        for (const Redispatch::Line& line : redispatch.lines) {
            if (line.multiplier != 0) {
                likely.push_back(line.branch);
            }
            if (line.multiplier != 0 && left > kNegligibleMw) {
                assessment.overloads.push_back({redispatch.contingency, line.branch, line.flowMw, left});
            }
        }
        troubled_[redispatch.contingency] = troubled_[redispatch.contingency] || left > kNegligibleMw;
    }
    return penalisedMw;
}

HeldCost heldCost(const Setup& setup, const std::vector<State>& states, Cluster& cluster) {
    const std::vector<double>& mw = states[0].mw;
    const std::vector<double> flows = setup.flowsAt(mw);
    HeldCost cost{setup.generationCost(mw)};
    for (const Limit& limit : states[0].limits) {
        const double excess = limit.window.excess(limit.flow(flows, mw));
        cost.objective += excess > kNegligibleMw ? setup.penalty * excess : 0;
    }
    if (states.size() > 1) {
        cost.redispatches = spread<Redispatch>(cluster, count(states) - 1, [&](int slot) {
            return bestHeldRedispatch(setup, states[slot + 1], mw, flows);
        });
    }
    for (const Redispatch& redispatch : cost.redispatches) {
        cost.objective += setup.penalty * redispatch.penalisedMw();
    }
    return cost;
}

}  // namespace gridsplit::scopf
