#pragma once

#include <cstdint>
#include <vector>

#include "core/estimation/scan.h"

namespace gridsplit::estimation {

/// One equation of the fit, as every rank knows it: where it stands, and not what was read.
struct Meter {
    /// Besides readings there are zero injections, and datums, which give an angle to a group of buses with no PMU.
    enum class Origin { Reading, ZeroInjection, Datum };

    Origin origin = Origin::Reading;
    ReadingKind kind = ReadingKind::Vm;
    int bus = 0;
    int branch = -1;
    double sigma = 1;
    int reading = -1;
    /// For half of a PMU's current phasor: the reading of the other half, and that of the voltage angle at its bus.
    int partner = -1;
    int pmu = -1;

    bool operator==(const Meter&) const = default;
    bool isInjection() const { return isPower(kind) && branch < 0; }
};

/// The live branches at each bus.
class Incidence {
public:
    struct Link {
        int branch = 0;
        int farBus = 0;
    };

    explicit Incidence(const Network& network);

    const Network& network() const { return network_; }
    const std::vector<Link>& at(int bus) const { return links_[bus]; }

    /// Calls `visit` with each Link whose far voltage enters the meter's equation.
    template <class Visit>
    void forEachLink(const Meter& meter, Visit visit) const {
        if (meter.branch >= 0) {
            const Branch& branch = network_.branches[meter.branch];
            visit(Link{meter.branch, branch.from == meter.bus ? branch.to : branch.from});
        } else if (meter.isInjection()) {
            for (const Link& link : links_[meter.bus]) {
                visit(link);
            }
        }
    }

private:
    const Network& network_;
    std::vector<std::vector<Link>> links_;
};

/// A meter for each reading in use, then two for each zero injection. No value is looked at.
std::vector<Meter> placeMeters(const Incidence& incidence, const std::vector<Reading>& readings,
                               const std::vector<bool>& inUse, bool zeroInjections);

/// SplitMix64's finaliser: a number that looks random, and is the same everywhere.
constexpr std::uint64_t scramble(std::uint64_t value) {
    value += 0x9e3779b97f4a7c15;
    value = (value ^ (value >> 30)) * 0xbf58476d1ce4e5b9;
    value = (value ^ (value >> 27)) * 0x94d049bb133111eb;
    return value ^ (value >> 31);
}

}  // namespace gridsplit::estimation
