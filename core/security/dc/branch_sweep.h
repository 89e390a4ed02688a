#pragma once

#include <functional>

#include "core/security/dc/regions.h"

namespace gridsplit::dc {

/// Eight branches against many outages. K is symmetric, so the solution for a branch holds its response to the
/// phase shift that opens any other, which a probe reads: that other's row of G, times the shift.
class BranchSweep {
public:
    /// Keeps references to its arguments.
    BranchSweep(const Model& model, const Regions& regions);

    /// Calls `visit` with the place of each probe for which |base + reading| exceeds `bars` in some lane, the nearest
    /// first. `visit` may raise the bars. A region whose readings cannot pass them is not solved.
    void scan(std::span<const int> branches, const kernels::Lanes& base, const kernels::Lanes& bars,
              const std::function<void(int)>& visit);
    /// For a row of G that the last scan visited, or one of its own branches'.
    double read(const kernels::Difference& probe, int lane) const {
        return probe.gain * (x_[probe.plus].of[lane] - x_[probe.minus].of[lane]);
    }

private:
    struct Scan {
        const kernels::Lanes& base;
        const kernels::Lanes& bars;
        const std::function<void(int)>& visit;
    };

    void descend(int region, const Scan& scan);
    bool mayExceed(int region, const Scan& scan) const;

    const Model& model_;
    const Regions& regions_;
    std::vector<kernels::Lanes> x_;
    std::vector<char> isReached_;
    std::vector<int> found_;
};

}  // namespace gridsplit::dc
