#pragma once

#include <memory>
#include <string>

#include "core/ac/power_flow.h"
#include "core/estimation/result.h"
#include "core/monitor/result.h"

namespace gridsplit {

/// The grid as one scan shows it. Cheap to copy, and safe to hand to another thread.
struct Snapshot {
    std::shared_ptr<const Network> network;  ///< The case with the topology that the readings show.
    /// Without the false data. Null for a scan that had no readings. One from the store has each reading's value to
    /// seven digits, and `estimated` and the residual of the flagged ones alone.
    std::shared_ptr<const EstimateResult> estimate;

    bool hasState() const { return estimate && estimate->summary.status == Status::Solved; }
};

/// One figure that can be followed over the scans.
struct TrendedValue {
    enum class Kind { VoltagePu, AngleDeg, InjectionMw, FlowMw, Loading, UnitMw, Reading };
    Kind kind = Kind::VoltagePu;
    int index = 0;        ///< The bus, the branch or the unit.
    std::string reading;  ///< The id of a reading, whose value is given as it was metered.

    bool operator==(const TrendedValue&) const = default;
};

/// Unknown where the scan does not show it. A flow leaves the `from` bus; a loading is over the normal rating.
double valueIn(const Snapshot& snapshot, const TrendedValue& value);

/// What to show on the map for the alarms of a scan.
std::vector<Mark> marksOf(const std::vector<Alarm>& alarms);

}  // namespace gridsplit
