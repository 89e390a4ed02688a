#pragma once

#include <span>
#include <vector>

#include "core/grid/adjacency.h"
#include "core/grid/contingency.h"
#include "core/grid/energisation.h"

namespace gridsplit::security {

/// What a contingency does to an operating point before any flow is solved. It is the same in AC and DC.
struct Aftermath {
    std::vector<int> deadBuses;  ///< Cut off from the largest part of their island, or left with no source.
    std::vector<int> lostUnits;  ///< Those that fail, and those on dead buses.
    std::vector<int> stoppedDcLines;
    int busesCutOff = 0;
    double loadLostMw = 0;        ///< In the parts that are cut off, with their shunts' MW at 1 p.u.
    double generationLostMw = 0;  ///< Of the lost units.
    double loadShedMw = 0;        ///< What the other units cannot make up.
    double surplusMw = 0;         ///< What they cannot give up within their limits; they go below them by this much.
    std::vector<double> unitMw;   ///< Each generator's output afterwards. Empty where none changes.
    std::vector<double> servedShare;  ///< Of each intact island's positive loads. Empty where none is shed.
};

/// A unit's weight in making up lost power or losses: its Pmax, kept finite.
double participationOf(const Generator& unit);

/// Moves these units by `neededMw` in all, in proportion to Pmax, each stopping at its limit. Returns what is left.
double makeUp(const Network& network, const std::vector<int>& units, double neededMw, std::vector<double>& unitMw);

/// Finds the aftermath of any contingency at the network's own outputs and transfers. Safe to share among threads.
class AftermathFinder {
public:
    /// The network must outlive the finder.
    explicit AftermathFinder(const Network& network);

    const Energisation& intact() const { return intact_; }
    /// Whether it cuts off any energised bus.
    bool splits(const Contingency& contingency) const;
    /// `redispatchMw` is empty, or holds a planned move for each generator, which may cover a loss in whole or in part.
    /// Likewise `plannedSheddingMw` for each island. What is left is made up in proportion to Pmax.
    Aftermath after(const Contingency& contingency, std::span<const double> redispatchMw = {},
                    std::span<const double> plannedSheddingMw = {}) const;

private:
    std::vector<int> busesCutOff(const Contingency& contingency) const;

    const Network& network_;
    Energisation intact_;
    Adjacency adjacency_;
    std::vector<int> cutOffEnds_;  ///< By branch: the end that its loss alone cuts off, or -1.
};

/// A copy of the network in that state, for a map or a power flow of its own.
Network networkAfter(const Network& network, const Contingency& contingency, const Aftermath& aftermath);

}  // namespace gridsplit::security
