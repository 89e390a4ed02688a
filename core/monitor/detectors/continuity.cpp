#include "core/monitor/detectors/continuity.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "core/base/median.h"
#include "core/base/wording.h"

namespace gridsplit::monitoring {
namespace {

constexpr size_t kRemembered = 15;
constexpr double kLateShare = 1.75;
constexpr double kLeastShareOfReadings = 0.8;

/// Returns the median before the figure joined; unknown for the first.
double remember(std::deque<double>& figures, double figure) {
    const double usual = figures.empty() ? kUnknown : median({figures.begin(), figures.end()});
    figures.push_back(figure);
    if (figures.size() > kRemembered) {
        figures.pop_front();
    }
    return usual;
}

}  // namespace

void ContinuityCheck::look(FeedScan& scan) {
    if (const std::optional<std::int64_t> last = std::exchange(lastSeconds_, scan.seconds); last && scan.seconds) {
        const auto step = static_cast<double>(*scan.seconds - *last);
        if (step < 0) {
            scan.faults.push_back(
                fmt::format("The scan's time lies {} s before that of the last.", formatNumber(-step, 0)));
        } else if (const double usual = step > 0 ? remember(steps_, step) : kUnknown; step > kLateShare * usual + 1) {
            const long missing = std::lround(step / usual) - 1;
            scan.faults.push_back(
                fmt::format("{} missing: this one comes after {} s, and they usually come every {} s.",
                            counted(missing, "scan is", "scans are"), formatNumber(step, 0), formatNumber(usual, 0)));
        }
    }
    if (!scan.scan.readings.empty()) {
        const auto good = static_cast<double>(std::ranges::count_if(scan.scan.readings, [](const Reading& reading) {
            return std::isfinite(reading.value) && !reading.markedBad;
        }));
        if (const double usual = remember(sizes_, good); good < kLeastShareOfReadings * usual) {
            scan.faults.push_back(fmt::format("The scan has only {} of the usual {} good readings.",
                                              formatNumber(good, 0), formatNumber(usual, 0)));
        }
    }
}

}  // namespace gridsplit::monitoring
