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
    /// seven digits, and the residuals of the flagged ones alone.
    std::shared_ptr<const EstimateResult> estimate;

    bool hasState() const { return estimate && estimate->summary.status == Status::Solved; }
};

/// One figure that can be followed over the scans.
struct TrendedValue {
    enum class Kind { VoltagePu, AngleDeg, InjectionMw, FlowMw, Loading, Reading };
    Kind kind = Kind::VoltagePu;
    int index = 0;        ///< The bus or the branch.
    std::string reading;  ///< The id of a reading, whose value is given as it was metered.

    bool operator==(const TrendedValue&) const = default;
};

/// Unknown where the scan does not show it. A flow leaves the `from` bus; a loading is over the normal rating.
double valueIn(const Snapshot& snapshot, const TrendedValue& value);

/// A branch's flow over its normal rating; unknown without one.
double loadingIn(const Network& network, const EstimateResult& estimate, int index);

/// The element that an alarm is most about, if any.
Subject subjectOf(const Alarm& alarm);
/// What to show on the map for the alarms of a scan.
std::vector<Mark> marksOf(const std::vector<Alarm>& alarms);

}  // namespace gridsplit
