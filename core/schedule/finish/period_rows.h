#pragma once

#include <Eigen/Cholesky>

#include "core/kernels/matrix.h"
#include "core/schedule/bounds.h"

namespace gridsplit::scheduling {

/// One period's equations  A·MW + flows = demands,  over the movable devices: a row for each island that they reach,
/// and then a row for each held limit whose flow they can change. Aᵀ times the rows' prices gives the devices' prices.
class PeriodRows {
public:
    struct Row {
        const Limit* limit = nullptr;
        double squaredLength = 0;  ///< Of the row in ADMM's scaled variables, without its part along the balance.
    };

    PeriodRows(const Day& day, int period, const std::vector<const Limit*>& held);

    int size() const { return a_.rows(); }
    int firstLimit() const { return count(islands_); }
    const std::vector<Row>& limits() const { return limits_; }
    const kernels::Matrix& matrix() const { return a_; }
    const Eigen::VectorXd& demands() const { return demands_; }

    /// The rows' compliance if every device and flow were free, at a stiffness of 1 in scaled variables.
    const Eigen::MatrixXd& metric() const { return metric_; }
    /// The length of the shortest scaled move that mends this mismatch.
    double lengthOf(const Eigen::VectorXd& mismatch) const;

    /// A limit that `duals` prices must be held.
    Eigen::VectorXd pricesFrom(const PeriodDuals& duals) const;
    /// The duals with these multipliers of the limits that come nearest to these prices of the devices.
    PeriodDuals dualsFrom(std::span<const double> devicePrices, std::span<const double> multipliers) const;

private:
    void sortLimits(int period, const std::vector<const Limit*>& held);
    void findMetric();

    const Day* day_;
    std::vector<int> islands_;
    std::vector<Row> limits_;
    std::vector<PricedLimit> stuck_;  ///< Exceeded whatever the devices do.
    kernels::Matrix a_;
    Eigen::VectorXd demands_;
    Eigen::MatrixXd metric_;
    Eigen::LLT<Eigen::MatrixXd> metricFactor_;
};

inline std::span<const double> spanOf(const Eigen::VectorXd& vector) {
    return {vector.data(), static_cast<size_t>(vector.size())};
}

inline std::span<double> spanOf(Eigen::VectorXd& vector) {
    return {vector.data(), static_cast<size_t>(vector.size())};
}

/// The lower half of  rows·diag(weights)·rowsᵀ.
Eigen::MatrixXd weightedGram(const kernels::Matrix& rows, std::span<const double> weights);

}  // namespace gridsplit::scheduling
