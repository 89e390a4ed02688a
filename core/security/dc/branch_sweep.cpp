#include "core/security/dc/branch_sweep.h"

#include <algorithm>
#include <cmath>

namespace gridsplit::dc {

BranchSweep::BranchSweep(const Model& model, const Regions& regions)
    : model_(model), regions_(regions), isReached_(model.unknowns(), 0) {}

void BranchSweep::scan(std::span<const int> branches, const kernels::Lanes& base, const kernels::Lanes& bars,
                       const std::function<void(int)>& visit) {
    const std::vector<int> reached = model_.loadBranches(branches, x_);
    kernels::solveForward(model_.factor(), reached, x_.data());
    for (const int column : reached) {
        isReached_[column] = 1;
    }
    descend(0, {base, bars, visit});
    for (const int column : reached) {
        isReached_[column] = 0;
    }
}

void BranchSweep::descend(int region, const Scan& scan) {
    kernels::solveBackward(model_.factor(), regions_.ownColumns(region), isReached_.data(), x_.data());
    const int end = regions_[region].end;
    for (int part = region + 1; part < end; part = regions_[part].end) {
        if (isReached_[regions_[part].root] != 0) {
            descend(part, scan);
        }
    }
    constexpr int kRun = 64;  // probes between two looks at the bars
    const std::span<const kernels::Difference> probes = regions_.ownProbes(region);
    for (int first = 0; first < count(probes); first += kRun) {
        kernels::findExceedingLanes(probes.subspan(first, std::min(kRun, count(probes) - first)), x_.data(), scan.base,
                                    scan.bars, found_);
        for (const int own : found_) {
            scan.visit(regions_.placeOfProbe(region, first + own));
        }
    }
    for (int part = region + 1; part < end; part = regions_[part].end) {
        if (isReached_[regions_[part].root] == 0 && mayExceed(part, scan)) {
            descend(part, scan);
        }
    }
}

bool BranchSweep::mayExceed(int region, const Scan& scan) const {
    const kernels::Lanes largest = regions_.largestReading(region, x_);
    for (int lane = 0; lane < kernels::kLanes; ++lane) {
        if (!(std::abs(scan.base.of[lane]) + largest.of[lane] <= scan.bars.of[lane])) {
            return true;
        }
    }
    return false;
}

}  // namespace gridsplit::dc
