// Two-block ADMM as the Douglas-Rachford iteration on one vector w (Eckstein and Bertsekas, 1992), which the
// accelerated methods extrapolate.

#include "core/admm/methods/fixed_point.h"

#include <algorithm>

#include "core/base/numbers.h"

namespace gridsplit::admm {

FixedPointMethod::FixedPointMethod(const Setting& setting, Iterate start) : Method(setting, std::move(start)) {
    const std::vector<int>& rows = problem_.entryRows();
    if (auto groups = twoGroups(problem_, setting.cluster)) {
        stages_ = std::move(*groups);
        z_ = problem_.rightHandSide();
        for (const int block : stages_[1].blocks()) {
            for (int entry = problem_.firstEntry(block); entry < problem_.firstEntry(block + 1); ++entry) {
                z_[rows[entry]] -= iterate_.images[entry];
            }
        }
        for (int row = 0; row < problem_.rowCount(); ++row) {
            w_.push_back(z_[row] + iterate_.multipliers[row] / iterate_.rho);
        }
    } else {
        stages_.emplace_back(problem_, naturalOrder(problem_), setting.cluster);
        for (const int sharers : blocksPerRow(problem_)) {
            shares_.push_back(1.0 / std::max(sharers, 1));
        }
        for (int entry = 0; entry < count(rows); ++entry) {
            z_.push_back(iterate_.images[entry] - shares_[rows[entry]] * mismatch_[rows[entry]]);
            w_.push_back(z_[entry] + iterate_.multipliers[rows[entry]] / iterate_.rho);
        }
    }
    u_.resize(w_.size());
}

void FixedPointMethod::evaluate() {
    if (stages_.size() == 2) {
        evaluateGroups();
    } else {
        evaluateShared();
    }
}

void FixedPointMethod::evaluateGroups() {
    const std::vector<double>& c = problem_.rightHandSide();
    const auto forEntries = [this](int block, auto visit) {
        int entry = problem_.firstEntry(block);
        for (const int row : problem_.rows(block)) {
            visit(entry++, row);
        }
    };
    stages_[0].run(
        iterate_.images,
        [&](int block) {
            forEntries(block, [&](int entry, int row) { targets_[entry] = w_[row]; });
            minimise(block, iterate_.rho);
        },
        [&](int block) { forEntries(block, [&](int entry, int row) { u_[row] = iterate_.images[entry]; }); });
    stages_[1].run(
        iterate_.images,
        [this, &c, forEntries](int block) {
            forEntries(block, [&](int entry, int row) { targets_[entry] = c[row] + w_[row] - 2 * u_[row]; });
            minimise(block, iterate_.rho);
        },
        [this, &c, forEntries](int block) {
            forEntries(block, [&](int entry, int row) { z_[row] = c[row] - iterate_.images[entry]; });
        });
}

void FixedPointMethod::evaluateShared() {
    const std::vector<int>& rows = problem_.entryRows();
    targets_ = w_;
    stages_[0].run(iterate_.images, [this](int block) { minimise(block, iterate_.rho); });
    u_ = iterate_.images;
    const std::vector<double>& c = problem_.rightHandSide();
    std::transform(c.begin(), c.end(), mismatch_.begin(), std::negate<>());
    for (int entry = 0; entry < count(rows); ++entry) {
        z_[entry] = 2 * u_[entry] - w_[entry];
        mismatch_[rows[entry]] += z_[entry];
    }
    for (int entry = 0; entry < count(rows); ++entry) {
        z_[entry] -= shares_[rows[entry]] * mismatch_[rows[entry]];
    }
}

void FixedPointMethod::publish() {
    const std::vector<int>& rows = problem_.entryRows();
    const double rho = iterate_.rho;
    std::vector<double>& multipliers = iterate_.multipliers;
    if (stages_.size() == 2) {
        for (int row = 0; row < count(w_); ++row) {
            multipliers[row] = rho * (w_[row] - u_[row]);
            mismatch_[row] = u_[row] - z_[row];
        }
        for (int group = 0; group < 2; ++group) {
            for (const int block : stages_[group].blocks()) {
                for (int entry = problem_.firstEntry(block); entry < problem_.firstEntry(block + 1); ++entry) {
                    pulls_[entry] = multipliers[rows[entry]] - group * rho * mismatch_[rows[entry]];
                }
            }
        }
        return;
    }
    std::fill(multipliers.begin(), multipliers.end(), 0.0);
    for (int entry = 0; entry < count(rows); ++entry) {
        pulls_[entry] = rho * (w_[entry] - u_[entry]);
        multipliers[rows[entry]] += shares_[rows[entry]] * pulls_[entry];
    }
    sumMismatch();
}

}  // namespace gridsplit::admm
