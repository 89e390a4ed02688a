// Gauss-Seidel with a new random order of the blocks in each sweep.

#include <random>

#include "core/admm/method.h"

namespace gridsplit::admm {
namespace {

class RandomOrder : public Method {
public:
    RandomOrder(const Setting& setting, Iterate start)
        : Method(setting, std::move(start)),
          cluster_(setting.cluster),
          order_(naturalOrder(problem_)),
          random_(setting.options.seed) {}

    void advance(int iterations) override {
        for (int done = 0; done < iterations; ++done) {
            // Not std::shuffle, whose result differs between standard libraries.
            for (size_t left = order_.size(); left > 1; --left) {
                std::swap(order_[left - 1], order_[random_() % left]);
            }
            std::vector<Stage> stages = stagesInOrder(problem_, order_, cluster_);
            sweep(stages);
            moveMultipliers(1);
        }
    }

private:
    Cluster& cluster_;
    std::vector<int> order_;
    std::mt19937_64 random_;
};

}  // namespace

MethodEntry randomOrder() {
    return {{"random-order", "Random order",
             "Blocks take turns in a new random order each sweep, which cures many cases where a fixed order diverges.",
             true},
            makeMethod<RandomOrder>};
}

}  // namespace gridsplit::admm
