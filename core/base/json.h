#pragma once

#include <nlohmann/json_fwd.hpp>

namespace gridsplit {

/// Declared only: the few sources that read or write JSON include <nlohmann/json.hpp>.
using Json = nlohmann::ordered_json;

}  // namespace gridsplit
