// Two-block consensus ADMM (Boyd, Parikh, Chu, Peleato and Eckstein, 2011), with each area's condensed gain matrix as
// its penalty.
#include <numeric>

#include "core/admm/solver.h"
#include "core/estimation/fit/agreement.h"

namespace gridsplit::estimation {
namespace {

/// In its image y = Lᵀx an area's cost is ½‖y − b‖².
class AreaBlock : public admm::Block {
public:
    explicit AreaBlock(const std::vector<double>& rightSide) : rightSide_(rightSide) {}

    void minimise(std::span<const double> target, double rho, std::span<double> image) override {
        for (int row = 0; row < count(rightSide_); ++row) {
            image[row] = (rightSide_[row] + rho * target[row]) / (1 + rho);
        }
    }

private:
    const std::vector<double>& rightSide_;
};

/// No cost, and the image −Lₖᵀz on each area's rows: z = −(ΣWₖ)⁻¹ Σ Lₖ·targetₖ.
class ConsensusBlock : public admm::Block {
public:
    ConsensusBlock(const Boundary& boundary, std::vector<Pair>& z) : boundary_(boundary), z_(z) {}

    void minimise(std::span<const double> target, double /*rho*/, std::span<double> image) override {
        z_.assign(boundary_.plan().boundary.size(), {});
        forEachRow([&](double& unknown, std::span<const double> row, int first) {
            unknown -= std::inner_product(row.begin(), row.end(), target.begin() + first, 0.0);
        });
        boundary_.solve(z_);
        std::fill(image.begin(), image.end(), 0.0);
        forEachRow([&](double unknown, std::span<const double> row, int first) {
            for (int column = 0; column < count(row); ++column) {
                image[first + column] -= unknown * row[column];
            }
        });
    }

private:
    /// Visits each row of each Lₖ, with its entry of z and the place of the area's rows among all.
    template <class Visit>
    void forEachRow(Visit visit) {
        int first = 0;
        for (int area = 0; area < count(boundary_.plan().areas); ++area) {
            const std::vector<int>& shared = boundary_.plan().areas[area].shared;
            for (int row = 0; row < 2 * count(shared); ++row) {
                Pair& bus = z_[shared[row / 2]];
                visit(row % 2 == 0 ? bus.angle : bus.logMagnitude,
                      std::span(packedRow(boundary_.root(area), row), row + 1), first);
            }
            first += 2 * count(shared);
        }
    }

    const Boundary& boundary_;
    std::vector<Pair>& z_;
};

}  // namespace

Agreement agreeByConsensus(const Boundary& boundary, const ByArea& rightSides, admm::ConvergenceTest& convergence,
                           double tolerance) {
    const Cluster& cluster = convergence.cluster();
    Agreement agreement;
    admm::Problem problem;
    std::vector<int> rows;
    for (int area = 0; area < count(rightSides); ++area) {
        if (const int size = 2 * count(boundary.plan().areas[area].shared); size > 0) {
            rows.resize(rows.size() + size);
            std::iota(rows.end() - size, rows.end(), problem.addRows(size));
            problem.addBlock(cluster.owns(area) ? std::make_unique<AreaBlock>(rightSides[area]) : nullptr,
                             std::span(rows).last(size), cluster.ownerOf(area));
        }
    }
    problem.addBlock(std::make_unique<ConsensusBlock>(boundary, agreement.step), rows);
    admm::Solver solver(problem, {.rho = convergence.options().rho.value_or(1)}, convergence,
                        {.acceleration = admm::Tuning::Acceleration::Anderson});
    agreement.status =
        solver.run([&](const admm::Iterate&, const admm::Residuals& residuals) { return residuals.within(tolerance); });
    return agreement;
}

}  // namespace gridsplit::estimation
