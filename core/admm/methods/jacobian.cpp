// Every block is minimised from the same point, then the multipliers move.

#include "core/admm/method.h"

namespace gridsplit::admm {
namespace {

class Jacobian : public Method {
public:
    Jacobian(const Setting& setting, Iterate start)
        : Method(setting, std::move(start)), all_(problem_, naturalOrder(problem_), setting.cluster) {}

    void advance(int iterations) override {
        for (int done = 0; done < iterations; ++done) {
            minimiseTogether(all_);
            moveMultipliers(1);
        }
    }

private:
    Stage all_;
};

}  // namespace

MethodEntry jacobian() {
    return {
        {"jacobian", "Jacobian", "All blocks move at once with nothing to hold them back, so it often diverges.", true},
        makeMethod<Jacobian>};
}

}  // namespace gridsplit::admm
