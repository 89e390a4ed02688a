// Two-block ADMM on Aᵢxᵢ + zᵢ = c/N with Σ zᵢ = 0, where N counts the blocks on a row. The z-step hands each block
// 1/N of the mismatch and leaves the λᵢ of a row equal, so neither z nor the copies of λ need to be stored.

#include <algorithm>

#include "core/admm/method.h"

namespace gridsplit::admm {
namespace {

class VariableSplitting : public Method {
public:
    VariableSplitting(const Setting& setting, Iterate start)
        : Method(setting, std::move(start)), all_(problem_, naturalOrder(problem_), setting.cluster) {
        for (const int sharers : blocksPerRow(problem_)) {
            shares_.push_back(1.0 / std::max(sharers, 1));
        }
    }

    void advance(int iterations) override {
        for (int done = 0; done < iterations; ++done) {
            minimiseTogether(all_, 1, shares_);
            for (int row = 0; row < problem_.rowCount(); ++row) {
                iterate_.multipliers[row] -= iterate_.rho * shares_[row] * mismatch_[row];
            }
        }
    }

private:
    Stage all_;
    std::vector<double> shares_;
};

}  // namespace

MethodEntry variableSplitting() {
    return {{"variable-splitting", "Variable splitting",
             "All blocks move at once and share the mismatch equally; it converges for any number of blocks."},
            makeMethod<VariableSplitting>};
}

}  // namespace gridsplit::admm
