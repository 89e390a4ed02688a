#include "core/estimation/estimate.h"

#include "core/estimation/estimator.h"

namespace gridsplit {

EstimateResult estimate(const Network& network, const EstimateOptions& options, const SolverOptions& solver,
                        const EstimateInputs& inputs, const RunControl& control) {
    return Estimator(network, options, solver).estimate(inputs, control);
}

}  // namespace gridsplit
