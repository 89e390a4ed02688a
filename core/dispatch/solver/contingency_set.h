#pragma once

#include "core/dc/model.h"
#include "core/dispatch/dispatch.h"

namespace gridsplit::scopf {

/// What a contingency takes from the grid, whatever the dispatch.
struct Loss {
    std::vector<int> opened;  ///< As dc::branchesToOpen() gives them.
    std::vector<int> cutOff;  ///< Buses lost with their load, in order.
    /// At those buses, and in islands left with no source, whose load is shed. In order.
    std::vector<int> deadBranches;
    std::vector<int> units;  ///< In order.
    std::vector<int> dcLines;
    std::vector<dc::Term> fixedChanges;  ///< By bus: loads that are cut off, and standing losses of DC lines that stop.
    std::vector<int> islands;            ///< Those whose balance it upsets.

    bool takesPower() const { return !islands.empty(); }
};

/// The contingencies of a study, with live equipment only.
struct ContingencySet {
    std::vector<Contingency> secured;  ///< In the objective.
    std::vector<Loss> losses;          ///< One for each of those.
    /// Those that split an island and are not in the objective. The answer is checked against them.
    std::vector<Contingency> islanding;
    std::vector<std::string> warnings;
    std::vector<std::string> notChecked;
};

ContingencySet chooseContingencies(const dc::Model& model, const DispatchOptions& options,
                                   const std::optional<ContingencyList>& given);

}  // namespace gridsplit::scopf
