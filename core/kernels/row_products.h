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

/// products ← products + weight·ABᵀ. The columns must be a multiple of kLanes.
void addRowProducts(double weight, MatrixView a, MatrixView b, double* products, int productStride);

}  // namespace gridsplit::kernels
