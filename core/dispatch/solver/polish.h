#pragma once

#include "core/admm/convergence.h"
#include "core/dc/piecewise_lp.h"
#include "core/dispatch/solver/cut.h"
#include "core/dispatch/solver/redispatch.h"

namespace gridsplit::scopf {

/// Finishes a working set exactly, from ADMM's outputs and multipliers.
///
/// Near the optimum, many limits of one branch are almost parallel and each MW over them is paid thousands of times,
/// so the last digits cost ADMM most of its iterations. Its multipliers already tell which limits bind and which
/// units are marginal, and pivots on those few rows do the rest. Quadratic costs enter as chords that are short near
/// the present output. A contingency's state enters as cuts: the bounds that its multipliers give on its penalty.
class Polisher {
public:
    Polisher(const Setup& setup, const admm::ConvergenceTest& convergence);

    /// To be called when something else has changed the multipliers.
    void forget() { kept_ = Kept::Nothing; }
    /// Has the next polish lay its chords around the present outputs, and shed the rounding of past pivots.
    void recentre() { kept_ = std::min(kept_, Kept::Weights); }
    /// Updates the states. Cuts that would add less than `allowedGap` in $/h together are left out.
    /// It ends early with multipliers that prove a cost above `ceiling`.
    /// Returns false, leaving the states as they were, if it was hurried or did not finish.
    bool polish(std::vector<State>& states, double allowedGap, double ceiling);

private:
    /// What of the last polish still matches the states.
    enum class Kept { Nothing, Weights, Program };

    void buildProgram(double allowedGap);
    void addColumns();
    int addRow(const std::vector<double>& byControl, dc::Window window, double penalty, double price);
    int penaltyColumn(int state) const;
    void watchLimit(int index);
    void watchCut(int index);
    bool solve();
    void readSolution();
    int watchWrongLimits();
    int watchViolatedCuts();
    Cut cutFrom(const Redispatch& redispatch, int index);
    int addCuts(double allowedGap);

    const Setup& setup_;
    const admm::ConvergenceTest& convergence_;
    std::vector<Stretch> stretches_;
    std::vector<double> lowest_;
    std::vector<State> states_;
    std::vector<Cut> cuts_;
    Kept kept_ = Kept::Nothing;
    /// Its columns are the stretches, then each contingency state's penalised MW. Rows join it while they matter.
    dc::PiecewiseLp lp_;
    std::vector<int> limitRows_;  ///< -1 while not in the program, as are cutRows_.
    std::vector<int> cutRows_;
    std::vector<double> columns_;
};

}  // namespace gridsplit::scopf
