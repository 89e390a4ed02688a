#pragma once

#include "core/admm/monitor.h"
#include "core/dispatch/solver/working_set.h"

namespace gridsplit::scopf {

/// Finishes a working set exactly, from ADMM's outputs and multipliers.
///
/// Near the optimum, many limits of one branch are almost parallel and each MW over them is paid thousands of times,
/// so the last digits cost ADMM most of its iterations. Its multipliers already tell which limits bind and which
/// units are marginal, and pivots on those few rows do the rest. Quadratic costs enter as chords that are short near
/// the present output. A contingency's state enters as cuts: the bounds that its multipliers give on its penalty.
class Polisher {
public:
    Polisher(const Setup& setup, const admm::Monitor& monitor);

    /// To be called when ADMM has changed the multipliers.
    void forgetWeights();
    /// Updates the states. Cuts that would add less than `allowedGap` in $/h together are left out.
    /// Returns false, leaving the states as they were, if it was hurried or did not finish.
    bool polish(std::vector<State>& states, double allowedGap);

    /// A stretch of one control's range, which is one column: every cut is linear on it.
    struct Stretch {
        int control;
        double from;
        double to;
    };

    /// The state's penalised MW are at least  constant + row·columns.
    struct Cut {
        int state;
        std::vector<double> multipliers;  ///< Of the state's first limits.
        std::vector<double> islandPrices;
        double constant = 0;
        std::vector<double> row;
        double weight = 0;  ///< Its multiplier; a state's add up to the penalty at most.
    };

private:
    const Setup& setup_;
    const admm::Monitor& monitor_;
    std::vector<Stretch> stretches_;
    std::vector<Cut> cuts_;  ///< They stay valid as the working set grows.
    bool weightsAreCurrent_ = false;
};

}  // namespace gridsplit::scopf
