// The canonical problem, minimise Σ fᵢ(xᵢ) subject to Σ Aᵢxᵢ = c, of Liu and Han, "Multi-Block ADMM for Big Data
// Optimization in Smart Grid". Infeasibility is proven by Farkas's lemma, along the mismatch at which the iteration
// settles.

#include "core/admm/canonical.h"

#include <algorithm>
#include <numeric>

#include "core/admm/dense_block.h"
#include "core/admm/solver.h"
#include "core/base/parallel.h"
#include "core/base/tolerances.h"

namespace gridsplit {
namespace {

using admm::DenseBlock;

constexpr int kDefaultMaxIterations = 100'000;
constexpr int kFeasibilityInterval = 50;
/// The residuals are norms, in which a large row hides a small one. So each row must meet this many tolerances alone.
constexpr double kRowAllowance = 100;
constexpr double kRounding = 1e-13;

/// `auto` gives every row unit length. A named method takes the rows as they are.
std::vector<double> rowScalesFor(const CanonicalProblem& problem, bool equilibrate) {
    std::vector<double> scales(problem.c.size(), 1);
    for (int row = 0; equilibrate && row < count(scales); ++row) {
        double squaredLength = 0;
        for (const CanonicalBlock& block : problem.blocks) {
            const std::vector<double>& cells = block.a[row];
            squaredLength += std::inner_product(cells.begin(), cells.end(), cells.begin(), 0.0);
        }
        scales[row] = squaredLength > 0 ? 1 / std::sqrt(squaredLength) : 1;
    }
    return scales;
}

class Assembly {
public:
    Assembly(const CanonicalProblem& given, bool equilibrate)
        : scales_(rowScalesFor(given, equilibrate)), unitScales_(rowScalesFor(given, true)) {
        for (int row = 0; row < count(given.c); ++row) {
            problem_.addRows(1, scales_[row] * given.c[row]);
        }
        for (const CanonicalBlock& block : given.blocks) {
            std::vector<int> rows;
            for (int row = 0; row < count(block.a); ++row) {
                if (std::any_of(block.a[row].begin(), block.a[row].end(), [](double cell) { return cell != 0; })) {
                    rows.push_back(row);
                }
            }
            auto dense = std::make_unique<DenseBlock>(block, rows, scales_);
            blocks_.push_back(dense.get());
            problem_.addBlock(std::move(dense), rows);
        }
    }

    const admm::Problem& problem() const { return problem_; }

    admm::Iterate start(std::optional<double> rho) const {
        admm::Iterate start;
        for (const DenseBlock* block : blocks_) {
            const Eigen::VectorXd image = block->a() * block->x();
            start.images.insert(start.images.end(), image.begin(), image.end());
        }
        start.rho = rho.value_or(naturalRho());
        return start;
    }

    bool isExact() const {
        return std::all_of(blocks_.begin(), blocks_.end(), [](const DenseBlock* block) { return block->wasExact(); });
    }

    /// Whether each row's mismatch, and its terms' last step, are within this share of the row's own size. A term that
    /// runs off at a steady pace moves by a share of 1 / iterations, so a step must be well below that too.
    bool meetsEachRow(const admm::Iterate& iterate, const std::vector<double>& earlierImages, double share,
                      int iterations) const {
        const Eigen::VectorXd sizes = rowSizes(iterate);
        const double stepShare = std::min(share, 0.1 / (iterations + 1));
        for (int entry = 0; entry < count(earlierImages); ++entry) {
            if (std::abs(iterate.images[entry] - earlierImages[entry]) >
                stepShare * sizes[problem_.entryRows()[entry]]) {
                return false;
            }
        }
        return (mismatch(iterate).array().abs() <= share * sizes.array()).all();
    }

    /// Tries the mismatch, and the mismatch without the rows that are met to this share of their size.
    bool provesInfeasible(const admm::Iterate& iterate, double share) const {
        const Eigen::VectorXd whole = mismatch(iterate);
        const Eigen::VectorXd missed = (whole.array().abs() > share * rowSizes(iterate).array()).select(whole, 0);
        return (whole.norm() > 1e-9 * (1 + rightHandSide().norm()) && isFarkasRay(whole)) || isFarkasRay(missed);
    }

    void describe(const admm::Iterate& iterate, CanonicalResult& result) const {
        result.objective = objective();
        for (const DenseBlock* block : blocks_) {
            const Eigen::VectorXd x = block->boundedX();
            result.x.emplace_back(x.begin(), x.end());
        }
        for (int row = 0; row < count(scales_); ++row) {
            result.multipliers.push_back(scales_[row] * iterate.multipliers[row]);
        }
    }

    double objective() const {
        return std::accumulate(blocks_.begin(), blocks_.end(), 0.0,
                               [](double sum, const DenseBlock* block) { return sum + block->objective(); });
    }

private:
    Eigen::Map<const Eigen::VectorXd> rightHandSide() const {
        return {problem_.rightHandSide().data(), problem_.rowCount()};
    }

    Eigen::VectorXd mismatch(const admm::Iterate& iterate) const {
        Eigen::VectorXd sums = -rightHandSide();
        for (int entry = 0; entry < count(iterate.images); ++entry) {
            sums[problem_.entryRows()[entry]] += iterate.images[entry];
        }
        return sums;
    }

    /// Each row's largest term. It is at least the row's length, or less than that where all of c is small.
    Eigen::VectorXd rowSizes(const admm::Iterate& iterate) const {
        Eigen::VectorXd sizes = rightHandSide().cwiseAbs();
        double largest = 0;
        for (int row = 0; row < count(scales_); ++row) {
            largest = std::max(largest, sizes[row] * unitScales_[row] / scales_[row]);
        }
        const double least = largest > kRounding ? std::min(largest, 1.0) : 1;
        for (int row = 0; row < count(scales_); ++row) {
            sizes[row] = std::max(sizes[row], least * scales_[row] / unitScales_[row]);
        }
        for (int entry = 0; entry < count(iterate.images); ++entry) {
            double& size = sizes[problem_.entryRows()[entry]];
            size = std::max(size, std::abs(iterate.images[entry]));
        }
        return sizes;
    }

    /// No x can meet the rows if, along d, even the least dᵀ(Ax − c) is positive.
    bool isFarkasRay(const Eigen::VectorXd& direction) const {
        const double length = direction.norm();
        double least = -direction.dot(rightHandSide());
        for (int block = 0; block < count(blocks_); ++block) {
            least += blocks_[block]->leastAlong(direction(problem_.rows(block)), 1e-9 * length);
        }
        return least > length * length / 2;
    }

    /// The expected size of λ over that of Ax.
    double naturalRho() const {
        double squaredSize = 0;
        double columns = 0;
        double startSize = 0;
        for (const DenseBlock* block : blocks_) {
            squaredSize += block->a().squaredNorm();
            columns += static_cast<double>(block->a().cols());
            startSize = std::hypot(startSize, block->x().norm());
        }
        const double gain = std::sqrt(squaredSize / std::min<double>(columns, problem_.rowCount()));
        const double given = std::max(rightHandSide().norm() / gain, startSize);
        const double xScale = given > 0 ? given : 1;
        double gradient = 0;
        for (const DenseBlock* block : blocks_) {
            gradient = std::hypot(gradient, block->gradientScale(xScale / std::sqrt(count(blocks_))));
        }
        const double rho = gradient / (gain * gain * xScale);
        return std::isnormal(rho) ? rho : 1;
    }

    std::vector<double> scales_;
    std::vector<double> unitScales_;  ///< Those that give each row length 1.
    admm::Problem problem_;
    std::vector<const DenseBlock*> blocks_;
};

}  // namespace

CanonicalResult solveCanonical(const CanonicalProblem& problem, const SolverOptions& options,
                               const RunControl& control) {
    admm::ConvergenceTest convergence(options, control, kResidualTolerance, kDefaultMaxIterations);
    const Assembly assembly(problem, options.method == "auto");
    convergence.setBlocks(count(problem.blocks));
    admm::Solver solver(assembly.problem(), assembly.start(options.rho), convergence);

    bool infeasible = false;
    std::vector<double> earlierImages;
    Status status = Status::Solved;
    withThreads(options.threads, [&] {
        status = solver.run([&](const admm::Iterate& iterate, const admm::Residuals& residuals) {
            convergence.setBounds(assembly.objective(), kUnknown);
            const bool meetsNorms = residuals.within(convergence.tolerance()) && assembly.isExact();
            const double allowed = kRowAllowance * convergence.tolerance();
            if (meetsNorms && assembly.meetsEachRow(iterate, earlierImages, allowed, convergence.iterations())) {
                return true;
            }
            earlierImages = iterate.images;
            infeasible = (convergence.iterations() + 1) % kFeasibilityInterval == 0 &&
                         assembly.provesInfeasible(iterate, allowed);
            return infeasible;
        });
    });

    CanonicalResult result;
    result.summary = infeasible ? convergence.summary(Status::Infeasible, "no x within the bounds meets every row.")
                                : convergence.summary(status);
    assembly.describe(solver.iterate(), result);
    return result;
}

}  // namespace gridsplit
