#pragma once

#include <vector>

#include "core/base/spread.h"

namespace gridsplit::estimation {

/// A list of numbers for each area. Areas are dealt to the ranks in turn, so shareOwned() completes it.
using ByArea = std::vector<std::vector<double>>;

}  // namespace gridsplit::estimation
