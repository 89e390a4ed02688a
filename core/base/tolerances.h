#pragma once

namespace gridsplit {

// When each study counts as solved, unless its options say otherwise.
inline constexpr double kDispatchGap = 1e-6;
inline constexpr double kScheduleGap = 1e-5;
inline constexpr double kResidualTolerance = 1e-6;  ///< Of an estimate, and of a problem in canonical form.

}  // namespace gridsplit
