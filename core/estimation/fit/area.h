#pragma once

#include <span>
#include <vector>

#include "core/estimation/fit/equations.h"
#include "core/estimation/fit/plan.h"

namespace gridsplit::estimation {

/// How the equations are weighed in one linearisation.
struct Weighting {
    enum class Kind {
        Start,      ///< Alike, but for absurd values.
        Huber,      ///< min(1, β/|r|), which minimises out the ℓ₁ term on the false data.
        Unflagged,  ///< Least squares without the flagged readings, and with exact zero injections.
        All         ///< Likewise, with them.
    };
    Kind kind = Kind::Start;
    Model model = Model::Linear;
    double beta = 1;
    double damping = 0;  ///< Levenberg's, on each bus's step.
};

/// An area's linearised cost once its inner buses are minimised out: ½‖Lᵀx − b‖² in the step x of its shared buses.
struct Condensed {
    std::vector<double> root;       ///< L, a lower triangle packed by rows.
    std::vector<double> rightSide;  ///< b
};

/// What a step does to the fit. Costs are sums of weighted squared residuals.
struct Trial {
    double before = 0;
    double predicted = 0;  ///< By the linearisation.
    double after = 0;
    double largestStep = 0;         ///< In radians, or as a share of a voltage.
    double linearisationError = 0;  ///< The most by which a residual missed its prediction, in sigmas.

    double predictedReduction() const { return before - predicted; }
    double actualReduction() const { return before - after; }
};

/// A row as the fit left it.
struct RowOutcome {
    int reading = -1;
    bool fitted = false;
    bool flagged = false;
    bool critical = false;
    bool ambiguous = false;
    double estimated = 0;
    double normalisedResidual = 0;
};

struct BusOutcome {
    int bus = 0;
    Pair log;
};

/// One control area: its own readings, and the voltages that they depend on. Shared buses come last, in the plan's
/// order.
class Area {
public:
    Area(const Incidence& incidence, const Plan& plan, int index, const std::vector<Reading>& readings);

    /// Takes a scan's values and each bus's voltage to start from, and forgets all flags. The ordering and the
    /// pattern of the factor stay.
    void restart(const std::vector<Reading>& readings, const std::vector<Pair>& start);

    // A Gauss–Newton step.

    Condensed linearise(const Weighting& weighting);
    /// Works out the inner buses' step from that of the shared ones, which is given for the whole boundary.
    void completeStep(std::span<const Pair> boundaryStep);
    /// Moves to the linearisation's point plus this fraction of the step.
    Trial tryStep(double fraction);

    // The search for false data, in area_audit.cpp.

    /// Flags the readings that the robust fit left far off, and notes the zero injections that it did.
    void flagOutliers(double threshold);
    /// Finds how well the last linearisation fixes each row, given the covariance of the shared buses.
    void findVariances(std::span<const Tile> sharedCovariance);
    /// For each shared bus, the highest claim to be false among this area's rows that depend on it.
    std::vector<double> claims(double threshold);
    /// Flags each row whose claim is the highest at all its buses, and clears flagged rows that fit after all.
    /// Returns how many changed.
    int settleClaims(std::span<const double> boundaryClaims, double threshold);
    std::vector<RowOutcome> rowOutcomes() const;
    /// After the variances were found with all readings: marks the outcomes that flagging has made critical.
    void markAmbiguous(std::vector<RowOutcome>& outcomes) const;
    std::vector<BusOutcome> busOutcomes() const;
    const std::vector<int>& doubtfulZeroInjections() const { return doubtful_; }

private:
    struct Row {
        double residual = 0;   ///< At the present state, in sigmas.
        double atBase = 0;     ///< At the point of linearisation.
        double predicted = 0;  ///< By the linearisation, for the whole step.
        double weight = 0;
        double variance = 0;  ///< Of the estimate of h/σ.
        double shift = 0;     ///< A zero injection's multiplier, over its weight.
        double claim = 0;
        int firstSlope = 0;
        int clearings = 0;
        bool flagged = false;

        /// The share of an error that shows in the residual.
        double redundancy() const { return 1 - weight * variance; }
        bool isCritical() const;
        double normalisedResidual() const;
    };

    int innerCount() const { return count(plan_.inner); }
    std::span<const int> busesOf(int row) const { return equations_.sites()[equations_.siteOf(row)]; }
    double weightOf(int row) const;

    const AreaPlan& plan_;
    std::vector<int> buses_;   ///< The network's bus at each position.
    std::vector<bool> holds_;  ///< Whether the bus at each position is the area's own.
    Equations equations_;
    TileCholesky gain_;
    std::vector<int> firstSlot_;  ///< Of each site, in `slots_`.
    std::vector<int> slots_;      ///< The gain matrix's tiles for each site's lower triangle, by rows.
    std::vector<Row> rows_;
    std::vector<Pair> slopes_;
    Weighting weighting_;
    State state_;
    std::vector<Pair> base_;
    std::vector<Pair> step_;
    std::vector<double> highestClaims_;
    std::vector<int> doubtful_;
};

}  // namespace gridsplit::estimation
