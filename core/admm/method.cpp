// What the methods share: the multiplier step λ ← λ − ρ(Σ Aᵢxᵢ − c) and the residuals, in the signs of Liu and Han,
// "Multi-Block ADMM for Big Data Optimization in Smart Grid".

#include "core/admm/method.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "core/base/numbers.h"

namespace gridsplit::admm {
namespace {

double norm(const std::vector<double>& values) {
    return std::sqrt(std::transform_reduce(values.begin(), values.end(), values.begin(), 0.0));
}

}  // namespace

Method::Method(const Setting& setting, Iterate start)
    : problem_(setting.problem),
      iterate_(std::move(start)),
      targets_(problem_.entryRows().size()),
      pulls_(problem_.entryRows().size()) {
    iterate_.images.resize(problem_.entryRows().size());
    iterate_.multipliers.resize(problem_.rowCount());
    sumMismatch();
}

Residuals Method::residuals() const {
    const std::vector<int>& rows = problem_.entryRows();
    double squaredDistance = 0;
    for (int entry = 0; entry < count(rows); ++entry) {
        const double distance = pulls_[entry] - iterate_.multipliers[rows[entry]];
        squaredDistance += distance * distance;
    }
    return {norm(mismatch_), std::sqrt(squaredDistance),
            std::max(norm(iterate_.images), norm(problem_.rightHandSide())), norm(iterate_.multipliers)};
}

void Method::minimise(int block, double rho) {
    problem_.block(block)->minimise(problem_.part(targets_, block), rho, problem_.part(iterate_.images, block));
}

void Method::aim(int block, double stiffness, const std::vector<double>& weights) {
    const double compliance = 1 / stiffness;
    const double inverseRho = 1 / iterate_.rho;
    int entry = problem_.firstEntry(block);
    for (const int row : problem_.rows(block)) {
        const double owed = weights.empty() ? mismatch_[row] : weights[row] * mismatch_[row];
        targets_[entry] = iterate_.images[entry] + (iterate_.multipliers[row] * inverseRho - owed) * compliance;
        ++entry;
    }
}

void Method::notePulls(int block, double rho) {
    for (int entry = problem_.firstEntry(block); entry < problem_.firstEntry(block + 1); ++entry) {
        pulls_[entry] = rho * (targets_[entry] - iterate_.images[entry]);
    }
}

void Method::minimiseTogether(Stage& stage, double stiffness, const std::vector<double>& weights) {
    const double rho = stiffness * iterate_.rho;
    for (const int block : stage.blocks()) {
        aim(block, stiffness, weights);
    }
    stage.run(
        iterate_.images, [&](int block) { minimise(block, rho); }, [&](int block) { notePulls(block, rho); });
    sumMismatch();
}

void Method::sweep(std::vector<Stage>& stages) {
    const auto addToMismatch = [&](int block, double sign) {
        int entry = problem_.firstEntry(block);
        for (const int row : problem_.rows(block)) {
            mismatch_[row] += sign * iterate_.images[entry++];
        }
    };
    for (Stage& stage : stages) {
        for (const int block : stage.blocks()) {
            aim(block, 1, {});
            addToMismatch(block, -1);
        }
        stage.run(
            iterate_.images, [&](int block) { minimise(block, iterate_.rho); },
            [&](int block) {
                notePulls(block, iterate_.rho);
                addToMismatch(block, 1);
            });
    }
    sumMismatch();  // Afresh, so that rounding does not pile up.
}

void Method::sumMismatch() {
    const std::vector<double>& c = problem_.rightHandSide();
    mismatch_.resize(c.size());
    std::transform(c.begin(), c.end(), mismatch_.begin(), std::negate<>());
    const std::vector<int>& rows = problem_.entryRows();
    for (int entry = 0; entry < count(rows); ++entry) {
        mismatch_[rows[entry]] += iterate_.images[entry];
    }
}

void Method::moveMultipliers(double step) {
    for (int row = 0; row < problem_.rowCount(); ++row) {
        iterate_.multipliers[row] -= step * iterate_.rho * mismatch_[row];
    }
}

}  // namespace gridsplit::admm
