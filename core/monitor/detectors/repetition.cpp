#include "core/monitor/detectors/repetition.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "core/base/wording.h"
#include "core/estimation/fit/meter.h"

namespace gridsplit::monitoring {
namespace {

/// A scan repeats an earlier one when its squared distance from that is under this share of an ordinary step.
constexpr double kRepeatShare = 0.02;
/// Fewer values may come back to where they were by chance.
constexpr int kLeastChanged = 8;

template <class Sketch>
double squaredDistance(const Sketch& one, const Sketch& other, double enough = kInfinity) {
    double sum = 0;
    for (size_t bucket = 0; bucket < one.size() && sum < enough; ++bucket) {
        sum += (one[bucket] - other[bucket]) * (one[bucket] - other[bucket]);
    }
    return sum;
}

}  // namespace

RepetitionDetector::Sketch RepetitionDetector::sketchOf(const Scan& scan) {
    Sketch sketch{};
    for (const Reading& reading : scan.readings) {
        if (std::isfinite(reading.value) && !reading.markedBad) {
            const std::uint64_t hash = estimation::scramble((static_cast<std::uint64_t>(reading.branch + 1) << 32) +
                                                            8ULL * reading.bus + static_cast<int>(reading.kind));
            sketch[(hash >> 1) % sketch.size()] += ((hash & 1) != 0 ? 1 : -1) * reading.value / reading.sigma;
        }
    }
    return sketch;
}

int RepetitionDetector::changedValues(const Scan& scan) {
    values_.resize(scan.readings.size(), kInfinity);
    int changed = 0;
    for (size_t index = 0; index < values_.size(); ++index) {
        const double value = scan.readings[index].value;
        changed += value == values_[index] || (std::isnan(value) && std::isnan(values_[index])) ? 0 : 1;
        values_[index] = value;
    }
    return changed;
}

RepetitionDetector::Finding RepetitionDetector::look(const FeedScan& scan) {
    const int changed = changedValues(scan.scan);
    unchanged_ = changed == 0 ? unchanged_ + 1 : 0;
    if (unchanged_ >= kFrozenScans) {
        return {true, Alarm{AlarmKind::Feed, fmt::format("The feed is frozen: no value has changed for {}.",
                                                         counted(unchanged_, "scan"))}};
    }
    if (changed == 0) {
        return {true};
    }
    const Sketch sketch = sketchOf(scan.scan);
    steps_[scans_ % steps_.size()] = squaredDistance(sketch, std::exchange(last_, sketch));
    // By their noise alone, two honest scans lie this far apart.
    const double noise = 2.0 * count(values_);
    const double near = kRepeatShare * std::min(std::ranges::min(steps_), noise);
    const auto match =
        std::ranges::find_if(seen_, [&](const Seen& old) { return squaredDistance(sketch, old.sketch, near) < near; });
    const bool isMatch = match != seen_.end() && changed >= kLeastChanged;
    const bool continuesRun = isMatch && match->number == lastMatch_ + 1;
    lastMatch_ = isMatch ? match->number : -1;
    // Values behind a dead band change seldom, so there one match may be chance.
    if (continuesRun || (isMatch && 2 * changed > count(values_))) {
        return {true,
                Alarm{AlarmKind::Replay,
                      fmt::format(
                          "The feed repeats earlier scans: this one is that of {}. The grid's real state is not seen.",
                          match->time)}};
    }
    seen_.push_back({sketch, ++scans_, scan.time});
    if (count(seen_) > kRememberedScans) {
        seen_.pop_front();
    }
    return {};
}

}  // namespace gridsplit::monitoring
