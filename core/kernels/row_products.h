#pragma once

#include "core/kernels/kernels.h"

namespace gridsplit::kernels {

/// products ← ABᵀ, for Matrix: it counts on rows that are padded to a multiple of kLanes.
void multiplyRows(MatrixView a, MatrixView b, double* products, int productStride);

}  // namespace gridsplit::kernels
