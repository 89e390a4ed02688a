#pragma once

#include "core/grid/state.h"
#include "core/study/run.h"

namespace gridsplit {

// The operating point in each kind of solved result, for Study::state. Only a schedule has periods.

State stateOfPowerFlow(const Run& run, int period);
State stateOfSecurity(const Run& run, int period);
State stateOfDispatch(const Run& run, int period);
/// Storage and flexible load become part of their buses' loads.
State stateOfSchedule(const Run& run, int period);
/// A bus's injection goes to its units by Pmax, else to its load, and its voltage becomes their set-point.
State stateOfEstimate(const Run& run, int period);
State stateOf(const EstimateResult& result, Network network);

}  // namespace gridsplit
