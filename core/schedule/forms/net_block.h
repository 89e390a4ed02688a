#pragma once

#include "core/admm/problem.h"

namespace gridsplit::scheduling {

/// A bus as a net: it makes the powers of its terminals meet its load, and their phases agree.
/// Its image is a run over the periods for each power and then for each phase, each times minus its gain.
class NetBlock : public admm::Block {
public:
    /// `idle` is what the bus injects in each period besides its terminals.
    NetBlock(std::vector<double> powerGains, std::vector<double> phaseGains, std::vector<double> idle);

    void minimise(std::span<const double> target, double rho, std::span<double> image) override;

private:
    void share(const std::vector<double>& weights, std::span<const double> target, double sign,
               std::span<double> image);

    std::vector<double> powerWeights_;  ///< One over each gain.
    std::vector<double> phaseWeights_;
    std::vector<double> idle_;
    std::vector<double> common_;
};

}  // namespace gridsplit::scheduling
