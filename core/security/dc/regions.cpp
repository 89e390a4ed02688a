// Sparse backward substitution that stops where its effect is spent, in the manner of sparse vector methods (Tinney,
// Brandwajn and Chan, 1985) and of efficient bounding (Brandwajn, 1988).

#include "core/security/dc/regions.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "core/base/parallel.h"

namespace gridsplit::dc {
namespace {

using kernels::kLanes;

constexpr int kLeastRegion = 48;  // unknowns
constexpr int kShrink = 2;        // from a region to a part of it, at least
constexpr int kLeastSweptBranches = 64 * kLanes;
constexpr int kShares = 8;
constexpr double kRoundingShare = 1e-9;

/// -1 for a root of the elimination tree.
int parentOf(const kernels::SparseFactor& factor, int column) {
    return factor.starts[column] < factor.starts[column + 1] ? factor.rows[factor.starts[column]] : -1;
}

}  // namespace

Regions::Regions(const Model& model, std::span<const kernels::Difference> probes, int sweptBranches)
    : factor_(model.factor()), probePlaces_(probes.size()) {
    const std::vector<int> regionOfColumn =
        layOut(sweptBranches < kLeastSweptBranches ? model.unknowns() : kLeastRegion);
    // The other end of a probe is the ground, or an ancestor of this one.
    const auto regionOf = [&](int place) { return regionOfColumn[std::min(probes[place].plus, probes[place].minus)]; };
    std::iota(probePlaces_.begin(), probePlaces_.end(), 0);
    if (regions_[0].end > 1) {
        std::ranges::stable_sort(probePlaces_, {}, regionOf);
    }
    std::ranges::transform(probePlaces_, std::back_inserter(probes_), [&](int place) { return probes[place]; });
    for (int region = 0; region < count(regions_); ++region) {
        regions_[region].firstProbe =
            static_cast<int>(std::ranges::lower_bound(probePlaces_, region, {}, regionOf) - probePlaces_.begin());
    }
    parallelFor(std::min(kShares, regions_[0].end - 1), [&](int share) {
        std::vector<kernels::Lanes> x(model.unknowns());
        for (int region = 1 + share; region < regions_[0].end; region += kShares) {
            measure(region, x);
        }
    });
}

/// Returns the innermost region of each column.
std::vector<int> Regions::layOut(int leastRegion) {
    const int size = count(factor_.inversePivots);
    std::vector<int> below(size, 1);
    for (int column = 0; column < size; ++column) {
        if (const int parent = parentOf(factor_, column); parent >= 0) {
            below[parent] += below[column];
        }
    }
    struct Draft {
        int size;
        std::vector<int> columns;
        std::vector<int> parts;
    };
    std::vector<Draft> drafts{{size}};
    std::vector<int> regionOf(size);
    for (int column = size - 1; column >= 0; --column) {
        const int parent = parentOf(factor_, column);
        int draft = parent < 0 ? 0 : regionOf[parent];
        if (below[column] >= leastRegion && kShrink * below[column] <= drafts[draft].size) {
            drafts[draft].parts.push_back(count(drafts));
            draft = count(drafts);
            drafts.push_back({below[column]});
        }
        drafts[regionOf[column] = draft].columns.push_back(column);
    }
    const auto add = [&](const auto& self, const Draft& draft) -> void {
        const int region = count(regions_);
        regions_.push_back({draft.columns.front(), count(columns_)});
        for (const int column : draft.columns) {
            columns_.push_back(column);
            regionOf[column] = region;
        }
        for (const int part : draft.parts) {
            self(self, drafts[part]);
        }
        regions_[region].end = count(regions_);
    };
    add(add, drafts[0]);
    regions_.push_back({0, size});
    return regionOf;
}

std::span<const int> Regions::columnsOf(int first, int end) const {
    return std::span(columns_).first(regions_[end].firstColumn).subspan(regions_[first].firstColumn);
}

std::span<const kernels::Difference> Regions::probesOf(int first, int end) const {
    return std::span(probes_).first(regions_[end].firstProbe).subspan(regions_[first].firstProbe);
}

std::span<const int> Regions::boundaryOf(int region) const {
    const int root = regions_[region].root;
    return std::span(factor_.rows).first(factor_.starts[root + 1]).subspan(factor_.starts[root]);
}

/// Finds each w from a solve for every unknown of the boundary, with that at 1 and the others at 0.
void Regions::measure(int region, std::vector<kernels::Lanes>& x) {
    Region& own = regions_[region];
    const std::span<const int> boundary = boundaryOf(region);
    const std::span<const kernels::Difference> probes = probesOf(region, own.end);
    const std::vector<char> noneReached(x.size(), 0);
    std::vector<double> norms(probes.size(), 0);
    std::vector<double> sums(probes.size(), 0);
    for (int first = 0; first < count(boundary); first += kLanes) {
        for (int place = 0; place < count(boundary); ++place) {
            x[boundary[place]] = {};
            if (place >= first && place < first + kLanes) {
                x[boundary[place]].of[place - first] = 1;
            }
        }
        kernels::solveBackward(factor_, columnsOf(region, own.end), noneReached.data(), x.data());
        for (int probe = 0; probe < count(probes); ++probe) {
            double norm = 0;
            double sum = 0;
            for (int lane = 0; lane < kLanes; ++lane) {
                const double weight = x[probes[probe].plus].of[lane] - x[probes[probe].minus].of[lane];
                norm += std::abs(weight);
                sum += weight;
            }
            norms[probe] += norm;
            sums[probe] += sum;
        }
    }
    for (int probe = 0; probe < count(probes); ++probe) {
        const double gain = (1 + kRoundingShare) * std::abs(probes[probe].gain);
        own.perRange = std::max(own.perRange, gain * norms[probe]);
        own.perMiddle = std::max(own.perMiddle, gain * std::abs(sums[probe]));
    }
}

kernels::Lanes Regions::largestReading(int region, const std::vector<kernels::Lanes>& x) const {
    const std::span<const int> boundary = boundaryOf(region);
    kernels::Lanes least = boundary.empty() ? kernels::Lanes() : x[boundary.front()];
    kernels::Lanes most = least;
    for (const int column : boundary) {
        for (int lane = 0; lane < kLanes; ++lane) {
            least.of[lane] = std::min(least.of[lane], x[column].of[lane]);
            most.of[lane] = std::max(most.of[lane], x[column].of[lane]);
        }
    }
    kernels::Lanes largest;
    for (int lane = 0; lane < kLanes; ++lane) {
        largest.of[lane] = regions_[region].perRange * (most.of[lane] - least.of[lane]) / 2 +
                           regions_[region].perMiddle * std::abs(most.of[lane] + least.of[lane]) / 2;
    }
    return largest;
}

}  // namespace gridsplit::dc
