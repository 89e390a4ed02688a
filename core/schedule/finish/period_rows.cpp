// One period's balance and held limits as equations in PTDF form, for the Newton steps in the prices.

#include "core/schedule/finish/period_rows.h"

#include <algorithm>
#include <cmath>

namespace gridsplit::scheduling {
namespace {

/// A row shorter than this is little but rounding, as on a spur that feeds only load.
constexpr double kLeastSquaredLength = 1e-16;
/// Islands that only DC lines serve can have rows that depend on each other.
constexpr double kRidge = 1e-9;

}  // namespace

Eigen::MatrixXd weightedGram(const kernels::Matrix& rows, std::span<const double> weights) {
    Eigen::MatrixXd gram = Eigen::MatrixXd::Zero(rows.rows(), rows.rows());
    std::vector<double> weighted(weights.size());
    for (int i = 0; i < rows.rows(); ++i) {
        std::ranges::transform(rows.row(i), weights, weighted.begin(), std::multiplies{});
        for (int j = i; j < rows.rows(); ++j) {
            gram(j, i) = kernels::dot(weighted, rows.row(j));
        }
    }
    return gram;
}

PeriodRows::PeriodRows(const Day& day, int period, const std::vector<const Limit*>& held) : day_(&day) {
    const auto movable = std::span(day.devices).first(day.movableCount());
    for (int island = 0; island < day.islands.size(); ++island) {
        if (std::ranges::any_of(movable, [&](const auto& device) { return day.shareIn(*device, island) != 0; })) {
            islands_.push_back(island);
        }
    }
    sortLimits(period, held);
    a_ = kernels::Matrix(count(islands_) + count(limits_), day.movableCount());
    demands_.resize(size());
    const std::vector<double> idle = day.model.islandTotals(day.idle[period]);
    int row = 0;
    for (const int island : islands_) {
        demands_[row] = -idle[island];
        std::ranges::transform(movable, a_.row(row++).begin(),
                               [&](const auto& device) { return day.shareIn(*device, island); });
    }
    for (const auto& [limit, squaredLength] : limits_) {
        demands_[row] = day.idleMwOf(*limit, period);
        std::ranges::transform(limit->row(), a_.row(row++).begin(), std::negate{});
    }
    findMetric();
}

void PeriodRows::sortLimits(int period, const std::vector<const Limit*>& held) {
    const dc::Balance& balance = *day_->balance;
    std::vector<double> demand = day_->model.islandTotals(day_->idle[period]);
    std::ranges::transform(demand, demand.begin(), std::negate{});
    const std::vector<double> balanced = balance.shortestSolution(demand);
    std::vector<double> row(balance.size());
    for (const Limit* limit : held) {
        std::ranges::transform(limit->row(), balance.scales(), row.begin(), std::multiplies{});
        const double flow = day_->idleMwOf(*limit, period) + kernels::dot(row, balanced);
        balance.removeFrom(row);
        if (const double squaredLength = kernels::dot(row, row); squaredLength > kLeastSquaredLength) {
            limits_.push_back({limit, squaredLength});
        } else if (const dc::Window& window = limit->window; window.excess(flow) > 0) {
            stuck_.push_back({limit, flow > window.upper ? day_->penalty : -day_->penalty});
        }
    }
}

void PeriodRows::findMetric() {
    std::vector<double> compliances = day_->balance->scales();
    std::ranges::transform(compliances, compliances, compliances.begin(), std::multiplies{});
    Eigen::MatrixXd lower = weightedGram(a_, compliances);
    for (int limit = 0; limit < count(limits_); ++limit) {
        lower.diagonal()[firstLimit() + limit] += limits_[limit].squaredLength;
    }
    lower.diagonal() *= 1 + kRidge;
    metric_ = lower.selfadjointView<Eigen::Lower>();
    metricFactor_.compute(metric_);
}

double PeriodRows::lengthOf(const Eigen::VectorXd& mismatch) const {
    return std::sqrt(std::abs(mismatch.dot(metricFactor_.solve(mismatch))));
}

Eigen::VectorXd PeriodRows::pricesFrom(const PeriodDuals& duals) const {
    Eigen::VectorXd prices(size());
    std::vector<PricedLimit> priced;
    for (const Row& row : limits_) {
        const auto found = std::ranges::find(duals.limits, row.limit, &PricedLimit::limit);
        const double multiplier = found == duals.limits.end() ? 0 : found->multiplier;
        prices[firstLimit() + count(priced)] = multiplier;
        priced.push_back({row.limit, multiplier});
    }
    const PeriodDuals withoutStuck = dualsNearest(*day_, devicePrices(*day_, duals), std::move(priced));
    for (int row = 0; row < count(islands_); ++row) {
        prices[row] = withoutStuck.islandPrices[islands_[row]];
    }
    return prices;
}

PeriodDuals PeriodRows::dualsFrom(std::span<const double> devicePrices, std::span<const double> multipliers) const {
    std::vector<PricedLimit> priced = stuck_;
    for (int limit = 0; limit < count(limits_); ++limit) {
        priced.push_back({limits_[limit].limit, multipliers[limit]});
    }
    return dualsNearest(*day_, {devicePrices.begin(), devicePrices.end()}, std::move(priced));
}

}  // namespace gridsplit::scheduling
