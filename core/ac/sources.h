#pragma once

#include <span>
#include <vector>

#include "core/ac/power_flow.h"
#include "core/grid/energisation.h"

namespace gridsplit::ac {

/// A live unit, or one end of a running DC line. Powers are in MW and Mvar.
struct Source {
    int bus = 0;
    int generator = -1;  ///< -1 for a converter.
    int dcLine = -1;
    bool isToEnd = false;
    double mw = 0;
    double mvar = 0;
    double qMin = 0;
    double qMax = 0;
    double vmSet = 1;
    double capacity = 0;
    bool regulates = false;
};

/// Converters first, then units.
std::vector<Source> sourcesOf(const Network& network, const Energisation& energisation);

/// Of one island's sources: the first unit at the reference bus, else the largest that regulates, else the largest.
/// With no unit, the converter of the DC line `feeder`.
int slackOf(const Network& network, const std::vector<Source>& sources, int feeder);
/// Each source's part of the island's imbalance: all on the slack, or spread by capacity.
std::vector<double> imbalanceShares(const std::vector<Source>& sources, int slack, bool spread);
/// The MW that a DC line takes, if this converter gives its `mw`.
double transferOf(const Source& converter, const Network& network);

/// The Mvar for each MW of a unit that keeps its power factor, which is MATPOWER's dispatchable load.
std::optional<double> fixedMvarPerMw(const Generator& unit);

/// Splits the Mvar of one bus among its regulating sources. They stand at the same point of their ranges. Where a
/// range has no end they give the same Mvar, each stopping at its limits.
void shareMvar(double mvar, std::span<Source* const> sources);

}  // namespace gridsplit::ac
