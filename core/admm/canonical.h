#pragma once

#include <vector>

#include "core/admm/options.h"
#include "core/base/findings.h"
#include "core/base/input.h"
#include "core/base/run_control.h"

namespace gridsplit {

/// f(x) = ½xᵀQx + qᵀx + l1·‖x‖₁ on a box, with its matrix A. Matrices are lists of rows; an empty field is absent.
struct CanonicalBlock {
    std::vector<std::vector<double>> a;
    std::vector<std::vector<double>> quadratic;
    std::vector<double> linear;
    double l1 = 0;
    std::vector<double> lower;
    std::vector<double> upper;
    std::vector<double> start;
};

/// Minimise Σ fᵢ(xᵢ) subject to Σ Aᵢxᵢ = c.
struct CanonicalProblem {
    std::vector<double> c;
    std::vector<CanonicalBlock> blocks;
};

struct CanonicalResult {
    Summary summary;
    double objective = kUnknown;
    std::vector<std::vector<double>> x;
    std::vector<double> multipliers;
};

CanonicalProblem readCanonicalProblem(const InputFile& file);
CanonicalResult solveCanonical(const CanonicalProblem& problem, const SolverOptions& options,
                               const RunControl& control = {});

Json toJson(const CanonicalResult& result);
CanonicalResult canonicalResultFromJson(const Json& json);
Findings findingsOf(const CanonicalResult& result);

}  // namespace gridsplit
