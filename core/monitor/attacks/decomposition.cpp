// Low-rank and sparse separation of grid readings (Liu, Esmalifalak, Ding, Emesih and Han, 2014), with the sparse part
// split between the state and the injections.
#include "core/monitor/attacks/decomposition.h"

#include <algorithm>
#include <cmath>
#include <memory>

#include "core/admm/solver.h"

namespace gridsplit::monitoring {
namespace {

// In sigmas, on columns of length 1.
constexpr double kFalseStateWeight = 2.5;
constexpr double kEventWeight = 3;
constexpr double kSettledSigmas = 0.5;
constexpr int kMostIterations = 200;

double shrunk(double value, double by) {
    return value - std::clamp(value, -by, by);
}

Eigen::Map<const Eigen::VectorXd> vectorOf(std::span<const double> values) {
    return {values.data(), static_cast<Eigen::Index>(values.size())};
}

/// a is free, so its image is a projection.
class DriftBlock : public admm::Block {
public:
    explicit DriftBlock(const Eigen::MatrixXd& basis) : basis_(basis) {}

    void minimise(std::span<const double> target, double /*rho*/, std::span<double> image) override {
        const Eigen::VectorXd weights = basis_.transpose().lazyProduct(vectorOf(target));
        Eigen::Map<Eigen::VectorXd>(image.data(), basis_.rows()) = basis_.lazyProduct(weights);
    }

private:
    const Eigen::MatrixXd& basis_;
};

/// e + noise, whose least cost is Huber's function.
class EventBlock : public admm::Block {
public:
    void minimise(std::span<const double> target, double rho, std::span<double> image) override {
        std::ranges::transform(target, image.begin(), [rho](double wanted) {
            return wanted - std::clamp(wanted / (1 + rho), -kEventWeight / rho, kEventWeight / rho);
        });
    }
};

/// A lasso, by coordinate descent from the last c.
class FalseStateBlock : public admm::Block {
public:
    /// `rows` are those of all the signatures, in order.
    FalseStateBlock(std::span<const Signature> signatures, const std::vector<int>& rows) {
        for (const Signature& signature : signatures) {
            std::vector<int> places;
            places.reserve(signature.rows.size());
            for (const int row : signature.rows) {
                places.push_back(static_cast<int>(std::ranges::lower_bound(rows, row) - rows.begin()));
            }
            for (const int side : {0, 1}) {
                columns_.push_back({signature.bus, places, signature.columns.col(side).normalized()});
            }
        }
    }

    void minimise(std::span<const double> target, double rho, std::span<double> image) override {
        constexpr int kMostSweeps = 20;
        constexpr double kSettledMove = 1e-2;
        std::ranges::fill(image, 0.0);
        for (const Column& column : columns_) {
            column.addTo(image, column.weight);
        }
        double largestMove = kInfinity;
        for (int sweep = 0; sweep < kMostSweeps && largestMove > kSettledMove; ++sweep) {
            largestMove = 0;
            for (Column& column : columns_) {
                double pull = column.weight;
                for (int entry = 0; entry < count(column.places); ++entry) {
                    pull += column.values[entry] * (target[column.places[entry]] - image[column.places[entry]]);
                }
                const double move = shrunk(pull, kFalseStateWeight / rho) - column.weight;
                column.weight += move;
                column.addTo(image, move);
                largestMove = std::max(largestMove, std::abs(move));
            }
        }
    }

    std::vector<int> falseBuses() const {
        std::vector<int> buses;
        for (const Column& column : columns_) {
            if (std::abs(column.weight) > kSettledSigmas && (buses.empty() || buses.back() != column.bus)) {
                buses.push_back(column.bus);
            }
        }
        return buses;
    }

private:
    struct Column {
        int bus = 0;
        std::vector<int> places;
        Eigen::VectorXd values;
        double weight = 0;

        void addTo(std::span<double> image, double amount) const {
            for (int entry = 0; amount != 0 && entry < count(places); ++entry) {
                image[places[entry]] += amount * values[entry];
            }
        }
    };

    std::vector<Column> columns_;
};

}  // namespace

Decomposition decompose(const Eigen::VectorXd& change, const Eigen::MatrixXd& drift,
                        std::span<const Signature> signatures) {
    admm::Problem problem;
    std::vector<int> all;
    for (const double value : change) {
        all.push_back(problem.addRows(1, value));
    }
    std::vector<int> touched;
    for (const Signature& signature : signatures) {
        touched.insert(touched.end(), signature.rows.begin(), signature.rows.end());
    }
    std::ranges::sort(touched);
    touched.erase(std::unique(touched.begin(), touched.end()), touched.end());

    auto falseState = std::make_unique<FalseStateBlock>(signatures, touched);
    const FalseStateBlock& found = *falseState;
    const int driftBlock = problem.addBlock(std::make_unique<DriftBlock>(drift), all);
    problem.addBlock(std::move(falseState), touched);
    problem.addBlock(std::make_unique<EventBlock>(), all);

    admm::ConvergenceTest convergence({}, {}, 1, kMostIterations);
    admm::Solver solver(problem, {}, convergence,
                        {.acceleration = admm::Tuning::Acceleration::Anderson, .checkInterval = 4});
    solver.run([](const admm::Iterate&, const admm::Residuals& residuals) {
        return std::max(residuals.primal, residuals.dual) < kSettledSigmas;
    });
    return {vectorOf(problem.part(solver.iterate().images, driftBlock)), found.falseBuses(), convergence.iterations()};
}

}  // namespace gridsplit::monitoring
