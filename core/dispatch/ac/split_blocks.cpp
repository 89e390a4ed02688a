#include "core/dispatch/ac/split_blocks.h"

#include <algorithm>

namespace gridsplit::acopf {
namespace {

/// A per unit of set-point moves some tens of per unit of Mvar. With a weight of 10 the set-points oscillate.
constexpr double kSetPointWeight = 50;

/// From the last solution, else from further inside. Keeps the last if neither succeeds.
bool solveAgain(interior_point::Solver& solver, interior_point::Point& last) {
    for (const double inside : {1e-4, 1e-1}) {
        interior_point::Solution solution =
            solver.solve(last, {.tolerance = 1e-8, .firstBarrier = inside, .boundPush = inside, .maxIterations = 100});
        if (solution.outcome == interior_point::Outcome::Optimal) {
            last = std::move(solution.point);
            return true;
        }
    }
    return false;
}

}  // namespace

Consensus::Consensus(const Setup& setup, State origin) : origin(std::move(origin)) {
    for (const Injection& injection : setup.injections) {
        variables.push_back(injection.regulates ? Setup::voltageOf(injection.node) : injection.variable);
    }
    std::ranges::sort(variables);
    variables.erase(std::unique(variables.begin(), variables.end()), variables.end());
    for (const int variable : variables) {
        weights.push_back(variable < 2 * setup.nodes() ? kSetPointWeight : 1);
    }
}

IntactBlock::IntactBlock(const Setup& setup, const Consensus& consensus, Optimum start)
    : setup_(setup), consensus_(consensus), optimum_(std::move(start)), problem_(setup, optimum_.state) {
    for (const int variable : consensus.variables) {
        pulls_.push_back(problem_.addCost(variable, {}));
    }
    solver_ = std::make_unique<interior_point::Solver>(problem_);
    last_ = {problem_.start(), balanceMultipliers(setup, optimum_.nodePrices)};
}

void IntactBlock::minimise(std::span<const double> target, double rho, std::span<double> image) {
    const int size = consensus_.size();
    const int copies = count(target) / size;
    std::ranges::copy(target, image.begin());
    projectOntoRange(image);
    for (int entry = 0; entry < size; ++entry) {
        const double weight = consensus_.weights[entry];
        problem_.cost(pulls_[entry]) = {0, copies * rho * weight * weight / setup_.costUnit,
                                        consensus_.origin[consensus_.variables[entry]] + image[entry] / weight};
    }
    if (solveAgain(*solver_, last_)) {
        optimum_ = optimumOf(setup_, problem_, last_);
    }
    for (int row = 0; row < count(image); ++row) {
        image[row] = consensus_.imageOf(row % size, optimum_.state);
    }
}

void IntactBlock::projectOntoRange(std::span<double> v) const {
    const int size = consensus_.size();
    const int copies = count(v) / size;
    std::vector<double> mean(size, 0);
    for (int row = 0; row < count(v); ++row) {
        mean[row % size] += v[row] / copies;
    }
    for (int row = 0; row < count(v); ++row) {
        v[row] = mean[row % size];
    }
}

ContingencyBlock::ContingencyBlock(const Setup& setup, const Consensus& consensus, const Loss& loss,
                                   std::span<const HeldLimit> limits, const ContingencyRows::Centre& centre)
    : setup_(setup), consensus_(consensus), columns_(setup.ranges.size(), -1) {
    for (const int variable : consensus.variables) {
        columns_[variable] = program_.addVariable(setup.ranges[variable], centre.state[variable]);
        pulls_.push_back(program_.addCost(columns_[variable], {}));
    }
    rows_ = std::make_unique<ContingencyRows>(program_, setup, columns_, loss, limits, centre);
    solver_ = std::make_unique<interior_point::Solver>(program_);
    last_ = {program_.start(), std::vector<double>(program_.structure().rows.size(), 0)};
}

void ContingencyBlock::minimise(std::span<const double> target, double rho, std::span<double> image) {
    const auto originOf = [&](int entry) { return consensus_.origin[consensus_.variables[entry]]; };
    for (int entry = 0; entry < consensus_.size(); ++entry) {
        const double weight = consensus_.weights[entry];
        program_.cost(pulls_[entry]) = {0, rho * weight * weight / setup_.costUnit,
                                        originOf(entry) - target[entry] / weight};
    }
    solveAgain(*solver_, last_);
    for (int entry = 0; entry < consensus_.size(); ++entry) {
        image[entry] = -consensus_.weights[entry] * (last_.x[entry] - originOf(entry));
    }
}

}  // namespace gridsplit::acopf
