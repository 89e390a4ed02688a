#pragma once

#include "core/dc/outage.h"
#include "core/dispatch/solver/setup.h"

namespace gridsplit::scopf {

/// A limit on a flow in one state. Its flow there is a short sum over the intact grid's flows and the controls,
/// so thousands of limits cost little until a dense row is asked for.
struct Limit {
    int contingency = kIntact;
    int branch = 0;  ///< A flow as dc::FlowLimits numbers them; beyond those, the spare capacity of an island.
    dc::Window window;
    std::vector<Term> branchTerms;
    std::vector<Term> controlTerms;  ///< The pick-up of lost power, when preventive.
    double offsetMw = 0;             ///< The same for lost load.
    double multiplier = 0;           ///< $/MWh, positive at the upper end.

    double flow(std::span<const double> intactFlows, std::span<const double> mw) const {
        return offsetMw + flowChange(intactFlows, mw);
    }
    double flowChange(std::span<const double> intactChanges, std::span<const double> moves) const;
    /// The multiplier is neither 0 nor ±penalty, which asks for a flow on the limit.
    bool binds(double penalty) const;
    /// How many MW this flow lies on the wrong side for a multiplier of 0 or ±penalty; negative on the right side.
    double misfit(double flow) const;
    /// The flow with every control at zero, and its change for one MW of each.
    double idleFlow(const Setup& setup) const;
    std::vector<double> row(const Setup& setup) const;
};

Limit intactLimit(const Setup& setup, int branch);

/// When preventive: after the contingency, the units that are left in the island must make what it needs within the
/// sums of their limits. Each MW beyond is load shed, or a surplus.
Limit spareCapacityLimit(const Setup& setup, int contingency, int island);

/// One contingency's effect on the flows.
class Event {
public:
    /// `solutions` are as for dc::Outage.
    Event(const Setup& setup, int contingency, std::vector<std::vector<double>> solutions = {});

    const dc::Outage& outage() const { return outage_; }
    /// The flows when the other units pick up what is lost in proportion to Pmax, whatever their limits.
    std::vector<double> flowsWithPickUp(std::vector<double> intactFlows, std::span<const double> mw) const;
    /// The flows after these moves of the controls, which may be empty. They take lost controls to zero.
    std::vector<double> flowsWithMoves(std::vector<double> intactFlows, std::span<const double> moves) const;
    /// The change of flows for one MW shed from the island's loads that are left.
    std::vector<double> flowsPerMwShed(int island) const;
    /// When preventive it includes the pick-up; when corrective it is in terms of the controls after the event.
    Limit limit(int branch) const;
    /// The flow as a sum over the intact grid's, where no injection changes.
    std::vector<Term> termsOf(int flow) const;

private:
    std::vector<double> fixedChanges() const;
    std::vector<double> flowsWith(std::vector<double> flows, const std::vector<double>& injectionChanges) const;
    void addPickUp(Limit& limit, const std::vector<double>& ptdf) const;
    void addSheddingOfTheRest(Limit& limit, const std::vector<double>& ptdf) const;

    const Setup& setup_;
    int index_;
    const Loss& loss_;
    dc::Outage outage_;
};

/// By contingency, the limits that a Screener does not see: those of the interfaces.
std::vector<std::vector<Limit>> interfaceLimits(const Setup& setup);

/// Its flow and its limit as a result gives them, on the intact grid unless `isAfterContingency`.
LimitReport reportOfFlow(const Setup& setup, int flow, double mw, bool isAfterContingency);

/// How one MW of pick-up spreads over the island: by Pmax over its units that are left, or else as shedding.
dc::Injector pickUpPattern(const Setup& setup, const Loss& loss, int island);
/// Whether the contingency opens the branch, or leaves it dead.
bool isOutAfter(const Setup& setup, int contingency, int branch);

}  // namespace gridsplit::scopf
