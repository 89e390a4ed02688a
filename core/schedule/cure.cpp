#include "core/schedule/cure.h"

#include <algorithm>
#include <cmath>

#include "core/dc/relief.h"
#include "core/schedule/search.h"
#include "core/schedule/start.h"

namespace gridsplit::scheduling {
namespace {

constexpr double kTrialGap = 1e-4;
constexpr int kMostTrialIterations = 3000;

/// Whether moving the devices might remove much of the overload, whatever it costs and however fast they must move.
bool mightBeCured(const Day& day, const ScheduleResult& result) {
    Sheet gradients(day.periods(), day.movableCount());
    std::vector<bool> isOverloaded(day.periods(), false);
    const double overloadMw = result.penaltyCost / day.penalty / result.stepHours;
    for (const PeriodLimit& limit : result.violated) {
        if (const Limit* own = limitOf(day, result, limit)) {
            kernels::addScaled(limit.flowMw > own->window.upper ? 1 : -1, own->row(), gradients[limit.period]);
            isOverloaded[limit.period] = true;
        }
    }
    double reliefMw = 0;
    std::vector<dc::Window> moves(day.movableCount());
    for (int t = 0; t < day.periods(); ++t) {
        if (!isOverloaded[t]) {
            continue;
        }
        for (int d = 0; d < day.movableCount(); ++d) {
            const double mw = powerIn(result, day.origins[d])[t];
            moves[d] = {day.devices[d]->limits(t).lower - mw, day.devices[d]->limits(t).upper - mw};
        }
        reliefMw += dc::mostRelief(day.islands, day.injectors, gradients[t], moves);
    }
    return reliefMw >= dc::kCuredShare * overloadMw;
}

double dearestMeanPrice(const Day& day) {
    double dearest = 0;
    for (int d = 0; d < day.movableCount(); ++d) {
        const auto [lower, upper] = day.devices[d]->limits(0);
        const double mw = std::clamp(0.0, lower, std::max(lower, upper - day.typicalMw));
        const auto costAt = [&](double output) {
            return day.devices[d]->cost(PerPeriod(day.periods(), output)) / day.periods();
        };
        dearest = std::max(dearest, std::abs(costAt(mw + day.typicalMw) - costAt(mw)) / day.typicalMw);
    }
    return dearest;
}

}  // namespace

void priceTheCure(const Day& day, ScheduleOptions options, const admm::ConvergenceTest& convergence,
                  ScheduleResult& result) {
    if (std::ranges::none_of(result.violated, &PeriodLimit::inObjective) || !mightBeCured(day, result)) {
        return;
    }
    options.penalty = dc::kTrialPenaltyRise * std::max(options.penalty, dearestMeanPrice(day));
    ScheduleInputs inputs = day.inputs;
    inputs.start = &result;
    admm::ConvergenceTest trial = convergence.aside(kTrialGap, kMostTrialIterations);
    ScheduleResult dearer;
    search(Day(day.grid, options, inputs, day.standIn), trial, dearer);
    const double beforeMwh = result.penaltyCost / day.penalty;
    if (const double curedMwh = beforeMwh - dearer.penaltyCost / options.penalty;
        curedMwh >= dc::kCuredShare * beforeMwh) {
        result.curableOverloadMwh = curedMwh;
        result.cureCost = dearer.generationCost + dearer.unservedCost - result.generationCost - result.unservedCost;
    }
}

}  // namespace gridsplit::scheduling
