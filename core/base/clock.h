#pragma once

#include <chrono>
#include <string>

namespace gridsplit {

/// With the zone: "2026-03-29T14:05:09+02:00".
std::string localTimeNow();

inline double secondsSince(std::chrono::steady_clock::time_point start) {
    return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
}

}  // namespace gridsplit
