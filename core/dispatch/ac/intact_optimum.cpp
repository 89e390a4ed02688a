// Where the interior point stalls, the least shortfall (an ℓ₁ fit of the balances) either shows what the grid lacks
// and where, or gives a balanced point to go on from.

#include "core/dispatch/ac/intact_optimum.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "core/base/wording.h"
#include "core/dispatch/ac/start.h"
#include "core/grid/labels.h"

namespace gridsplit::acopf {
namespace {

using interior_point::Outcome;

constexpr double kLeastShortfallMva = 0.005;
constexpr int kBusesNamed = 5;
/// Looser than this, a binding limit would be left with visible room.
constexpr double kLoosestGap = 1e-6;
constexpr double kColdBarrier = 1;
constexpr double kColdPush = 0.1;
/// The first barrier, and the push off each bound, for a start near the optimum.
constexpr double kWarmStart = 1e-3;

struct Shortfall {
    int bus = 0;
    Complex mva;
};

std::vector<Shortfall> shortfallsAt(const Setup& setup, const IntactProblem& problem, const std::vector<double>& x) {
    std::vector<Shortfall> found;
    for (int node = 0; node < setup.nodes(); ++node) {
        if (const Complex mva = problem.shortfall(node, x) * setup.network.baseMva;
            std::abs(mva) > kLeastShortfallMva) {
            found.push_back({setup.busOfNode[node], mva});
        }
    }
    std::ranges::stable_sort(found, std::greater<>(), [](const Shortfall& each) { return std::abs(each.mva); });
    return found;
}

std::string amountsOf(Complex mva) {
    std::string text;
    for (const auto& [amount, unit] : {std::pair(mva.real(), "MW"), std::pair(mva.imag(), "Mvar")}) {
        if (std::abs(amount) > kLeastShortfallMva / 2) {
            text += fmt::format("{}{} {} {}", text.empty() ? "" : " and ",
                                formatNumber(std::abs(amount), std::abs(amount) < 1 ? 3 : 1), unit,
                                amount > 0 ? "short" : "in surplus");
        }
    }
    return text;
}

std::string explain(const Network& network, const std::vector<Shortfall>& shortfalls) {
    std::string text =
        "no operating point was found within the limits of the units, voltages and angles. At the nearest,";
    Complex total;
    for (int index = 0; index < count(shortfalls); ++index) {
        total += shortfalls[index].mva;
        if (index < kBusesNamed) {
            text += fmt::format("{} bus {} is {}", index > 0 ? ";" : "", busLabel(network, shortfalls[index].bus),
                                amountsOf(shortfalls[index].mva));
        }
    }
    if (count(shortfalls) > 1 && !amountsOf(total).empty()) {
        text += fmt::format("; all {} together are {}", counted(count(shortfalls), "bus", "buses"), amountsOf(total));
    }
    return text + ".";
}

}  // namespace

Optimum optimumOf(const Setup& setup, const IntactProblem& problem, const interior_point::Point& point) {
    Optimum optimum{{point.x.begin(), point.x.begin() + count(setup.ranges)}};
    for (int node = 0; node < setup.nodes(); ++node) {
        optimum.nodePrices.emplace_back(setup.priceOf(point.y[IntactProblem::mwRowOf(node)]),
                                        setup.priceOf(point.y[IntactProblem::mvarRowOf(node)]));
    }
    for (int link = 0; link < count(setup.links); ++link) {
        optimum.ratingPrices.push_back(setup.priceOf(problem.ratingMultiplier(link, point.y)));
    }
    for (int index = 0; index < count(setup.network.interfaces); ++index) {
        optimum.ratingPrices.push_back(setup.priceOf(problem.interfaceMultiplier(index, point.y)));
    }
    return optimum;
}

std::vector<double> balanceMultipliers(const Setup& setup, std::span<const Complex> nodePrices) {
    std::vector<double> y;
    for (const Complex price : nodePrices) {
        y.insert(y.end(), {setup.scaled(price.real()), setup.scaled(price.imag())});
    }
    return y;
}

interior_point::Options optionsUnder(admm::ConvergenceTest& test, bool counts) {
    interior_point::Options options;
    options.tolerance = std::min(test.tolerance(), kLoosestGap);
    options.goOn = [&test, counts](const interior_point::Residuals& residuals) {
        if (counts) {
            test.record(1, residuals.primal, residuals.dual);
        }
        return !test.interruption();
    };
    return options;
}

IntactOutcome solveIntact(const Setup& setup, admm::ConvergenceTest& test, const Optimum* warm) {
    const bool counts = test.options().method == "auto" || setup.secured.empty();
    interior_point::Options cold = optionsUnder(test, counts);
    cold.firstBarrier = kColdBarrier;
    cold.boundPush = kColdPush;
    const auto attempt = [&](const Optimum& start, const interior_point::Options& options) -> IntactOutcome {
        IntactProblem problem(setup, start.state);
        const interior_point::Solution solution = interior_point::Solver(problem).solve(
            {problem.start(), balanceMultipliers(setup, start.nodePrices)}, options);
        switch (solution.outcome) {
            case Outcome::Optimal:
                return {Status::Solved, {}, optimumOf(setup, problem, solution.point)};
            case Outcome::Stopped:
                return {test.interruption().value_or(Status::Cancelled)};
            case Outcome::Unbounded:
                return {Status::Infeasible,
                        "the cost falls without end, as units with no limit trade with each other."};
            default:
                return {Status::Diverged, "the interior point found no optimum, though the grid can be balanced."};
        }
    };
    if (warm != nullptr) {
        interior_point::Options options = cold;
        options.firstBarrier = options.boundPush = kWarmStart;
        if (IntactOutcome outcome = attempt(*warm, options); outcome.status != Status::Diverged) {
            return outcome;
        }
    }
    Optimum start{flatStart(setup), std::vector<Complex>(setup.nodes(), setup.typicalPrice)};
    if (IntactOutcome outcome = attempt(start, cold); outcome.status != Status::Diverged) {
        return outcome;
    }

    IntactProblem relaxed(setup, start.state, IntactProblem::Aim::LeastShortfall);
    const interior_point::Solution nearest = interior_point::Solver(relaxed).solve({relaxed.start()}, cold);
    if (nearest.outcome == Outcome::Stopped) {
        return {test.interruption().value_or(Status::Cancelled)};
    }
    if (nearest.outcome != Outcome::Optimal) {
        return {Status::Diverged, "the interior point found neither a balanced point nor what prevents one."};
    }
    if (const auto shortfalls = shortfallsAt(setup, relaxed, nearest.point.x); !shortfalls.empty()) {
        return {Status::Infeasible, explain(setup.network, shortfalls)};
    }
    std::copy_n(nearest.point.x.begin(), start.state.size(), start.state.begin());
    cold.boundPush = 1e-4;
    return attempt(start, cold);
}

std::optional<Optimum> balancedNear(const Setup& setup, admm::ConvergenceTest& test, const Optimum& wanted) {
    constexpr double kPowerPull = 1e5;
    constexpr double kVoltagePull = 1e7;
    IntactProblem problem(setup, wanted.state);
    for (const Injection& injection : setup.injections) {
        const int variable = injection.regulates ? Setup::voltageOf(injection.node) : injection.variable;
        problem.addCost(variable, {0, injection.regulates ? kVoltagePull : kPowerPull, wanted.state[variable]});
    }
    interior_point::Options options = optionsUnder(test, test.options().method == "auto");
    options.boundPush = kWarmStart;
    const interior_point::Solution solution =
        interior_point::Solver(problem).solve({problem.start(), balanceMultipliers(setup, wanted.nodePrices)}, options);
    return solution.outcome == Outcome::Optimal ? std::optional(optimumOf(setup, problem, solution.point))
                                                : std::nullopt;
}

}  // namespace gridsplit::acopf
