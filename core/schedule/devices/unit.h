#pragma once

#include <memory>

#include "core/dc/cost_curve.h"
#include "core/schedule/devices/device.h"

namespace gridsplit::scheduling {

/// A generator, or with two terminals a DC line. `limits` has one entry for each period, within the curve's range.
/// It moves by at most `rampMw` a period, or by as much as its lower limit does where that is more.
std::unique_ptr<Device> makeUnit(std::vector<Terminal> terminals, dc::CostCurve curve, std::vector<Interval> limits,
                                 double rampMw);

}  // namespace gridsplit::scheduling
