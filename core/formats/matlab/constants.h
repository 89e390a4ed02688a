#pragma once

#include <string_view>
#include <vector>

namespace gridsplit::matlab {

struct NamedConstant {
    std::string_view name;
    double value = 0;
};

/// What MATPOWER's idx_bus, idx_brch, idx_gen, idx_cost and idx_ct return, in their order; empty for another name.
std::vector<NamedConstant> indexConstants(std::string_view function);
/// What its define_constants sets.
std::vector<NamedConstant> allIndexConstants();

}  // namespace gridsplit::matlab
