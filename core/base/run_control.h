#pragma once

#include <functional>
#include <stop_token>

#include "core/base/cluster.h"
#include "core/base/summary.h"

namespace gridsplit {

/// How a caller follows, stops and spreads a running study.
struct RunControl {
    std::stop_token stop;
    /// Called from the study's thread, up to once an iteration; keep it quick.
    std::function<void(const Progress&)> onProgress;
    Cluster* cluster = &Cluster::alone();
};

}  // namespace gridsplit
