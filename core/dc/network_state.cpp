// A network state as ADMM blocks in graph form: a projection onto y = Bx beside a soft threshold on y (Parikh and
// Boyd, "Block Splitting for Distributed Optimization").

#include "core/dc/network_state.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "core/kernels/matrix.h"

namespace gridsplit::dc {
namespace {

/// A row shorter than this is rounding, as on a spur that feeds only load.
constexpr double kLeastRowLength = 1e-9;

/// price·excess(y) for each row, whose proximal step is a soft threshold.
class LimitBlock : public admm::Block {
public:
    struct Limit {
        Window window;
        double price;
    };

    explicit LimitBlock(std::vector<Limit> limits) : limits_(std::move(limits)) {}

    void minimise(std::span<const double> target, double rho, std::span<double> image) override {
        for (int row = 0; row < count(limits_); ++row) {
            const auto& [window, price] = limits_[row];
            const double over = target[row] - std::clamp(target[row], window.lower, window.upper);
            image[row] = target[row] - std::clamp(over, -price / rho, price / rho);
        }
    }

private:
    std::vector<Limit> limits_;
};

/// B: the limits' rows over the scaled injectors, free of any part along the balance, and of length 1.
class ScaledRows {
public:
    /// `products`, if given, stand in for the dense rows. `gains` are one over each row's length before scaling.
    ScaledRows(const Balance& balance, kernels::Matrix dense, RowProducts products, std::vector<double> gains)
        : balance_(balance),
          dense_(products.flows ? kernels::Matrix() : std::move(dense)),
          products_(std::move(products)),
          gains_(std::move(gains)) {}

    /// y ← Bx, for a balanced x
    void multiply(std::span<const double> x, std::span<double> y) const {
        if (!products_.flows) {
            dense_.multiply(x, y);
            return;
        }
        std::ranges::transform(products_.flows(times(x, balance_.scales())), gains_, y.begin(), std::multiplies{});
    }

    /// x ← x + Bᵀy
    void addTransposed(std::span<const double> y, std::span<double> x) const {
        if (!products_.flows) {
            dense_.addTransposed(y, x);
            return;
        }
        std::vector<double> sum = times(products_.charges(times(y, gains_)), balance_.scales());
        balance_.removeFrom(sum);
        kernels::addScaled(1, sum, x);
    }

private:
    static std::vector<double> times(std::span<const double> values, std::span<const double> factors) {
        std::vector<double> products(values.size());
        std::ranges::transform(values, factors, products.begin(), std::multiplies{});
        return products;
    }

    const Balance& balance_;
    kernels::Matrix dense_;
    RowProducts products_;
    std::vector<double> gains_;
};

/// Projects (x, y) onto {x balanced, y = Bx}:
///     t = (I + BBᵀ)⁻¹(y − Bx),  x ← x + Bᵀt,  y ← y − t,    or with fewer columns    x ← (I + BᵀB)⁻¹(x + Bᵀy).
/// A = −I, and the projection is linear but for `centre`, so it works on the negated values throughout.
class NetworkBlock : public admm::Block {
public:
    NetworkBlock(const Balance& balance, std::vector<double> centre, std::vector<double> linearCost,
                 kernels::Matrix inverse, ScaledRows rows)
        : balance_(balance),
          centre_(std::move(centre)),
          linearCost_(std::move(linearCost)),
          inverse_(std::move(inverse)),
          b_(std::move(rows)),
          scratch_(inverse_.rows()) {}

    static kernels::Matrix inverseFor(const kernels::Matrix& b) {
        return b.rows() <= b.columns() ? b.inverseOfGramPlusIdentity() : b.transposed().inverseOfGramPlusIdentity();
    }

    void minimise(std::span<const double> target, double rho, std::span<double> image) override {
        const std::span<double> x = image.first(balance_.size());
        const std::span<double> y = image.subspan(x.size());
        const std::span<const double> targetY = target.subspan(x.size());
        std::copy_n(target.begin(), x.size(), x.begin());
        if (!linearCost_.empty()) {
            kernels::addScaled(1 / rho, linearCost_, x);
        }
        balance_.removeFrom(x);
        if (y.size() <= x.size()) {
            b_.multiply(x, scratch_);
            std::transform(targetY.begin(), targetY.end(), scratch_.begin(), scratch_.begin(), std::minus<>());
            inverse_.multiply(scratch_, y);
            b_.addTransposed(y, x);
            std::transform(targetY.begin(), targetY.end(), y.begin(), y.begin(), std::minus<>());
        } else {
            std::copy(x.begin(), x.end(), scratch_.begin());
            b_.addTransposed(targetY, scratch_);
            inverse_.multiply(scratch_, x);
            b_.multiply(x, y);
        }
        kernels::addScaled(-1, centre_, x);
    }

    double work(int rows) const override { return 10.0 * rows + 1.0 * (rows - balance_.size()) * balance_.size(); }

private:
    const Balance& balance_;
    std::vector<double> centre_;
    std::vector<double> linearCost_;
    kernels::Matrix inverse_;
    ScaledRows b_;
    std::vector<double> scratch_;
};

}  // namespace

double leastNetPenalty(const Window& window, double multiplier) {
    return multiplier == 0 ? 0 : -multiplier * (multiplier > 0 ? window.upper : window.lower);
}

NetworkState::NetworkState(admm::Problem& problem, const Balance& balance, std::span<const double> demand,
                           std::vector<FlowLimit> limits, double penalty)
    : balance_(&balance),
      limits_(std::move(limits)),
      penalty_(penalty),
      centre_(balance.shortestSolution(demand)),
      firstRow_(problem.addRows(balance.size() + count(limits_))) {
    std::vector<double> centreMw(balance.size());
    std::transform(centre_.begin(), centre_.end(), balance.scales().begin(), centreMw.begin(), std::multiplies<>());
    std::vector<double> row(balance.size());
    for (int limit = 0; limit < count(limits_); ++limit) {
        balancedRow(limit, row);
        const double length = std::sqrt(kernels::dot(row, row));
        scalings_.push_back({limits_[limit].idleMw + kernels::dot(limits_[limit].row, centreMw),
                             length > kLeastRowLength ? length : 0});
    }
}

void NetworkState::balancedRow(int limit, std::span<double> row) const {
    const std::vector<double>& scales = balance_->scales();
    std::transform(scales.begin(), scales.end(), limits_[limit].row.begin(), row.begin(), std::multiplies<>());
    balance_->removeFrom(row);
}

std::vector<int> NetworkState::rowsFrom(int first) const {
    std::vector<int> rows(balance_->size() + count(limits_) - first);
    std::iota(rows.begin(), rows.end(), firstRow_ + first);
    return rows;
}

void NetworkState::setLinearCost(std::span<const double> perMw) {
    linearCost_.resize(perMw.size());
    std::transform(perMw.begin(), perMw.end(), balance_->scales().begin(), linearCost_.begin(), std::multiplies<>());
}

void NetworkState::addLimitBlock(admm::Problem& problem) {
    std::vector<LimitBlock::Limit> scaled(limits_.size());
    for (int limit = 0; limit < count(limits_); ++limit) {
        if (const auto [centre, unit] = scalings_[limit]; unit > 0) {
            const Window& window = limits_[limit].window;
            scaled[limit] = {{(window.lower - centre) / unit, (window.upper - centre) / unit}, penalty_ * unit};
        }
    }
    limitBlock_ = problem.addBlock(std::make_unique<LimitBlock>(std::move(scaled)), rowsFrom(balance_->size()));
}

void NetworkState::addNetworkBlock(admm::Problem& problem, int owner, int rank) {
    std::unique_ptr<admm::Block> block;
    if (owner == rank || owner == admm::Problem::kEveryRank) {
        kernels::Matrix rows(count(limits_), balance_->size());
        std::vector<double> gains(limits_.size(), 0);
        for (int limit = 0; limit < count(limits_); ++limit) {
            if (const double unit = scalings_[limit].mwPerUnit; unit > 0) {
                const std::span<double> row = rows.row(limit);
                gains[limit] = 1 / unit;
                balancedRow(limit, row);
                std::transform(row.begin(), row.end(), row.begin(), [&](double cell) { return cell / unit; });
            }
        }
        kernels::Matrix inverse = NetworkBlock::inverseFor(rows);
        block = std::make_unique<NetworkBlock>(*balance_, centre_, linearCost_, std::move(inverse),
                                               ScaledRows(*balance_, std::move(rows), products_, std::move(gains)));
    }
    networkBlock_ = problem.addBlock(std::move(block), rowsFrom(0), owner);
}

void NetworkState::start(admm::Iterate& iterate, const admm::Problem& problem, std::span<const double> mw,
                         std::span<const double> injectorPrices, std::span<const double> limitMultipliers) const {
    const std::span<double> network = problem.part(iterate.images, networkBlock_);
    const std::span<double> limitImages = problem.part(iterate.images, limitBlock_);
    const int injectors = balance_->size();
    for (int injector = 0; injector < injectors; ++injector) {
        network[injector] = -mw[injector] / balance_->scales()[injector];
        iterate.multipliers[firstRow_ + injector] = injectorPrices[injector] * balance_->scales()[injector];
    }
    for (int limit = 0; limit < count(limits_); ++limit) {
        const auto [centre, unit] = scalings_[limit];
        const double flow = limits_[limit].idleMw + kernels::dot(limits_[limit].row, mw);
        limitImages[limit] = unit > 0 ? (flow - centre) / unit : 0;
        network[injectors + limit] = -limitImages[limit];
        iterate.multipliers[firstRow_ + injectors + limit] = limitMultipliers[limit] * unit;
    }
}

std::vector<double> NetworkState::limitMultipliers(const admm::Iterate& iterate) const {
    std::vector<double> multipliers(limits_.size());
    for (int limit = 0; limit < count(limits_); ++limit) {
        const auto [centre, unit] = scalings_[limit];
        const Window& window = limits_[limit].window;
        if (unit > 0) {
            multipliers[limit] =
                std::clamp(iterate.multipliers[firstRow_ + balance_->size() + limit] / unit,
                           std::isinf(window.lower) ? 0 : -penalty_, std::isinf(window.upper) ? 0 : penalty_);
        } else if (window.excess(centre) > 0) {
            multipliers[limit] = centre > window.upper ? penalty_ : -penalty_;
        }
    }
    return multipliers;
}

std::vector<double> NetworkState::injectorPrices(const admm::Iterate& iterate) const {
    std::vector<double> prices(balance_->size());
    for (int injector = 0; injector < count(prices); ++injector) {
        prices[injector] = iterate.multipliers[firstRow_ + injector] / balance_->scales()[injector];
    }
    return prices;
}

}  // namespace gridsplit::dc
