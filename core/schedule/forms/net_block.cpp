// The projection of a net onto power balance and equal phases (Kraning, Chu, Lavaei and Boyd, 2013).

#include "core/schedule/forms/net_block.h"

#include <algorithm>
#include <functional>

#include "core/kernels/kernels.h"

namespace gridsplit::scheduling {

NetBlock::NetBlock(std::vector<double> powerGains, std::vector<double> phaseGains, std::vector<double> idle)
    : powerWeights_(std::move(powerGains)),
      phaseWeights_(std::move(phaseGains)),
      idle_(std::move(idle)),
      common_(idle_.size()) {
    std::ranges::transform(powerWeights_, powerWeights_.begin(), [](double gain) { return 1 / gain; });
}

/// The powers project onto the plane weightsᵀimage = idle, and the phases onto the line along their weights.
void NetBlock::minimise(std::span<const double> target, double /*rho*/, std::span<double> image) {
    const size_t split = powerWeights_.size() * idle_.size();
    std::ranges::transform(idle_, common_.begin(), std::negate{});
    std::ranges::copy(target.first(split), image.begin());
    share(powerWeights_, target, -1, image);
    std::ranges::fill(common_, 0.0);
    std::ranges::fill(image.subspan(split), 0.0);
    share(phaseWeights_, target.subspan(split), 1, image.subspan(split));
}

/// image ← image + sign·weights·(common + weightsᵀtarget) / ‖weights‖², in each period.
void NetBlock::share(const std::vector<double>& weights, std::span<const double> target, double sign,
                     std::span<double> image) {
    const size_t periods = idle_.size();
    for (size_t i = 0; i < weights.size(); ++i) {
        kernels::addScaled(weights[i], target.subspan(i * periods, periods), common_);
    }
    const double squared = kernels::dot(weights, weights);
    for (size_t i = 0; i < weights.size(); ++i) {
        kernels::addScaled(sign * weights[i] / squared, common_, image.subspan(i * periods, periods));
    }
}

}  // namespace gridsplit::scheduling
