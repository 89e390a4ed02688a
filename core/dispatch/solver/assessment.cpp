// The primal bound: a dispatch priced against every contingency, with an exact ℓ₁ penalty on what is left over a
// limit.

#include "core/dispatch/solver/assessment.h"

#include <cmath>
#include <numeric>

namespace gridsplit::scopf {
namespace {

constexpr int kLikelyPerBranch = 8;

dc::IsHeld heldBy(const WorkingSet& working) {
    return [&working](int contingency, int branch) { return working.holds({contingency, branch}); };
}

}  // namespace

Assessor::Assessor(const Setup& setup, const admm::ConvergenceTest& convergence)
    : setup_(setup),
      convergence_(convergence),
      screener_(setup.model, setup.limits, setup.contingencies.secured),
      interfaceLimits_(interfaceLimits(setup)),
      likelyBranches_(setup.contingencies.secured.size()),
      troubled_(setup.contingencies.secured.size(), false) {}

dc::Screening Assessor::screen(const WorkingSet& working, const std::vector<double>& mw, int listedPerBranch,
                               bool findsPeaks, const admm::ConvergenceTest& convergence) {
    const std::vector<double> flows = setup_.flowsAt(mw);
    const auto flowsAfter = [&](int contingency) { return Event(setup_, contingency).flowsWithPickUp(flows, mw); };
    dc::Screening screening =
        screener_.screen(flows, {listedPerBranch, findsPeaks, heldBy(working), flowsAfter}, convergence);
    if (!interfaceLimits_.empty()) {
        screenInterfaces(flows, mw, screening);
        dc::keepWorst(screening.overloads, heldBy(working), listedPerBranch);
    }
    return screening;
}

void Assessor::screenInterfaces(const std::vector<double>& flows, const std::vector<double>& mw,
                                dc::Screening& screening) const {
    for (int contingency = 0; contingency < count(interfaceLimits_); ++contingency) {
        // A corrective limit leaves the pick-up of lost power to the redispatch.
        const bool lacksPickUp = setup_.security == Security::Corrective && setup_.takesPower(contingency);
        const std::vector<double> after =
            lacksPickUp ? Event(setup_, contingency).flowsWithPickUp(flows, mw) : std::vector<double>();
        for (const Limit& limit : interfaceLimits_[contingency]) {
            const double flow = lacksPickUp ? setup_.limits.mwOf(limit.branch, after) : limit.flow(flows, mw);
            if (const double excess = limit.window.excess(flow); excess > kNegligibleMw) {
                screening.overloadMw[contingency] += excess;
                screening.overloads.push_back({contingency, limit.branch, flow, excess});
            }
        }
    }
}

Assessment Assessor::assess(const WorkingSet& working, Scope scope, int perBranch) {
    Assessment assessment{working.states[0].mw};
    const std::vector<double> flows = setup_.flowsAt(assessment.mw);
    const bool corrective = setup_.security == Security::Corrective;
    double penalisedMw = 0;
    if (scope != Scope::Intact) {
        const int listed = corrective ? kLikelyPerBranch : perBranch;
        dc::Screening screening = screen(working, assessment.mw, listed, false, convergence_);
        assessment.overloadBeforeMw = std::move(screening.overloadMw);
        assessment.overloads = std::move(screening.overloads);
    }
    if (scope != Scope::Intact && corrective) {
        const std::vector<int> chosen = chooseForRedispatch(assessment, scope);
        assessment.overloads.clear();
        penalisedMw = addRedispatches(assessment, flows, chosen);
        dc::keepWorst(assessment.overloads, heldBy(working), perBranch);
    } else {
        penalisedMw = std::accumulate(assessment.overloadBeforeMw.begin(), assessment.overloadBeforeMw.end(), 0.0);
        penalisedMw += scope == Scope::Intact ? 0 : addLackOfSpareCapacity(assessment);
    }
    for (const auto& [branch, share, excess] : setup_.limits.loadedBeyond(1, flows)) {
        if (excess > kNegligibleMw) {
            assessment.overloads.push_back({kIntact, branch, setup_.limits.mwOf(branch, flows), excess});
            penalisedMw += excess;
        }
    }
    assessment.objective = setup_.generationCost(assessment.mw) + setup_.penalty * penalisedMw;
    return assessment;
}

/// Returns its MW.
double Assessor::addLackOfSpareCapacity(Assessment& assessment) const {
    double lackingMw = 0;
    for (int contingency = 0; contingency < count(setup_.contingencies.losses); ++contingency) {
        for (const int island : setup_.contingencies.losses[contingency].islands) {
            const Limit limit = spareCapacityLimit(setup_, contingency, island);
            const double neededMw = limit.flow({}, assessment.mw);
            if (const double excess = limit.window.excess(neededMw); excess > kNegligibleMw) {
                assessment.overloads.push_back({contingency, limit.branch, neededMw, excess});
                lackingMw += excess;
            }
        }
    }
    return lackingMw;
}

std::vector<int> Assessor::chooseForRedispatch(Assessment& assessment, Scope scope) const {
    std::vector<bool> likely = troubled_;
    for (const dc::Overload& overload : assessment.overloads) {
        likely[overload.contingency] = true;
    }
    std::vector<int> needed;
    std::vector<int> chosen;
    for (int index = 0; index < count(likely); ++index) {
        if (assessment.overloadBeforeMw[index] > 0 || setup_.takesPower(index)) {
            needed.push_back(index);
            if (likely[index]) {
                chosen.push_back(index);
            }
        }
    }
    assessment.complete = scope == Scope::Everything || needed.size() <= 2 * chosen.size();
    return assessment.complete ? needed : chosen;
}

/// Returns the MW that they leave to be paid for.
double Assessor::addRedispatches(Assessment& assessment, const std::vector<double>& flows,
                                 const std::vector<int>& contingencies) {
    assessment.redispatches = spread<Redispatch>(convergence_.cluster(), count(contingencies), [&](int slot) {
        const int contingency = contingencies[slot];
        return convergence_.shouldHurry()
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
