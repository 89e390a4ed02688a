// The direct extension to N blocks: each is minimised in turn, then the multipliers move.

#include "core/admm/method.h"

namespace gridsplit::admm {
namespace {

class GaussSeidel : public Method {
public:
    GaussSeidel(const Setting& setting, Iterate start)
        : Method(setting, std::move(start)),
          stages_(stagesInOrder(problem_, naturalOrder(problem_), setting.cluster)) {}

    void advance(int iterations) override {
        for (int done = 0; done < iterations; ++done) {
            sweep(stages_);
            moveMultipliers(1);
        }
    }

private:
    std::vector<Stage> stages_;
};

}  // namespace

MethodEntry gaussSeidel() {
    return {{"gauss-seidel", "Gauss-Seidel",
             "Blocks take turns in a fixed order, which is often quick but may diverge with three or more.", true},
            makeMethod<GaussSeidel>};
}

}  // namespace gridsplit::admm
