#pragma once

#include <Eigen/Core>
#include <array>
#include <deque>
#include <optional>
#include <span>

namespace gridsplit::monitoring {

/// Each bus's MW and Mvar in turn. Unknown where the estimate does not see them.
using Injections = Eigen::VectorXd;

/// The change of the injections since earlier scans, each row in units of its own usual change.
struct ScaledChange {
    Injections reference;
    Eigen::VectorXd perMw;  ///< 0 for a row that is unknown in either.
    Eigen::MatrixXd drift;  ///< Orthonormal columns: the ways in which load usually moves.

    Eigen::VectorXd of(const Injections& now) const;
    /// The part of a change that is no drift, found so that a few large rows do not sway it.
    Eigen::VectorXd withoutDrift(const Eigen::VectorXd& change) const;
};

/// What the scans so far say of how the injections move.
class InjectionHistory {
public:
    /// The last scan shows a step, and the mean of four older ones an attack that creeps.
    enum class Since { LastScan, OlderScans };
    static constexpr int kLearningScans = 10;

    /// `noise` is the meters' sigma in each row.
    InjectionHistory(const Injections& first, const Eigen::VectorXd& noise);

    bool hasLearnt() const { return changes_ >= kLearningScans - 1; }
    ScaledChange changeSince(Since since, const Injections& now) const;

    /// Makes the earlier scans agree with `now` in these rows, so that what has happened there is no longer a change.
    void settle(std::span<const int> rows, const Injections& now);
    /// Learns from the changes to a scan that is free of attacks.
    void learn(Since since, const ScaledChange& scale, const Injections& now);
    void add(const Injections& now);

private:
    static constexpr int kRank = 3;
    static constexpr int kWindow = 60;

    Injections referenceFor(Since since) const;

    std::deque<Injections> recent_;  ///< The newest first.
    Eigen::VectorXd leastVariance_;
    std::array<Eigen::VectorXd, 2> variances_;  ///< Of the change that is no drift, for each Since.
    Eigen::MatrixXf window_;                    ///< The latest changes from scan to scan, as a ring of columns.
    Eigen::MatrixXf components_;                ///< Their leading directions, in MW.
    int changes_ = 0;
};

}  // namespace gridsplit::monitoring
