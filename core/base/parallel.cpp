#include "core/base/parallel.h"

#include <tbb/info.h>
#include <tbb/parallel_for.h>
#include <tbb/task_arena.h>

#include <algorithm>

namespace gridsplit {

void withThreads(int threads, const std::function<void()>& work) {
    const int cores = tbb::info::default_concurrency();
    tbb::task_arena arena(threads > 0 ? std::min(threads, cores) : cores);
    arena.execute(work);
}

void parallelFor(int count, const std::function<void(int)>& task) {
    if (count > 1 && tbb::this_task_arena::max_concurrency() > 1) {
        tbb::parallel_for(0, count, task);
        return;
    }
    for (int index = 0; index < count; ++index) {
        task(index);
    }
}

}  // namespace gridsplit
