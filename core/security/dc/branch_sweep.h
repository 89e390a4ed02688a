#pragma once

#include <algorithm>

#include "core/dc/model.h"

namespace gridsplit::dc {

/// Eight branches against many outages. K is symmetric, so the solution for a branch holds its response to the
/// phase shift that opens any other, which a probe reads: that other's row of G, times the shift.
class BranchSweep {
public:
    explicit BranchSweep(const Model& model) : model_(model) {}

    void solveFor(std::span<const int> branches) { model_.solveForBranches(branches, x_); }
    double read(const kernels::Difference& probe, int lane) const {
        return probe.gain * (x_[probe.plus].of[lane] - x_[probe.minus].of[lane]);
    }

    /// Calls `visit` with the place of each probe for which |base + reading| exceeds `bars` in some lane, from about
    /// `first` round to it again. `visit` may raise the bars, which pays most when the nearest outages come first.
    template <class Visit>
    void scan(std::span<const kernels::Difference> probes, int first, const kernels::Lanes& base,
              const kernels::Lanes& bars, const Visit& visit) {
        const int runs = (count(probes) + kRun - 1) / kRun;
        for (int done = 0; done < runs; ++done) {
            const int start = (first / kRun + done) % runs * kRun;
            kernels::findExceedingLanes(probes.subspan(start, std::min(kRun, count(probes) - start)), x_.data(), base,
                                        bars, found_);
            for (const int place : found_) {
                visit(start + place);
            }
        }
    }

private:
    static constexpr int kRun = 128;

    const Model& model_;
    std::vector<kernels::Lanes> x_;
    std::vector<int> found_;
};

}  // namespace gridsplit::dc
