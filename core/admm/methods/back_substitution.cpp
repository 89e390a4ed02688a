// A Gauss-Seidel sweep predicts x̃, and Gaussian back substitution corrects it from the last block to the second
// (He, Tao and Yuan):  Δxᵢ = α(x̃ᵢ − xᵢ) − (AᵢᵀAᵢ)⁻¹Aᵢᵀ Σⱼ₌ᵢ₊₁ AⱼΔxⱼ.  The first stage counts as one block.

#include <algorithm>

#include "core/admm/method.h"

namespace gridsplit::admm {
namespace {

class BackSubstitution : public Method {
public:
    BackSubstitution(const Setting& setting, Iterate start)
        : Method(setting, std::move(start)),
          stages_(stagesInOrder(problem_, naturalOrder(problem_), setting.cluster)),
          alpha_(setting.options.alpha),
          laterMoves_(problem_.rowCount()) {}

    void advance(int iterations) override {
        for (int done = 0; done < iterations; ++done) {
            before_ = iterate_.images;
            sweep(stages_);
            moveMultipliers(alpha_);
            std::fill(laterMoves_.begin(), laterMoves_.end(), 0.0);
            for (int stage = static_cast<int>(stages_.size()) - 1; stage > 0; --stage) {
                stages_[stage].run(
                    iterate_.images, [&](int block) { correct(block); }, [&](int block) { noteMove(block); });
            }
            sumMismatch();
        }
    }

private:
    void correct(int block) {
        const std::span<const int> rows = problem_.rows(block);
        const std::span<double> later = problem_.part(targets_, block);
        const std::span<double> before = problem_.part(before_, block);
        const std::span<double> image = problem_.part(iterate_.images, block);
        std::transform(rows.begin(), rows.end(), later.begin(), [&](int row) { return laterMoves_[row]; });
        problem_.block(block)->projectOntoRange(later);
        for (size_t slot = 0; slot < rows.size(); ++slot) {
            image[slot] = before[slot] + alpha_ * (image[slot] - before[slot]) - later[slot];
        }
        problem_.block(block)->follow(image);
    }

    void noteMove(int block) {
        int entry = problem_.firstEntry(block);
        for (const int row : problem_.rows(block)) {
            laterMoves_[row] += iterate_.images[entry] - before_[entry];
            ++entry;
        }
    }

    std::vector<Stage> stages_;
    double alpha_;
    std::vector<double> laterMoves_;
    std::vector<double> before_;
};

}  // namespace

MethodEntry backSubstitution() {
    return {{"back-substitution", "Gaussian back substitution",
             "A Gauss-Seidel sweep followed by a backward correction that makes it converge."},
            makeMethod<BackSubstitution>};
}

}  // namespace gridsplit::admm
