// Classic ADMM. Blocks that share no row form one group, and the two groups take turns.

#include "core/admm/method.h"
#include "core/base/input.h"

namespace gridsplit::admm {
namespace {

class TwoBlock : public Method {
public:
    TwoBlock(const Setting& setting, Iterate start) : Method(setting, std::move(start)) {
        auto groups = twoGroups(problem_, setting.cluster);
        if (!groups) {
            throw InputError(
                "two-block needs blocks that fall into two groups, within which no two share a row, "
                "and this problem needs more; use variable-splitting");
        }
        groups_ = std::move(*groups);
    }

    void advance(int iterations) override {
        for (int done = 0; done < iterations; ++done) {
            sweep(groups_);
            moveMultipliers(1);
        }
    }

private:
    std::vector<Stage> groups_;
};

}  // namespace

MethodEntry twoBlock() {
    return {{"two-block", "Two-block", "Classic ADMM: two groups of blocks take turns, and it always converges."},
            makeMethod<TwoBlock>};
}

}  // namespace gridsplit::admm
