// Halpern's iteration on the Peaceman-Rachford reflection T(w) = w − 2(u − z):  w ← (w₀ + k·T(w)) / (k + 1),
// with restarts and a new ρ at each, as in the HPR-LP method of Chen, Sun, Yuan, Zhang and Zhao.

#include <algorithm>
#include <cmath>

#include "core/admm/methods/fixed_point.h"
#include "core/base/numbers.h"
#include "core/base/parallel.h"

namespace gridsplit::admm {
namespace {

constexpr int kRestartInterval = 20;
constexpr int kSlotsPerPiece = 16'384;
constexpr double kSufficientDecay = 0.2;
constexpr double kNecessaryDecay = 0.8;
constexpr double kLongestShare = 0.25;  // of all iterations so far, for one stretch between restarts
constexpr double kLargestRhoStep = 10;
constexpr double kLargestRhoDrift = 1e6;

class Halpern : public FixedPointMethod {
public:
    Halpern(const Setting& setting, Iterate start)
        : FixedPointMethod(setting, std::move(start)), firstRho_(iterate_.rho), anchor_(w_), anchorPrimal_(z_) {}

    void advance(int iterations) override {
        for (int done = 0; done < iterations; ++done) {
            if (total_ > 0) {
                if (total_ % kRestartInterval == 0 && restartIsDue()) {
                    restart();
                } else {
                    step();
                }
            }
            evaluate();
            ++total_;
            if (++sinceRestart_ == 1) {
                gapAtRestart_ = lastGap_ = gap();
            }
        }
        publish();
    }

private:
    double gap() const {
        double sum = 0;
        for (int slot = 0; slot < count(w_); ++slot) {
            sum += (u_[slot] - z_[slot]) * (u_[slot] - z_[slot]);
        }
        return std::sqrt(sum);
    }

    void step() {
        const double anchorWeight = 1.0 / (sinceRestart_ + 1);
        const auto stepPiece = [&](int piece) {
            const int end = std::min(count(w_), (piece + 1) * kSlotsPerPiece);
            for (int slot = piece * kSlotsPerPiece; slot < end; ++slot) {
                const double reflected = w_[slot] - 2 * (u_[slot] - z_[slot]);
                w_[slot] = reflected + anchorWeight * (anchor_[slot] - reflected);
            }
        };
        parallelFor((count(w_) + kSlotsPerPiece - 1) / kSlotsPerPiece, std::cref(stepPiece));
    }

    bool restartIsDue() {
        const double now = gap();
        const bool rising = now > lastGap_;
        lastGap_ = now;
        return now <= kSufficientDecay * gapAtRestart_ || (rising && now <= kNecessaryDecay * gapAtRestart_) ||
               sinceRestart_ > kLongestShare * total_;
    }

    /// The best ρ for the way ahead is ‖Δλ‖/‖Δz‖ of that way; the stretch just done stands in for it.
    void restart() {
        double primalMove = 0;
        double dualMove = 0;  // in units of ρ
        for (int slot = 0; slot < count(w_); ++slot) {
            const double primal = z_[slot] - anchorPrimal_[slot];
            const double dual = (w_[slot] - u_[slot]) - (anchor_[slot] - anchorPrimal_[slot]);
            primalMove += primal * primal;
            dualMove += dual * dual;
        }
        const double oldRho = iterate_.rho;
        if (primalMove + dualMove > 0) {
            const double factor = std::pow(dualMove / primalMove, 0.25);
            iterate_.rho = std::clamp(oldRho * std::clamp(factor, 1 / kLargestRhoStep, kLargestRhoStep),
                                      firstRho_ / kLargestRhoDrift, firstRho_ * kLargestRhoDrift);
        }
        for (int slot = 0; slot < count(w_); ++slot) {
            w_[slot] = z_[slot] + (w_[slot] - u_[slot]) * (oldRho / iterate_.rho);
        }
        anchor_ = w_;
        anchorPrimal_ = z_;
        sinceRestart_ = 0;
    }

    double firstRho_;
    std::vector<double> anchor_;
    std::vector<double> anchorPrimal_;
    int total_ = 0;
    int sinceRestart_ = 0;
    double gapAtRestart_ = 0;
    double lastGap_ = 0;
};

}  // namespace

std::unique_ptr<Method> makeHalpern(const Setting& setting, Iterate start) {
    return makeMethod<Halpern>(setting, std::move(start));
}

}  // namespace gridsplit::admm
