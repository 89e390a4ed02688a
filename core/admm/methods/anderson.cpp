// Anderson acceleration of plain ADMM, G(w) = w − g with g = u − z: the next point mixes the last few values of G
// with the weights that make the same mix of their g smallest. A mix that makes g grow is dropped for the plain step.

#include <cmath>
#include <deque>
#include <numeric>

#include "core/admm/methods/fixed_point.h"
#include "core/base/numbers.h"

namespace gridsplit::admm {
namespace {

constexpr int kMemory = 10;

using Vector = std::vector<double>;

double dot(const Vector& a, const Vector& b) {
    return std::transform_reduce(a.begin(), a.end(), b.begin(), 0.0);
}

void subtract(Vector& from, double weight, const Vector& part) {
    for (int slot = 0; slot < count(from); ++slot) {
        from[slot] -= weight * part[slot];
    }
}

/// A value of g with its G, or a difference of two.
struct Sample {
    Vector gap;
    Vector next;

    void takeAway(double weight, const Sample& part) {
        subtract(gap, weight, part.gap);
        subtract(next, weight, part.next);
    }
};

class Anderson : public FixedPointMethod {
public:
    using FixedPointMethod::FixedPointMethod;

    void advance(int iterations) override {
        for (int done = 0; done < iterations; ++done) {
            if (started_) {
                step();
            }
            evaluate();
            started_ = true;
        }
        publish();
    }

private:
    void step() {
        Sample now{u_, w_};
        subtract(now.gap, 1, z_);
        subtract(now.next, 1, now.gap);
        if (!changes_.empty() && !(dot(now.gap, now.gap) <= dot(last_.gap, last_.gap))) {
            changes_.clear();
            w_ = last_.next;
            return;
        }
        if (!last_.gap.empty()) {
            remember(now);
        }
        last_ = now;
        removeKnownPart(now);
        w_ = std::move(now.next);
    }

    /// The changes are kept with orthonormal gaps, so least squares is a projection.
    void removeKnownPart(Sample& sample) const {
        for (const Sample& change : changes_) {
            sample.takeAway(dot(sample.gap, change.gap), change);
        }
    }

    void remember(Sample change) {
        if (count(changes_) == kMemory) {
            changes_.clear();
        }
        change.takeAway(1, last_);
        const double squaredLength = dot(change.gap, change.gap);
        removeKnownPart(change);
        const double squaredRest = dot(change.gap, change.gap);
        if (squaredRest > 1e-12 * squaredLength) {
            for (int slot = 0; slot < count(w_); ++slot) {
                change.gap[slot] /= std::sqrt(squaredRest);
                change.next[slot] /= std::sqrt(squaredRest);
            }
            changes_.push_back(std::move(change));
        }
    }

    bool started_ = false;
    Sample last_;
    std::deque<Sample> changes_;
};

}  // namespace

std::unique_ptr<Method> makeAnderson(const Setting& setting, Iterate start) {
    return makeMethod<Anderson>(setting, std::move(start));
}

}  // namespace gridsplit::admm
