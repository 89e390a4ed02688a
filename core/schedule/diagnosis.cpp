#include "core/schedule/diagnosis.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "core/base/wording.h"
#include "core/grid/labels.h"

namespace gridsplit::scheduling {
namespace {

constexpr int kSweepsWithoutDevices = 2000;

std::string megawatts(double mw) {
    return formatNumber(mw, std::abs(mw) < 1 ? 4 : 1) + " MW";
}

std::string periodName(const Day& day, int period) {
    return fmt::format("period {} ({})", period + 1, day.inputs.profiles.times[period]);
}

std::string islandName(const Day& day, int island) {
    return day.islands.size() == 1 ? "the grid"
                                   : "the island of bus " + busLabel(day.network, day.islands.reference[island]);
}

/// For each island, the sum of an interval of each device's power as its terminals pass it on.
template <class IntervalOf>
std::vector<Interval> islandSums(const Day& day, const IntervalOf& intervalOf) {
    std::vector<Interval> sums(day.islands.size());
    for (const auto& device : day.devices) {
        const Interval power = intervalOf(*device);
        for (const Terminal& terminal : device->terminals()) {
            const int island = day.islands.ofBus[terminal.bus];
            if (&terminal == &device->terminals().front() ||
                island != day.islands.ofBus[device->terminals().front().bus]) {
                const double share = day.shareIn(*device, island);
                sums[island].lower += share * (share > 0 ? power.lower : power.upper);
                sums[island].upper += share * (share > 0 ? power.upper : power.lower);
            }
        }
    }
    return sums;
}

/// The worst of the misses that are offered to it.
struct Miss {
    double mw = 0;  ///< Above the interval when positive, below it when negative.
    double needed = 0;
    int island = 0;
    int period = 0;
    std::set<int> periods;  ///< All that have a miss.

    void offer(double need, Interval possible, int atIsland, int atPeriod) {
        const double by = need - std::max(possible.lower, std::min(need, possible.upper));
        if (std::abs(by) > 2 * kBalanceMw) {
            periods.insert(atPeriod);
            if (std::abs(by) > std::abs(mw) + kBalanceMw) {
                *this = {by, need, atIsland, atPeriod, std::move(periods)};
            }
        }
    }

    std::string others() const {
        return periods.size() > 1 ? fmt::format(" This is the worst of {} such periods; the first is period {}.",
                                                periods.size(), *periods.begin() + 1)
                                  : "";
    }
};

std::optional<std::string> capacityObstacle(const Day& day) {
    Miss miss;
    for (int t = 0; t < day.periods(); ++t) {
        const auto supply = islandSums(day, [t](const Device& device) { return device.limits(t); });
        for (int island = 0; island < day.islands.size(); ++island) {
            miss.offer(day.islandDemand[island][t], supply[island], island, t);
        }
    }
    if (miss.periods.empty()) {
        return std::nullopt;
    }
    std::string forced;
    for (int d = 0; d < day.deviceCount() && forced.empty() && miss.mw > 0; ++d) {
        const double most = day.devices[d]->limits(miss.period).upper;
        if (day.origins[d].kind == Day::Origin::Kind::Listed && most < 0 &&
            day.shareIn(*day.devices[d], miss.island) > 0) {
            forced = fmt::format(" {} must take at least {} then.", day.label(d), megawatts(-most));
        }
    }
    return fmt::format("in {} {} {} {}: its load is {}, and its supply {} {}.{}{}", periodName(day, miss.period),
                       islandName(day, miss.island), miss.mw > 0 ? "is short by" : "has a surplus of",
                       megawatts(std::abs(miss.mw)), megawatts(miss.needed), miss.mw > 0 ? "at most" : "at least",
                       megawatts(miss.needed - miss.mw), forced, miss.others());
}

std::optional<std::string> rampObstacle(const Day& day) {
    Miss miss;
    for (int t = 1; t < day.periods(); ++t) {
        const auto moves = islandSums(day, [t](const Device& device) {
            const Interval before = device.limits(t - 1);
            const Interval now = device.limits(t);
            return Interval{std::max(now.lower - before.upper, -device.largestMove(t)),
                            std::min(now.upper - before.lower, device.largestMove(t))};
        });
        for (int island = 0; island < day.islands.size(); ++island) {
            miss.offer(day.islandDemand[island][t] - day.islandDemand[island][t - 1], moves[island], island, t);
        }
    }
    if (miss.periods.empty()) {
        return std::nullopt;
    }
    const auto change = [](double mw) { return (mw >= 0 ? "rise of " : "fall of ") + megawatts(std::abs(mw)); };
    return fmt::format(
        "going into {} the units of {} cannot ramp fast enough, by {}: load makes a {}, and supply at best a {}.{}",
        periodName(day, miss.period), islandName(day, miss.island), megawatts(std::abs(miss.mw)), change(miss.needed),
        change(miss.needed - miss.mw), miss.others());
}

/// The listed devices that worsen the shortfall whatever they do, if the day can be served without them.
std::string devicesAtFault(const Day& day, const Balancer& balancer) {
    constexpr int kMostNamed = 3;
    std::vector<std::pair<double, int>> suspects;
    std::vector<bool> ignored(day.deviceCount());
    for (int d = 0; d < day.deviceCount(); ++d) {
        if (day.origins[d].kind == Day::Origin::Kind::Listed && balancer.bestHelp(d) < -kBalanceMw * kBalanceMw) {
            suspects.emplace_back(balancer.bestHelp(d), d);
            ignored[d] = true;
        }
    }
    if (suspects.empty() ||
        Balancer(day, balancer.plan(), ignored).run(kSweepsWithoutDevices) != Balancer::Outcome::Balanced) {
        return {};
    }
    std::ranges::sort(suspects);
    std::string names;
    for (int i = 0; i < std::min(kMostNamed, count(suspects)); ++i) {
        names += (i > 0 ? ", " : "") + day.label(suspects[i].second);
    }
    return count(suspects) > kMostNamed ? fmt::format("{} and {} more", names, count(suspects) - kMostNamed) : names;
}

}  // namespace

std::optional<Obstacle> plainObstacle(const Day& day) {
    if (const auto capacity = capacityObstacle(day)) {
        return Obstacle{*capacity};
    }
    const auto ramp = rampObstacle(day);
    return ramp ? std::optional(Obstacle{*ramp, true}) : std::nullopt;
}

Obstacle provenObstacle(const Day& day, const Balancer& balancer) {
    const std::span<const double> cells = balancer.shortfall().cells();
    const auto place = [&](auto cell) {
        const int at = static_cast<int>(cell - cells.begin());
        return fmt::format("{} {} {} in {}", islandName(day, at / day.periods()),
                           *cell > 0 ? "is short by" : "has a surplus of", megawatts(std::abs(*cell)),
                           periodName(day, at % day.periods()));
    };
    const auto shortest = std::ranges::max_element(cells);
    const auto fullest = std::ranges::min_element(cells);
    const double worst = std::max(*shortest, -*fullest);
    const bool both = std::min(*shortest, -*fullest) > 0.01 * worst;
    const std::string places =
        both ? place(shortest) + " and " + place(fullest) : place(*shortest == worst ? shortest : fullest);
    double missedMwh = 0;
    for (const double mw : cells) {
        missedMwh += std::abs(mw) * day.horizon.stepHours;
    }
    std::string cause = both ? "the units cannot ramp as fast as the load changes"
                             : "the units' limits and ramps, the stored energy and the DC lines cannot meet the load";
    const std::string names = devicesAtFault(day, balancer);
    if (!names.empty()) {
        cause = fmt::format("the energy of {} cannot be delivered in time", names);
    }
    return {fmt::format("{}. At best {}, and {} MWh are out of balance in all.", cause, places,
                        formatNumber(missedMwh, missedMwh < 1 ? 4 : 1)),
            names.empty()};
}

}  // namespace gridsplit::scheduling
