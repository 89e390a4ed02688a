#pragma once

#include "core/dispatch/dispatch.h"

namespace gridsplit::scopf {

/// The contingencies of a study, with live equipment only.
struct ContingencySet {
    std::vector<Contingency> secured;
    /// Those of a given list that split an island. The default list's are the network's bridges.
    std::vector<Contingency> islanding;
    bool isDefault = false;
    std::vector<std::string> warnings;
};

ContingencySet chooseContingencies(const Network& network, const DispatchOptions& options,
                                   const std::optional<ContingencyList>& given);

/// What each contingency that splits an island cuts off, at these outputs of the generators.
std::vector<IslandingReport> describeIslanding(const Network& network, const ContingencySet& set,
                                               const std::vector<double>& generatorMw);

/// Hands each lost unit's output to the other live units of its island in proportion to Pmax: the change of each
/// generator's output for one MW that `lostUnit` made.
std::vector<double> pickUpShares(const Network& network, const std::vector<int>& islandOfBus,
                                 const Contingency& contingency, int lostUnit);

}  // namespace gridsplit::scopf
