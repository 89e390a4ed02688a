#pragma once

#include <array>
#include <deque>
#include <optional>
#include <string>
#include <vector>

#include "core/monitor/feed.h"
#include "core/monitor/result.h"

namespace gridsplit::monitoring {

/// Finds a feed that has frozen, or that plays earlier scans again. Honest meters never repeat their noise.
class RepetitionDetector {
public:
    static constexpr int kFrozenScans = 10;
    static constexpr int kRememberedScans = 3000;

    struct Finding {
        bool isRepeat = false;  ///< The scan says nothing new of the grid.
        std::optional<Alarm> alarm;
    };

    Finding look(const FeedScan& scan);

private:
    /// The readings in sigmas, summed with random signs into buckets. That keeps distances, roughly (Charikar, Chen and
    /// Farach-Colton, 2002).
    using Sketch = std::array<double, 32>;
    struct Seen {
        Sketch sketch{};
        int number = 0;
        std::string time;
    };

    static Sketch sketchOf(const Scan& scan);
    /// Also remembers them.
    int changedValues(const Scan& scan);

    std::deque<Seen> seen_;
    std::vector<double> values_;  ///< Of the last scan.
    Sketch last_{};
    /// The last few squared distances. The least is an ordinary step: a line that closes again undoes a large one.
    std::array<double, 4> steps_{kInfinity, kInfinity, kInfinity, kInfinity};
    int scans_ = 0;
    int unchanged_ = 0;
    int lastMatch_ = -1;
};

}  // namespace gridsplit::monitoring
