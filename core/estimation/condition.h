#pragma once

#include <vector>

#include "core/estimation/result.h"

namespace gridsplit::estimation {

/// What an estimate says of the grid, as against its data. It follows from the voltages alone, so a stored estimate
/// of any version has one.
struct Condition {
    struct Flow {
        int branch = 0;
        double mva = 0;  ///< As its rating holds it.
        double ratingMva = 0;
    };
    struct Voltage {
        int bus = 0;
        double vm = 0;
        double limit = 0;
    };
    std::vector<Flow> overloads;    ///< Over the normal rating, worst first.
    std::vector<Voltage> voltages;  ///< Outside the normal limits, worst first.
    std::vector<int> deadBuses;     ///< Without a source in the case, and not shown live by the readings.
    double deadLoadMw = 0;
    std::vector<int> unobservable;  ///< Alive, and yet without an estimate.

    bool breaksALimit() const { return !overloads.empty() || !voltages.empty(); }
};

Condition conditionOf(const EstimateResult& result, const Network& network);

}  // namespace gridsplit::estimation
