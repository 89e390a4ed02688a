#pragma once

#include <cmath>
#include <cstdint>
#include <numbers>
#include <numeric>
#include <random>
#include <utility>
#include <vector>

namespace gridsplit::estimation {

/// The standard library's distributions differ between platforms; its engines do not.
class Random {
public:
    explicit Random(std::uint64_t seed) : engine_(seed) {}

    /// In (0, 1].
    double uniform() { return static_cast<double>((engine_() >> 11) + 1) * 0x1p-53; }

    double normal() {
        const double radius = std::sqrt(-2 * std::log(uniform()));
        return radius * std::cos(2 * std::numbers::pi * uniform());
    }

    /// Marks that share of `size` items.
    std::vector<bool> choose(int size, double share) {
        std::vector<int> order(size);
        std::iota(order.begin(), order.end(), 0);
        std::vector<bool> chosen(size, false);
        for (int taken = 0; taken < std::lround(share * size); ++taken) {
            std::swap(order[taken], order[taken + engine_() % (size - taken)]);
            chosen[order[taken]] = true;
        }
        return chosen;
    }

private:
    std::mt19937_64 engine_;
};

/// To a hundredth of sigma or finer, which keeps the file short and hides the last bits of the platform's arithmetic.
inline double rounded(double value, double sigma) {
    const double scale = std::pow(10.0, std::ceil(2 - std::log10(sigma)));
    return std::round(value * scale) / scale + 0.0;
}

}  // namespace gridsplit::estimation
