#pragma once

#include "core/dc/model.h"

namespace gridsplit::dc {

/// The grid cut into nested regions, each with a bound on what a transfer elsewhere does within it.
///
/// A region is a subtree of the factor's elimination tree. Where nothing is injected in it, its unknowns are fixed
/// sums of those on its boundary, and so is each probe's reading:  w·x ≤ ‖w‖₁·(half the range of x) + |Σw|·|its
/// middle|.
class Regions {
public:
    /// A region's parts follow it. Its own columns and probes, without theirs, end where the next region's start.
    struct Region {
        int root = 0;  ///< Its last unknown.
        int firstColumn = 0;
        int firstProbe = 0;
        int end = 0;           ///< The first region that is not part of it.
        double perRange = 0;   ///< The largest ‖w‖₁ of its probes and its parts'.
        double perMiddle = 0;  ///< The largest |Σw|.
    };

    /// Each probe is a multiple of a row of G. Keeps a reference to the model.
    /// For so few `sweptBranches` that their solves cost less than the bounds, the grid stays one region.
    Regions(const Model& model, std::span<const kernels::Difference> probes, int sweptBranches);

    /// Region 0 is the whole grid.
    const Region& operator[](int region) const { return regions_[region]; }
    std::span<const int> ownColumns(int region) const { return columnsOf(region, region + 1); }
    std::span<const kernels::Difference> ownProbes(int region) const { return probesOf(region, region + 1); }
    /// The place that one of those had among the probes given.
    int placeOfProbe(int region, int own) const { return probePlaces_[regions_[region].firstProbe + own]; }

    /// No reading in a region that the right-hand side did not reach is larger. `x` must be solved on its boundary.
    kernels::Lanes largestReading(int region, const std::vector<kernels::Lanes>& x) const;

private:
    std::span<const int> columnsOf(int first, int end) const;
    std::span<const kernels::Difference> probesOf(int first, int end) const;
    std::span<const int> boundaryOf(int region) const;
    std::vector<int> layOut(int leastRegion);
    void measure(int region, std::vector<kernels::Lanes>& x);

    const kernels::SparseFactor& factor_;
    std::vector<Region> regions_;  ///< And one more, where they end.
    std::vector<int> columns_;     ///< In an order for solving backward.
    std::vector<kernels::Difference> probes_;
    std::vector<int> probePlaces_;
};

}  // namespace gridsplit::dc
