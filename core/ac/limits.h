#pragma once

#include "core/grid/network.h"

namespace gridsplit::ac {

// A limit counts as broken only by more than the last digit that a table shows.

inline bool isOverloaded(double mva, double rating) {
    return mva > rating + 0.05;
}

inline bool isTooHigh(double vm, const Bus& bus) {
    return vm > bus.vmMax + 5e-5;
}

inline bool isTooLow(double vm, const Bus& bus) {
    return vm < bus.vmMin - 5e-5;
}

}  // namespace gridsplit::ac
