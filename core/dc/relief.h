#pragma once

#include "core/dc/injectors.h"

namespace gridsplit::dc {

/// A penalty is said to be too low when a higher one removes at least this share of the overload.
inline constexpr double kCuredShare = 0.5;
/// How many times the penalty, or the dearest unit's price if that is more, such a trial pays.
inline constexpr double kTrialPenaltyRise = 100;

/// The most that balanced moves, each within its window, can lower gradient·moves. With the gradient of the summed
/// overloads, which are convex, no moves relieve them by more.
double mostRelief(const Islands& islands, std::span<const Injector> injectors, std::span<const double> gradient,
                  std::span<const Window> moves);

}  // namespace gridsplit::dc
