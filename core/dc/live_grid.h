#pragma once

#include <optional>
#include <string>

#include "core/grid/energisation.h"

namespace gridsplit::dc {

/// The part of a case that is energised, which is what a study solves. The case must outlive it.
class LiveGrid {
public:
    explicit LiveGrid(const Network& whole) : whole_(whole), energisation_(findEnergisation(whole)) {
        if (!energisation_.deadBuses.empty()) {
            part_ = energisedPart(whole, energisation_);
        }
    }

    /// It has the case's rows, with the dead buses out of service.
    const Network& network() const { return part_ ? *part_ : whole_; }
    const Network& whole() const { return whole_; }
    const Energisation& energisation() const { return energisation_; }

private:
    const Network& whole_;
    Energisation energisation_;
    std::optional<Network> part_;
};

/// "bus Quarry (7), which no unit can reach, with 13.0 MW of load"
std::string describeDeadBuses(const Network& network, const std::vector<int>& buses, double loadMw);
/// What to do about them, before and after a study has gone on without them.
std::string deadBusAction(const Network& network, const std::vector<int>& buses, bool skipped);

/// A warning if the line's linear loss makes power at this transfer, as it does in reverse.
std::optional<std::string> negativeLossWarning(const Network& network, int line, double transferMw);

}  // namespace gridsplit::dc
