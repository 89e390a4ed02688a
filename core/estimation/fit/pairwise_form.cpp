// Multi-area estimation by N-block ADMM, with a coupling row for each state that two areas share (Kekatos and
// Giannakis, 2013).
#include <Eigen/Cholesky>
#include <Eigen/Core>
#include <algorithm>
#include <map>

#include "core/admm/solver.h"
#include "core/estimation/fit/agreement.h"

namespace gridsplit::estimation {
namespace {

using Matrix = Eigen::MatrixXd;
using Vector = Eigen::VectorXd;

/// The rows are scaled by what all areas know together, of which each side of a pair knows a part.
constexpr double kDefaultRho = 0.25;

class AreaBlock : public admm::Block {
public:
    AreaBlock(const std::vector<double>& packedRoot, const std::vector<double>& rightSide, Matrix coupling,
              std::vector<double>& x)
        : coupling_(std::move(coupling)), normal_(coupling_.transpose() * coupling_), normalFactor_(normal_), x_(x) {
        const int size = count(rightSide);
        Matrix upper = Matrix::Zero(size, size);
        for (int row = 0; row < size; ++row) {
            std::copy_n(packedRow(packedRoot, row), row + 1, &upper(0, row));
        }
        gain_ = upper.transpose() * upper;
        pull_ = upper.transpose() * Eigen::Map<const Vector>(rightSide.data(), size);
        x_.resize(size);
    }

    // (LLᵀ + ρAᵀA)x = L·b + ρAᵀ·target
    void minimise(std::span<const double> target, double rho, std::span<double> image) override {
        if (rho != factoredRho_) {
            penalised_.compute(gain_ + rho * normal_);
            factoredRho_ = rho;
        }
        const Vector x = penalised_.solve(pull_ + rho * gather(target));
        std::copy_n(x.data(), x.size(), x_.begin());
        scatter(x, image);
    }

    void projectOntoRange(std::span<double> v) const override { scatter(normalFactor_.solve(gather(v)), v); }

    double work(int rows) const override { return 3.0 * rows * count(x_); }

private:
    Vector gather(std::span<const double> v) const {
        return coupling_.transpose() * Eigen::Map<const Vector>(v.data(), count(v));
    }
    void scatter(const Vector& x, std::span<double> v) const { Eigen::Map<Vector>(v.data(), count(v)) = coupling_ * x; }

    Matrix coupling_;
    Matrix normal_;
    Eigen::LDLT<Matrix> normalFactor_;
    Matrix gain_;
    Vector pull_;
    Eigen::LDLT<Matrix> penalised_;
    double factoredRho_ = 0;
    std::vector<double>& x_;
};

/// The buses that one area holds and another depends on, in either direction.
struct Tie {
    std::vector<int> buses;
    int firstRow = 0;
};

using Ties = std::map<std::pair<int, int>, Tie>;

Ties tiesOf(const Plan& plan, admm::Problem& problem) {
    Ties ties;
    for (int area = 0; area < count(plan.areas); ++area) {
        for (const int bus : plan.areas[area].shared) {
            if (plan.holders[bus] != area) {
                ties[std::minmax(area, plan.holders[bus])].buses.push_back(bus);
            }
        }
    }
    for (auto& [areas, tie] : ties) {
        tie.firstRow = problem.addRows(2 * count(tie.buses));
    }
    return ties;
}

/// The inverse root of the buses' covariance, so that a row's residual counts standard deviations.
Matrix scaleOf(const Tie& tie, const Boundary& boundary) {
    const int buses = count(tie.buses);
    const std::vector<Tile> tiles = boundary.covariance(tie.buses);
    Matrix covariance = Matrix::Zero(2 * buses, 2 * buses);
    auto tile = tiles.begin();
    for (int column = 0; column < buses; ++column) {
        for (int row = column; row < buses; ++row, ++tile) {
            covariance.block<2, 2>(2 * row, 2 * column) << tile->left.angle, tile->right.angle, tile->left.logMagnitude,
                tile->right.logMagnitude;
        }
    }
    covariance.diagonal() *= 1 + 1e-12;
    Matrix scale = Matrix::Identity(2 * buses, 2 * buses);
    Eigen::LLT<Matrix>(covariance).matrixL().solveInPlace(scale);
    return scale;
}

int placeOf(int bus, const std::vector<int>& shared) {
    return static_cast<int>(std::ranges::lower_bound(shared, bus) - shared.begin());
}

Matrix couplingOf(int area, int rows, const Ties& ties, const Boundary& boundary) {
    const std::vector<int>& shared = boundary.plan().areas[area].shared;
    Matrix coupling = Matrix::Zero(rows, 2 * count(shared));
    Eigen::Index first = 0;
    for (const auto& [areas, tie] : ties) {
        if (areas.first == area || areas.second == area) {
            const Matrix scale = scaleOf(tie, boundary) * (areas.first == area ? 1.0 : -1.0);
            for (int bus = 0; bus < count(tie.buses); ++bus) {
                coupling.block(first, 2 * placeOf(tie.buses[bus], shared), scale.rows(), 2) =
                    scale.middleCols(2 * bus, 2);
            }
            first += scale.rows();
        }
    }
    return coupling;
}

}  // namespace

Agreement agreeInPairs(Boundary& boundary, const ByArea& rightSides, admm::ConvergenceTest& convergence,
                       double tolerance) {
    Cluster& cluster = convergence.cluster();
    const Plan& plan = boundary.plan();
    boundary.invert();
    admm::Problem problem;
    const Ties ties = tiesOf(plan, problem);
    std::vector<std::vector<int>> rows(rightSides.size());
    for (const auto& [areas, tie] : ties) {
        for (int row = tie.firstRow; row < tie.firstRow + 2 * count(tie.buses); ++row) {
            rows[areas.first].push_back(row);
            rows[areas.second].push_back(row);
        }
    }
    ByArea steps(rightSides.size());
    for (int area = 0; area < count(rightSides); ++area) {
        if (!rows[area].empty()) {
            std::unique_ptr<admm::Block> block;
            if (cluster.owns(area)) {
                block = std::make_unique<AreaBlock>(boundary.root(area), rightSides[area],
                                                    couplingOf(area, count(rows[area]), ties, boundary), steps[area]);
            }
            problem.addBlock(std::move(block), rows[area], cluster.ownerOf(area));
        }
    }

    admm::Solver solver(problem, {.rho = convergence.options().rho.value_or(kDefaultRho)}, convergence);
    Agreement agreement{solver.run(
        [&](const admm::Iterate&, const admm::Residuals& residuals) { return residuals.within(tolerance); })};
    shareOwned(cluster, steps);
    for (int bus = 0; bus < count(plan.boundary); ++bus) {
        const int holder = plan.holders[bus];
        const int place = placeOf(bus, plan.areas[holder].shared);
        agreement.step.push_back({steps[holder][2 * place], steps[holder][2 * place + 1]});
    }
    return agreement;
}

}  // namespace gridsplit::estimation
