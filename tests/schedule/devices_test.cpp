// Each device's step is held against its optimality conditions, which are checked here without the devices' algorithms.
#include <QTest>
#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>
#include <random>

#include "core/schedule/devices/kinds.h"
#include "core/schedule/devices/unit.h"
#include "core/schedule/forms/line_block.h"

using namespace gridsplit;
using namespace gridsplit::scheduling;

namespace {

constexpr double kSlack = 1e-6;
constexpr int kTrials = 2000;

/// The multipliers that can explain a schedule so far.
struct Range {
    double lower = -kInfinity;
    double upper = kInfinity;

    bool isEmpty() const { return !(lower <= upper + kSlack); }
    void meet(Range other) { *this = {std::max(lower, other.lower), std::min(upper, other.upper)}; }
    /// Adds the normal cone of `bounds` at x.
    void openAt(double x, Interval bounds) {
        lower = x <= bounds.lower + kSlack ? -kInfinity : lower;
        upper = x >= bounds.upper - kSlack ? kInfinity : upper;
    }
};

bool isWithin(double x, Interval bounds) {
    return x >= bounds.lower - kSlack && x <= bounds.upper + kSlack;
}

/// Draws whole numbers half of the time, so that ties and corners are common.
class Dice {
public:
    double between(double lower, double upper) {
        const double value = std::uniform_real_distribution(lower, upper)(engine_);
        return oneIn(2) ? std::clamp(std::round(value), lower, upper) : value;
    }
    int below(int limit) { return static_cast<int>(engine_() % limit); }
    bool oneIn(int cases) { return below(cases) == 0; }
    std::vector<double> list(int size, double lower, double upper) {
        std::vector<double> values(size);
        std::ranges::generate(values, [&] { return between(lower, upper); });
        return values;
    }

private:
    std::mt19937 engine_{7};
};

/// One random step of a device.
struct Step {
    Step(const Device& device, int periods, Dice& dice)
        : costWeight(dice.oneIn(4) ? 0 : 1), power(dice.list(periods, -10, 10)), worth(dice.list(periods, -30, 60)) {
        const double stiffness = std::pow(10, dice.between(-2, 1));
        device.respond({worth, stiffness, costWeight}, power);
        for (int t = 0; t < periods; ++t) {
            worth[t] -= stiffness * power[t];
        }
        // The step is also the best answer to `worth` alone, so there the dual value must meet it (Fenchel).
        dualError = std::abs(device.leastValue(worth, costWeight) - costWeight * device.cost(power) +
                             std::inner_product(worth.begin(), worth.end(), power.begin(), 0.0));
    }

    double costWeight;
    std::vector<double> power;
    std::vector<double> worth;  ///< Of one MW more in each period, at the step's answer.
    double dualError = 0;
};

Cost randomCost(Dice& dice) {
    if (dice.oneIn(2)) {
        return {.polynomial = {5, dice.between(-5, 40), dice.oneIn(2) ? 0 : dice.between(0, 1)}};
    }
    Cost cost{.points = {{-20, 0}}};
    double slope = dice.between(-5, 10);
    for (int piece = 0; piece < 4; ++piece) {
        const double width = dice.between(5, 25);
        cost.points.push_back({cost.points.back().mw + width, cost.points.back().perHour + slope * width});
        slope += dice.between(1, 15);
    }
    return cost;
}

Range marginalCost(const Cost& cost, double mw) {
    if (cost.points.empty()) {
        const double slope = cost.polynomial[1] + 2 * cost.polynomial[2] * mw;
        return {slope, slope};
    }
    const auto slopeAt = [&](double x) {
        const auto right =
            std::find_if(cost.points.begin() + 1, cost.points.end() - 1, [&](auto p) { return p.mw >= x; });
        return (right->perHour - right[-1].perHour) / (right->mw - right[-1].mw);
    };
    return {slopeAt(mw - kSlack), slopeAt(mw + kSlack)};
}

DeviceSpec randomStorage(Dice& dice) {
    DeviceSpec spec{.kind = "storage", .pMaxMw = dice.between(1, 20), .energyMwh = dice.between(0, 40)};
    spec.initialMwh = std::clamp(dice.between(-10, 40), 0.0, spec.energyMwh);
    spec.efficiency = dice.oneIn(4) ? 1 : 0.1 * dice.between(5, 9.9);
    return spec;
}

/// How far the change that the Jacobian foretells for a small change of prices is from the one that follows.
double leewayError(const Device& device, int periods, std::mt19937& engine) {
    constexpr double kNudge = 1e-6;
    std::uniform_real_distribution<double> price(-30, 60);
    std::vector<double> prices(periods);
    std::vector<double> way(periods);
    std::ranges::generate(prices, [&] { return price(engine); });
    std::ranges::generate(way, [&] { return price(engine) / 60; });
    const Terms terms{prices, std::pow(10, price(engine) / 60)};
    std::vector<double> power(periods);
    device.respond(terms, power);
    ProxJacobian jacobian{std::vector<double>(periods)};
    device.findJacobian(terms, power, jacobian);

    std::vector<double> foretold(periods);
    std::ranges::transform(jacobian.diagonal, way, foretold.begin(), std::multiplies{});
    for (const auto& [first, shape, weight] : jacobian.rankOnes) {
        const double pull = std::inner_product(shape.begin(), shape.end(), way.begin() + first, 0.0);
        for (int t = 0; t < count(shape); ++t) {
            foretold[first + t] += weight * pull * shape[t];
        }
    }
    std::ranges::transform(prices, way, prices.begin(), [](double old, double by) { return old + kNudge * by; });
    std::vector<double> nudged = power;
    device.respond(terms, nudged);
    double error = 0;
    for (int t = 0; t < periods; ++t) {
        error = std::max(error, std::abs((nudged[t] - power[t]) / kNudge - foretold[t]));
    }
    return error;
}

}  // namespace

class DevicesTest : public QObject {
    Q_OBJECT

private slots:
    /// The ramp multipliers are running sums of the periods' subgradients, and vanish where a ramp is slack.
    void unitMeetsItsOptimalityConditions() {
        Dice dice;
        for (int trial = 0; trial < kTrials; ++trial) {
            const int periods = 1 + dice.below(30);
            const Cost cost = randomCost(dice);
            const double least = dice.between(-10, 10);
            const double ramp = dice.oneIn(10) ? kInfinity : dice.between(0, 15);
            std::vector<Interval> limits(periods, {least, 60});
            const bool weatherDriven = dice.oneIn(2);
            for (int t = 0; weatherDriven && t < periods; ++t) {
                const double available = dice.between(0, 60);
                limits[t] = {std::min(least, available), available};
            }
            const auto unit = makeUnit({{0}}, dc::CostCurve(cost, -10, 60, "a unit"), limits, ramp);
            const Step step(*unit, periods, dice);
            Range sum{0, 0};
            for (int t = 0; t < periods; ++t) {
                QVERIFY(isWithin(step.power[t], limits[t]));
                const Range marginal = marginalCost(cost, step.power[t]);
                sum = {sum.lower + step.costWeight * marginal.lower - step.worth[t],
                       sum.upper + step.costWeight * marginal.upper - step.worth[t]};
                sum.openAt(step.power[t], limits[t]);
                Range allowed{0, 0};
                if (t + 1 < periods) {
                    const double most = std::max(ramp, std::abs(limits[t + 1].lower - limits[t].lower));
                    QVERIFY(isWithin(step.power[t + 1] - step.power[t], {-most, most}));
                    allowed.openAt(step.power[t + 1] - step.power[t], {-most, most});
                }
                sum.meet(allowed);
                QVERIFY2(!sum.isEmpty(), qPrintable(QString::number(trial)));
            }
            QVERIFY(step.dualError < 1e-5);
        }
    }

    /// Some value of stored energy must explain each period's charge and discharge. Going back in time it may rise
    /// only where the store is empty, and fall only where it is full.
    void storageMeetsItsOptimalityConditions() {
        Dice dice;
        for (int trial = 0; trial < kTrials; ++trial) {
            const Horizon horizon{1 + dice.below(30), dice.oneIn(2) ? 1 : 0.25};
            const DeviceSpec spec = randomStorage(dice);
            const auto storage = makeDevice(spec, horizon);
            const Step step(*storage, horizon.periods, dice);
            DeviceSchedule schedule{.pMw = step.power};
            std::vector<std::string> warnings;
            storage->describe(schedule, warnings);
            const double gain = horizon.stepHours * spec.efficiency;
            const double drain = horizon.stepHours / spec.efficiency;
            Range value{0, 0};
            double mostBothWays = 0;
            for (int t = horizon.periods - 1; t >= 0; --t) {
                const double level = schedule.levelMwh[t];
                const Interval levels{t == horizon.periods - 1 ? spec.initialMwh : 0, spec.energyMwh};
                QVERIFY(isWithin(level, levels));
                value.openAt(-level, {-levels.upper, -levels.lower});
                double charge = std::max(0.0, -step.power[t]);
                double discharge = std::max(0.0, step.power[t]);
                const double wasted =
                    (t > 0 ? schedule.levelMwh[t - 1] : spec.initialMwh) + gain * charge - drain * discharge - level;
                const double bothWays = gain < drain ? wasted / (drain - gain) : 0;
                QVERIFY(gain < drain ? bothWays >= -kSlack : std::abs(wasted) < kSlack);
                charge += bothWays;
                discharge += bothWays;
                mostBothWays = std::max(mostBothWays, bothWays);
                QVERIFY(isWithin(charge, {0, spec.pMaxMw}) && isWithin(discharge, {0, spec.pMaxMw}));
                Range forCharge{step.worth[t] / gain, step.worth[t] / gain};
                Range forDischarge{step.worth[t] / drain, step.worth[t] / drain};
                forCharge.openAt(charge, {0, spec.pMaxMw});
                forDischarge.openAt(-discharge, {-spec.pMaxMw, 0});
                value.meet(forCharge);
                value.meet(forDischarge);
                QVERIFY2(!value.isEmpty(), qPrintable(QString::number(trial)));
            }
            QVERIFY(mostBothWays < 0.1 || warnings.size() == 1);
            QVERIFY(mostBothWays > kSlack || warnings.empty());
            QVERIFY(step.dualError < 1e-5);
        }
    }

    /// One multiplier, that of its energy, must explain every period of the window.
    void deferrableLoadMeetsItsOptimalityConditions() {
        Dice dice;
        for (int trial = 0; trial < kTrials; ++trial) {
            const Horizon horizon{1 + dice.below(30), 0.5};
            DeviceSpec spec{
                .kind = "deferrable", .pMaxMw = dice.between(1, 20), .firstPeriod = dice.below(horizon.periods)};
            spec.lastPeriod = spec.firstPeriod + dice.below(horizon.periods - spec.firstPeriod);
            spec.energyMwh = 0.25 * dice.between(0, 4) * spec.pMaxMw * 0.5 * (spec.lastPeriod - spec.firstPeriod + 1);
            const auto load = makeDevice(spec, horizon);
            const Step step(*load, horizon.periods, dice);
            QVERIFY(std::abs(0.5 * std::accumulate(step.power.begin(), step.power.end(), 0.0) + spec.energyMwh) <
                    kSlack);
            Range multiplier;
            for (int t = 0; t < horizon.periods; ++t) {
                const Interval bounds{t >= spec.firstPeriod && t <= spec.lastPeriod ? -spec.pMaxMw : 0, 0};
                QVERIFY(isWithin(step.power[t], bounds) && isWithin(step.power[t], load->limits(t)));
                Range here{-step.worth[t], -step.worth[t]};
                here.openAt(step.power[t], bounds);
                multiplier.meet(here);
            }
            QVERIFY(!multiplier.isEmpty());
            QVERIFY(step.dualError < 1e-5);
        }
    }

    void curtailableLoadMeetsItsOptimalityConditions() {
        Dice dice;
        for (int trial = 0; trial < kTrials; ++trial) {
            const DeviceSpec spec{.kind = "curtailable", .pMaxMw = dice.between(0, 20), .price = dice.between(0, 50)};
            const Step step(*makeDevice(spec, {4, 1}), 4, dice);
            for (int t = 0; t < 4; ++t) {
                Range marginal{step.costWeight * spec.price, step.costWeight * spec.price};
                marginal.openAt(step.power[t], {-spec.pMaxMw, 0});
                QVERIFY(isWithin(step.power[t], {-spec.pMaxMw, 0}));
                QVERIFY(isWithin(step.worth[t], {marginal.lower, marginal.upper}));
            }
            QVERIFY(step.dualError < 1e-5);
        }
    }

    void leewaysAgreeWithFiniteDifferences() {
        Dice dice;
        std::mt19937 engine{11};
        for (int trial = 0; trial < kTrials / 4; ++trial) {
            const Horizon horizon{2 + dice.below(30), 0.5};
            const std::array devices = {
                makeUnit({{0}}, dc::CostCurve(randomCost(dice), -10, 60, "a unit"),
                         std::vector<Interval>(horizon.periods, {0, 60}), dice.between(1, 15)),
                makeDevice(randomStorage(dice), horizon),
                makeDevice({.kind = "deferrable",
                            .pMaxMw = 20,
                            .energyMwh = dice.between(0, 10),
                            .firstPeriod = 1,
                            .lastPeriod = horizon.periods - 1},
                           horizon),
                makeDevice({.kind = "curtailable", .pMaxMw = 20, .price = dice.between(0, 50)}, horizon)};
            for (int kind = 0; kind < count(devices); ++kind) {
                QVERIFY2(leewayError(*devices[kind], horizon.periods, engine) < 1e-3,
                         qPrintable(QString("trial %1, kind %2").arg(trial).arg(kind)));
            }
        }
    }

    /// The step obeys the line's equation, and no move of its flow or of both phases lowers the convex objective.
    void acLineMeetsItsOptimalityConditions() {
        Dice dice;
        for (int trial = 0; trial < kTrials; ++trial) {
            const Line line{0.01 * dice.between(-2, 5),
                            0.1 * dice.between(-1, 1),
                            {dc::Window{dice.oneIn(5) ? -kInfinity : dice.between(-20, 0), dice.between(0, 20)}},
                            dice.between(1, 60),
                            dice.between(1, 3),
                            dice.between(1, 100)};
            const double rho = dice.between(1, 4);
            const std::vector<double> target = dice.list(4, -80, 80);
            const auto objective = [&](double flow, double toPhase) {
                const std::array<double, 4> image = {-line.powerGain * flow, line.powerGain * flow,
                                                     line.phaseGain * (toPhase + line.reactance * flow + line.shift),
                                                     line.phaseGain * toPhase};
                double value = line.penalty * line.windowIn(0)->excess(flow);
                for (int i = 0; i < 4; ++i) {
                    value += rho / 2 * (image[i] - target[i]) * (image[i] - target[i]);
                }
                return value;
            };
            std::vector<double> image(4);
            LineBlock(line).minimise(target, rho, image);
            const double flow = image[1] / line.powerGain;
            const double toPhase = image[3] / line.phaseGain;
            QCOMPARE(image[0], -image[1]);
            QVERIFY(std::abs(image[2] / line.phaseGain - toPhase - line.reactance * flow - line.shift) < 1e-9);
            for (const double nudge : {-1e-4, 1e-4}) {
                QVERIFY(objective(flow + nudge, toPhase) > objective(flow, toPhase));
                QVERIFY(objective(flow, toPhase + nudge) > objective(flow, toPhase));
            }
        }
    }
};

QTEST_APPLESS_MAIN(DevicesTest)
#include "devices_test.moc"
