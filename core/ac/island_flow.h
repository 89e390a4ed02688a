#pragma once

#include <memory>
#include <vector>

#include "core/ac/outer_loops/outer_loop.h"

namespace gridsplit::ac {

/// The power flow of one energised island: which bus does what, the start, and the outer loops.
class IslandFlow {
public:
    /// `island` needs no regulators or state yet. `reference` is the bus whose stored angle is kept. `feeder` is the DC
    /// line that balances an island with no unit, else -1.
    IslandFlow(Island island, int reference, int feeder);

    bool solve(const std::stop_token& stop);
    const IslandState& state() const { return island_.state; }
    /// Writes the island's voltages, outputs, control moves and warnings, and its feeder's transfer.
    void report(PowerFlowResult& result);

private:
    void chooseSlack(int feeder);
    void schedule();
    void joinSwitchedBuses();
    bool solveFromAnyStart(const std::stop_token& stop);
    void findOutputs();
    void warnOfSlack();

    Island island_;
    int reference_;
    int slackSource_ = 0;
    std::vector<double> shares_;  ///< Each source's part of the imbalance.
    std::vector<std::unique_ptr<OuterLoop>> loops_;
};

}  // namespace gridsplit::ac
