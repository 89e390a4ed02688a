#pragma once

#include "core/kernels/kernels.h"

namespace gridsplit::kernels {

struct RowMeasures {
    double dot;
    double squaredLength;
};

/// y ← y + weight·x, and in the same pass its products with z and with itself.
RowMeasures addScaledAndMeasure(double weight, std::span<const double> x, std::span<double> y,
                                std::span<const double> z);

inline constexpr int kTargetsAtOnce = 4;
inline constexpr int kColumnsAtOnce = 2 * kLanes;

/// Adds to each target row every source row times a weight. `weights` has a run over the targets for each source.
/// The columns must be a multiple of kColumnsAtOnce.
void addCombinations(std::span<const double* const> sources, const double* weights, std::span<double* const> targets,
                     int columns);

/// products ← products + weight·ABᵀ. The columns must be a multiple of kLanes.
void addRowProducts(double weight, MatrixView a, MatrixView b, double* products, int productStride);

}  // namespace gridsplit::kernels
