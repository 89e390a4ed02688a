#pragma once

#include <string>
#include <vector>

#include "core/dc/stand_in.h"

namespace gridsplit::dc {

/// A convex cost in $/h over a finite range of MW, as pieces with a linear marginal cost.
class CostCurve {
public:
    struct Piece {
        double from = 0;
        double to = 0;
        double cost = 0;       ///< At `from`.
        double marginal = 0;   ///< At `from`.
        double curvature = 0;  ///< The marginal cost's slope.

        double marginalAt(double mw) const { return marginal + curvature * (mw - from); }
    };

    /// A curve through points goes on straight beyond them, and a dent within rounding is bridged.
    /// Throws InputError naming `owner` for a degree above 2 or a curve that is not convex.
    CostCurve(const Cost& cost, double lower, double upper, const std::string& owner);
    /// price·|mw − centre|
    static CostCurve ofMovement(double centre, double price, double lower, double upper);

    double lower() const { return pieces_.front().from; }
    double upper() const { return pieces_.back().to; }
    double range() const { return upper() - lower(); }
    /// At least one, end to end.
    const std::vector<Piece>& pieces() const { return pieces_; }

    double at(double mw) const;
    /// The output that minimises cost − price·mw + stiffness/2·mw².
    double bestOutput(double price, double stiffness = 0) const;
    /// The least cost − price·mw, which is this curve's term in a dual bound.
    double leastNetCost(double price) const;

private:
    std::vector<Piece> pieces_;
};

/// The size in $/MWh that tolerances on prices refer to, so that the unit of money does not matter. It is 1 for
/// ordinary costs, and follows the median marginal cost where that is far from ordinary.
double priceUnitOf(const Network& network);

/// A generator's curve between its limits. In a case without costs, each MW away from `presentMw` costs 1.
CostCurve generatorCurve(const Network& network, int generator, const StandIn& standIn, double presentMw);
CostCurve dcLineCurve(const Network& network, int line, const StandIn& standIn);

}  // namespace gridsplit::dc
