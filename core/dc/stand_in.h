#pragma once

#include <optional>
#include <string>

#include "core/base/summary.h"
#include "core/dc/model.h"

namespace gridsplit::dc {

/// The finite MW that stands in for the infinite or vast limits of units and DC lines while a study is solved.
class StandIn {
public:
    /// `moreLoadMw` is what the study may add to the case's load.
    explicit StandIn(const Network& network, double moreLoadMw = 0);

    double mw() const { return mw_; }
    Window cut(double lower, double upper) const { return {std::max(lower, -mw_), std::min(upper, mw_)}; }
    /// Whether an output has come near the stand-in on a side where its own limit lies beyond it.
    bool holdsBack(double lower, double upper, double outputMw) const {
        return (upper > mw_ && outputMw > mw_ / 2) || (lower < -mw_ && outputMw < -mw_ / 2);
    }
    /// None beyond where a balance can still be kept to its precision.
    std::optional<StandIn> widened() const;

private:
    double mw_;
    bool isWidened_ = false;
};

[[noreturn]] void refuseUnboundedCost(const std::vector<std::string>& unlimited, double reachedMw, double gainPerMwh);
std::string oneOfManyOptima(const std::vector<std::string>& unlimited);

/// Calls `solve(standIn)` with ever wider stand-ins, until `heldBack(standIn, result)` names nothing or the objective
/// stops falling. It is convex in the stand-in, so then it never falls again. Throws InputError if it keeps falling.
/// `hours` is the time that the objective covers.
template <class Solve, class HeldBack>
auto solveBeyondStandIn(StandIn standIn, double hours, const Solve& solve, const HeldBack& heldBack) {
    auto result = solve(standIn);
    double gainPerMwh = 0;
    while (result.summary.status == Status::Solved) {
        const std::vector<std::string> unlimited = heldBack(standIn, result);
        if (unlimited.empty()) {
            break;
        }
        const std::optional<StandIn> wider = standIn.widened();
        if (!wider) {
            refuseUnboundedCost(unlimited, standIn.mw(), gainPerMwh);
        }
        auto next = solve(*wider);
        const double allowed = result.summary.tolerance * std::abs(result.objective);
        if (next.summary.status == Status::Solved && next.objective >= result.lowerBound - allowed) {
            result.summary.warnings.push_back(oneOfManyOptima(unlimited));
            break;
        }
        gainPerMwh = (result.objective - next.objective) / (wider->mw() - standIn.mw()) / hours;
        standIn = *wider;
        result = std::move(next);
    }
    return result;
}

}  // namespace gridsplit::dc
