#pragma once

#include "core/dc/outage.h"
#include "core/dispatch/solver/setup.h"

namespace gridsplit::scopf {

/// A branch's limit in one state. Its flow there is a short sum over the intact grid's flows and the controls,
/// so thousands of limits cost little until a dense row is asked for.
struct Limit {
    int contingency = kIntact;
    int branch = 0;
    dc::Window window;
    std::vector<Term> branchTerms;
    std::vector<Term> controlTerms;  ///< The pick-up of lost units, when preventive.
    double multiplier = 0;           ///< $/MWh, positive at the upper end.

    double flow(std::span<const double> intactFlows, std::span<const double> mw) const;
    /// The multiplier is neither 0 nor ±penalty, which asks for a flow on the limit.
    bool binds(double penalty) const;
    /// How many MW this flow lies on the wrong side for a multiplier of 0 or ±penalty; negative on the right side.
    double misfit(double flow) const;
    /// The flow with every control at zero, and its change for one MW of each.
    double idleFlow(const Setup& setup) const;
    std::vector<double> row(const Setup& setup) const;
};

Limit intactLimit(const Setup& setup, int branch);

/// One contingency's effect on the flows.
class Event {
public:
    Event(const Setup& setup, int contingency);

    const dc::Outage& outage() const { return outage_; }
    /// The change of each control when the others pick up the lost units in proportion to Pmax.
    std::vector<double> pickUp(std::span<const double> mw) const;
    /// The flows after the event and these moves of the controls, which may be empty.
    std::vector<double> flows(std::vector<double> intactFlows, std::span<const double> moves) const;
    /// When preventive it includes the pick-up; when corrective it is in terms of the controls after the event.
    Limit limit(int branch) const;

private:
    std::vector<double> pickUpOf(int lostUnit) const;

    const Setup& setup_;
    int index_;
    const Contingency& contingency_;
    dc::Outage outage_;
};

}  // namespace gridsplit::scopf
