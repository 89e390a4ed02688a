#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace gridsplit {

/// A result's JSON without the lists by period that a start has no use for, which take longer to parse than the start
/// saves. Only the buses in these rows keep their prices.
std::string startText(std::string_view json, const std::vector<int>& pricedBuses);

}  // namespace gridsplit
