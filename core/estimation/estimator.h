#pragma once

#include <memory>

#include "core/estimation/estimate.h"

namespace gridsplit {

/// The robust multi-area estimate of one network, for scan after scan.
///
/// It keeps its partition. While the same meters are in use it also keeps the observability analysis, the orderings
/// and the patterns of the factors. A fit starts from the last state, and no flag carries over; where that start does
/// not lead to a sound fit, the scan is fitted again from a flat one.
class Estimator {
public:
    /// `network` must outlive it and stay as it is. Throws InputError for bad options.
    Estimator(const Network& network, const EstimateOptions& options, const SolverOptions& solver);
    Estimator(Estimator&&) noexcept;
    Estimator& operator=(Estimator&&) noexcept;
    ~Estimator();

    /// In a cluster every rank calls it, and returns the whole result. The solver's limits hold for each call.
    /// Throws InputError for bad inputs, and can be asked again afterwards.
    EstimateResult estimate(const EstimateInputs& inputs, const RunControl& control = {});

    /// How often it has had to analyse a set of meters.
    int analyses() const;

private:
    class Workspace;
    std::unique_ptr<Workspace> workspace_;
};

}  // namespace gridsplit
