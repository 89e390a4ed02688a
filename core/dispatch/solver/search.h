#pragma once

#include "core/dispatch/solver/assessment.h"
#include "core/dispatch/solver/polish.h"

namespace gridsplit::scopf {

/// Closes the gap between the true cost of the best dispatch and the best dual bound, in rounds: solve the working
/// set to a tenth of the present gap, check the contingencies, hold each branch's worst, and go on warm.
class Search {
public:
    /// `mw` must balance.
    Search(const Setup& setup, admm::ConvergenceTest& convergence, std::vector<double> mw);

    /// From a warm start `auto` goes straight to its pivots.
    enum class Start { Cold, Warm };

    /// The intact grid alone.
    Status solveIntact(Start start);
    /// With the contingencies, going on from solveIntact() or from a working set that was put in place since.
    Status secure(Start start);

    /// Takes one ADMM iteration from the answer that pivots finished, so that the residuals shown are its own.
    void confirm();

    WorkingSet& working() { return working_; }
    Assessor& assessor() { return assessor_; }
    void setRho(double rho) { rho_ = rho; }
    /// The search ends as infeasible once it has proved that every dispatch costs more than this.
    void setCeiling(double objective) { ceiling_ = objective; }
    double rho() const { return rho_; }
    /// Has an infinite objective while no dispatch has been priced against everything that the last call covered.
    const Assessment& best() const { return best_; }
    double lowerBound() const { return lowerBound_; }
    /// The states whose multipliers gave lowerBound().
    const std::vector<State>& certificate() const { return certificate_; }

private:
    /// What works on the held limits. A named method never leaves Admm.
    enum class Phase {
        Admm,
        HandedOver,  ///< Pivots end each round from now on, but the working set is not as they left it.
        Pivoted,     ///< It is as they left it.
    };
    /// How far the next assessment looks.
    enum class Check { Quick, Thorough };

    Status solve(Assessor::Scope scope, Start start);
    Status improve(double gap, bool hasNewLimits);
    Status iterate(double targetGap);
    bool finish();
    double measureHeldGap();
    int hold(const Assessment& assessment);
    double gapTo(double objective) const;

    const Setup& setup_;
    admm::ConvergenceTest& convergence_;
    const bool automatic_;
    WorkingSet working_;
    Assessor assessor_;
    Polisher polisher_;
    double rho_;
    double rounding_;  ///< Of the objective, in $/h.
    double ceiling_ = kInfinity;
    double targetGap_ = 0;
    int slowRounds_ = 0;
    Phase phase_ = Phase::Admm;
    Assessment best_;
    double lowerBound_ = -kInfinity;
    std::vector<State> certificate_;
};

}  // namespace gridsplit::scopf
