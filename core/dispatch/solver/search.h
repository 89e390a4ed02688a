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

    /// The intact grid alone. `nearlyThere` lets `auto` go straight to its finish.
    Status solveIntact(bool nearlyThere);
    /// With the contingencies, going on from solveIntact() or from a working set that was put in place since.
    Status secure(bool nearlyThere);

    /// Takes one ADMM iteration from the answer that pivots finished, so that the residuals shown are its own.
    void confirm();

    WorkingSet& working() { return working_; }
    Screener& screener() { return assessor_.screener(); }
    void setRho(double rho) { rho_ = rho; }
    double rho() const { return rho_; }
    /// Has no outputs while no dispatch has been priced against everything that the last call covered.
    const Assessment& best() const { return best_; }
    double lowerBound() const { return lowerBound_; }
    /// The states whose multipliers gave lowerBound().
    const std::vector<State>& certificate() const { return certificate_; }

private:
    Status solve(Assessor::Scope scope, bool nearlyThere);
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
    double targetGap_ = 0;
    int slowRounds_ = 0;
    bool finishing_ = false;  ///< ADMM has handed over to pivots.
    bool finished_ = false;   ///< The working set stands as they left it.
    Assessment best_;
    double lowerBound_ = -kInfinity;
    std::vector<State> certificate_;
};

}  // namespace gridsplit::scopf
