// Projection onto the islands' balance equations, made orthonormal by the modified Gram-Schmidt method.

#include "core/dc/balance.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace gridsplit::dc {

std::vector<double> scalesForRanges(std::span<const double> ranges) {
    const double mean = std::accumulate(ranges.begin(), ranges.end(), 0.0) / std::max(count(ranges), 1);
    std::vector<double> scales;
    scales.reserve(ranges.size());
    for (const double range : ranges) {
        scales.push_back(mean > 0 ? std::sqrt(std::max(range / mean, 1e-6)) : 1);
    }
    return scales;
}

Balance::Balance(const Islands& islands, std::span<const Injector> injectors, std::vector<double> scales)
    : islandCount_(islands.size()), scales_(std::move(scales)) {
    std::vector<std::vector<double>> rows(islandCount_);
    for (int column = 0; column < size(); ++column) {
        for (const Terminal& terminal : injectors[column]) {
            std::vector<double>& row = rows[islands.ofBus[terminal.bus]];
            row.resize(size());
            row[column] += terminal.share * scales_[column];
        }
    }
    for (int island = 0; island < islandCount_; ++island) {
        if (rows[island].empty()) {
            continue;
        }
        Direction next{std::move(rows[island]), std::vector<double>(islandCount_, 0)};
        next.mix[island] = 1;
        const double fullLength = std::sqrt(kernels::dot(next.row, next.row));
        for (const Direction& known : directions_) {
            const double overlap = kernels::dot(known.row, next.row);
            kernels::addScaled(-overlap, known.row, next.row);
            kernels::addScaled(-overlap, known.mix, next.mix);
        }
        const double length = std::sqrt(kernels::dot(next.row, next.row));
        if (length > 1e-9 * fullLength) {
            for (std::vector<double>* part : {&next.row, &next.mix}) {
                std::transform(part->begin(), part->end(), part->begin(), [&](double cell) { return cell / length; });
            }
            directions_.push_back(std::move(next));
        }
    }
}

std::vector<double> Balance::shortestSolution(std::span<const double> demand) const {
    std::vector<double> x(size(), 0);
    for (const Direction& direction : directions_) {
        kernels::addScaled(kernels::dot(direction.mix, demand), direction.row, x);
    }
    return x;
}

void Balance::removeFrom(std::span<double> x) const {
    for (const Direction& direction : directions_) {
        kernels::addScaled(-kernels::dot(direction.row, x), direction.row, x);
    }
}

std::vector<double> Balance::islandPrices(std::span<const double> injectorPrices) const {
    std::vector<double> scaled(size());
    std::transform(scales_.begin(), scales_.end(), injectorPrices.begin(), scaled.begin(), std::multiplies<>());
    std::vector<double> prices(islandCount_, 0);
    for (const Direction& direction : directions_) {
        kernels::addScaled(kernels::dot(direction.row, scaled), direction.mix, prices);
    }
    return prices;
}

}  // namespace gridsplit::dc
