// Jacobian steps with the proximal term ½‖x − xᵏ‖² in the norm of Pᵢ = τρAᵢᵀAᵢ, which is the plain step with the
// penalty (1 + τ)ρ. It converges for τ > N/(2 − γ) − 1 (Deng, Lai, Peng and Yin). Their proof bounds ‖Σ AᵢΔxᵢ‖² row
// by row, so N may be the most blocks on one row.

#include <algorithm>

#include "core/admm/method.h"

namespace gridsplit::admm {
namespace {

double safeTau(const Problem& problem, double gamma) {
    int mostSharers = 1;
    for (const int sharers : blocksPerRow(problem)) {
        mostSharers = std::max(mostSharers, sharers);
    }
    return std::max(0.0, 1.01 * mostSharers / (2 - gamma) - 1);
}

class ProximalJacobian : public Method {
public:
    ProximalJacobian(const Setting& setting, Iterate start)
        : Method(setting, std::move(start)),
          all_(problem_, naturalOrder(problem_), setting.cluster),
          gamma_(setting.options.gamma),
          tau_(setting.options.tau.value_or(safeTau(problem_, gamma_))) {}

    void advance(int iterations) override {
        for (int done = 0; done < iterations; ++done) {
            minimiseTogether(all_, 1 + tau_);
            moveMultipliers(gamma_);
        }
    }

private:
    Stage all_;
    double gamma_;
    double tau_;
};

}  // namespace

MethodEntry proximalJacobian() {
    return {{"proximal-jacobian", "Proximal Jacobian",
             "All blocks move at once, each held near its last point, which makes it converge."},
            makeMethod<ProximalJacobian>};
}

}  // namespace gridsplit::admm
