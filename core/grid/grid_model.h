#pragma once

#include <string_view>

namespace gridsplit {

/// Which equations stand for the network.
enum class GridModel { Dc, Ac };

/// "dc" or "ac"
std::string_view gridModelName(GridModel model);
/// Throws InputError for any other text.
GridModel gridModelNamed(std::string_view name);

}  // namespace gridsplit
