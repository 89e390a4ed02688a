#include "core/monitor/attacks/injection_history.h"

#include <algorithm>
#include <cmath>
#include <vector>

#include "core/base/median.h"

namespace gridsplit::monitoring {
namespace {

constexpr int kFirstOlder = 3;
constexpr int kRecent = 7;
/// A change counts for at most this many of its usual size, in the drift and in what is learnt.
constexpr double kClip = 4;
/// Before anything is learnt, a row is taken to move by its meters' noise and by this share of its size.
constexpr double kFirstShare = 0.004;
constexpr int kWeightOfGuess = 3;
constexpr double kLeastShareOfNoise = 0.35;
constexpr double kMedianOfNormal = 0.6745;

/// Gram–Schmidt. A column that adds nothing becomes 0.
template <class Matrix>
void orthonormalise(Matrix& columns) {
    for (Eigen::Index column = 0; column < columns.cols(); ++column) {
        const auto before = columns.col(column).norm();
        for (Eigen::Index earlier = 0; earlier < column; ++earlier) {
            columns.col(column) -= columns.col(earlier).dot(columns.col(column)) * columns.col(earlier);
        }
        const auto length = columns.col(column).norm();
        columns.col(column) *= length > 1e-4F * before ? 1 / length : 0;
    }
}

Eigen::VectorXd knownPartOf(const Eigen::VectorXd& values) {
    return values.array().isFinite().select(values, 0.0);
}

}  // namespace

Eigen::VectorXd ScaledChange::of(const Injections& now) const {
    return knownPartOf((now - reference).cwiseProduct(perMw));
}

Eigen::VectorXd ScaledChange::withoutDrift(const Eigen::VectorXd& change) const {
    constexpr int kPasses = 6;
    Eigen::VectorXd rest = change;
    for (int pass = 0; pass < kPasses; ++pass) {
        // A drift of many sigmas must not be clipped, so the bound follows the bulk of the rows.
        const double bound = kClip * std::max(1.0, rest.cwiseAbs().mean());
        const Eigen::VectorXd weights = drift.transpose().lazyProduct(rest.cwiseMax(-bound).cwiseMin(bound).eval());
        rest -= drift.lazyProduct(weights);
        if (weights.norm() < 1) {
            break;
        }
    }
    return rest;
}

InjectionHistory::InjectionHistory(const Injections& first, const Eigen::VectorXd& noise)
    : recent_(kRecent, first),
      leastVariance_((kLeastShareOfNoise * noise).cwiseAbs2()),
      window_(Eigen::MatrixXf::Zero(first.size(), kWindow)),
      components_(Eigen::MatrixXf::Zero(first.size(), kRank)) {
    const Eigen::VectorXd walk = (kFirstShare * knownPartOf(first)).cwiseAbs2();
    variances_ = {2 * noise.cwiseAbs2() + walk, 2 * noise.cwiseAbs2() + (kRecent - 2) * walk};
}

Injections InjectionHistory::referenceFor(Since since) const {
    if (since == Since::LastScan) {
        return recent_.front();
    }
    Injections sum = recent_[kFirstOlder];
    for (int age = kFirstOlder + 1; age < kRecent; ++age) {
        sum += recent_[age];
    }
    return sum / (kRecent - kFirstOlder);
}

ScaledChange InjectionHistory::changeSince(Since since, const Injections& now) const {
    ScaledChange change{referenceFor(since)};
    const Eigen::VectorXd& variances = variances_[static_cast<int>(since)];
    change.perMw = (now - change.reference)
                       .array()
                       .isFinite()
                       .select(variances.cwiseMax(leastVariance_).cwiseSqrt().cwiseInverse(), 0.0);

    // Besides what was seen to move together: all load in proportion, and all generation.
    change.drift = Eigen::MatrixXd::Zero(now.size(), kRank + 2);
    change.drift.rightCols(kRank) = components_.cast<double>();
    const Eigen::VectorXd size = knownPartOf(change.reference);
    for (Eigen::Index row = 0; row < size.size(); row += 2) {
        if (size[row] < 0) {
            change.drift.col(0).segment<2>(row) = size.segment<2>(row);
        } else {
            change.drift(row, 1) = size[row];
        }
    }
    change.drift.array().colwise() *= change.perMw.array();
    orthonormalise(change.drift);

    // After a gap in the scans, everything has moved further than usual.
    const Eigen::VectorXd rest = change.withoutDrift(change.of(now));
    std::vector<double> moves;
    for (Eigen::Index row = 0; row < rest.size(); ++row) {
        if (change.perMw[row] > 0 && variances[row] > 2 * leastVariance_[row]) {
            moves.push_back(std::abs(rest[row]));
        }
    }
    constexpr size_t kLeastForAMedian = 20;
    change.perMw /= moves.size() < kLeastForAMedian ? 1 : std::max(1.0, median(moves) / kMedianOfNormal);
    return change;
}

void InjectionHistory::settle(std::span<const int> rows, const Injections& now) {
    for (Injections& earlier : recent_) {
        for (const int row : rows) {
            earlier[row] = now[row];
        }
    }
}

void InjectionHistory::learn(Since since, const ScaledChange& scale, const Injections& now) {
    const Eigen::VectorXd change = scale.of(now);
    const Eigen::VectorXd rest = scale.withoutDrift(change);
    const double bound = hasLearnt() ? kClip : 5 * kClip;
    const Eigen::VectorXd usual = (scale.perMw.array() > 0).select(scale.perMw.cwiseInverse(), 0.0);
    const Eigen::VectorXd clipped = rest.cwiseMax(-bound).cwiseMin(bound);
    Eigen::VectorXd& variances = variances_[static_cast<int>(since)];
    const double weight = 1.0 / std::min(changes_ + 1 + kWeightOfGuess, kWindow);
    variances +=
        weight * (scale.perMw.array() > 0).select(clipped.cwiseProduct(usual).cwiseAbs2() - variances, 0.0).matrix();
    if (since != Since::LastScan) {
        return;
    }
    // One step of subspace iteration on the window's scaled covariance.
    const Eigen::VectorXf ordinary = (change - rest + clipped).cwiseProduct(usual).cast<float>();
    window_.col(changes_ % kWindow) = ordinary;
    if (const int column = changes_ % kRank; components_.col(column).isZero()) {
        components_.col(column) = ordinary;
    }
    const Eigen::ArrayXf perMw = variances.cwiseMax(leastVariance_).cwiseSqrt().cwiseInverse().cast<float>();
    for (int column = 0; column < kRank; ++column) {
        const Eigen::VectorXf weighted = components_.col(column).array() * perMw.square();
        const Eigen::VectorXf scores = window_.transpose() * weighted;
        components_.col(column) = (window_ * scores).array() * perMw;
    }
    orthonormalise(components_);
    components_.array().colwise() /= perMw;
}

void InjectionHistory::add(const Injections& now) {
    recent_.pop_back();
    recent_.push_front(now);
    ++changes_;
}

}  // namespace gridsplit::monitoring
