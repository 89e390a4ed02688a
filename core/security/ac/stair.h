#pragma once

namespace gridsplit::security {

/// A bus's Mvar is a staircase in its voltage: support on the floor, Qmax, the set-point, Qmin, support on the ceiling.
/// A bus that regulates nothing has its scheduled Mvar on AtQmax, and is never AtSetPoint or AtQmin.
enum class Stair : unsigned char { AtFloor, AtQmax, AtSetPoint, AtQmin, AtCeiling, Dead };

inline bool holdsVoltage(Stair stair) {
    return stair == Stair::AtFloor || stair == Stair::AtSetPoint || stair == Stair::AtCeiling;
}

}  // namespace gridsplit::security
