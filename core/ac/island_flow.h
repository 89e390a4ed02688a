#pragma once

#include <vector>

#include "core/ac/newton.h"

namespace gridsplit::ac {

/// A live unit, or one end of a live DC line. Powers are in MW and Mvar.
struct Source {
    int bus = 0;
    int generator = -1;  ///< -1 for a converter.
    double mw = 0;
    double mvar = 0;
    double qMin = 0;
    double qMax = 0;
    double vmSet = 1;
    double capacity = 0;
    bool regulates = false;
};

/// Converters first, then units.
std::vector<Source> sourcesOf(const Network& network);

/// The power flow of one island that has a source: which bus does what, the start, and the reactive limits.
class IslandFlow {
public:
    /// `reference` is the bus whose stored angle is kept.
    IslandFlow(const Network& network, const PowerFlowOptions& options, Newton& newton, std::vector<Source> sources,
               int reference);

    bool solve(const std::stop_token& stop);
    const IslandState& state() const { return state_; }
    /// Writes the island's voltages, outputs and warnings.
    void report(PowerFlowResult& result) const;

private:
    /// The regulating sources of one node, together.
    struct Regulator {
        int sources = 0;
        double vmSet = 1;
        double qMin = 0;
        double qMax = 0;
        int limit = 0;  ///< +1 at qMax, -1 at qMin.
        int releases = 0;
    };

    void chooseSlack();
    void schedule();
    void joinSwitchedBuses();
    bool solveFromAnyStart(const std::stop_token& stop);
    bool switchAtLimits();
    double regulatedMvar(int node) const;
    double mvarOf(const Source& source) const;

    const Network& network_;
    const PowerFlowOptions& options_;
    Newton& newton_;
    std::vector<Source> sources_;
    int reference_;
    int slackSource_ = 0;
    std::vector<double> shares_;  ///< Each source's part of the imbalance.
    std::vector<Regulator> regulators_;
    IslandState state_;
};

}  // namespace gridsplit::ac
