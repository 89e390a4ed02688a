#pragma once

#include <map>

#include "core/dispatch/ac/assessment.h"
#include "core/dispatch/ac/tangent.h"

namespace gridsplit::acopf {

/// A limit of one contingency that the optimiser sees.
struct HeldLimit {
    Limit limit;
    std::vector<Tangent> tangents;  ///< Of its excess, the latest last.
    Tangent sideways;               ///< Of a flow, at the latest point. It gives the MVA their curvature.
    double price = 0;               ///< $/MWh, by the last solve.
    int idleRounds = 0;
    /// Whether the from end, and the to end, has ever carried more. If both have, each gets a tangent.
    std::array<bool, 2> wasHeavier{};

    void carry(Parcel& parcel) { parcel(limit, tangents, sideways, price, idleRounds, wasHeavier); }
};

/// By contingency.
using HeldLimits = std::map<int, std::vector<HeldLimit>>;

/// For each limit that is broken, holds the `most` worst contingencies that are not held for it yet. Returns how many.
int holdWorst(HeldLimits& held, const Assessment& at, int most);

/// Lets go of limits that have long had no price and are not broken.
void releaseIdle(HeldLimits& held, const Assessment& at);

/// Gives each held limit its tangent at this point.
void linearise(HeldLimits& held, const Setup& setup, const Assessor& assessor, const Assessment& at, Basis basis);

/// The redispatch that each contingency had at this point.
std::vector<Assessor::Plan> plansOf(const Assessment& at);

}  // namespace gridsplit::acopf
