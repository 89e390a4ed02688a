#pragma once

#include <functional>

namespace gridsplit {

/// Runs `work` with at most `threads` threads behind each parallelFor inside it; 0 means every core.
void withThreads(int threads, const std::function<void()>& work);

/// Calls `task` for 0..count-1, side by side and in no fixed order. Results stay independent of the thread count
/// as long as each task writes only its own slot and sums are taken afterwards, in order.
void parallelFor(int count, const std::function<void(int)>& task);

}  // namespace gridsplit
