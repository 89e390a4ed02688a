#include "core/grid/contingency.h"

#include <algorithm>
#include <array>

#include "core/base/input.h"

namespace gridsplit {
namespace {

constexpr std::array<std::string_view, 3> kSecurityNames = {"none", "preventive", "corrective"};

}  // namespace

std::string_view securityName(Security security) {
    return kSecurityNames.at(static_cast<size_t>(security));
}

Security securityNamed(std::string_view name) {
    const auto found = std::find(kSecurityNames.begin(), kSecurityNames.end(), name);
    if (found == kSecurityNames.end()) {
        throw InputError("security is '" + std::string(name) + "', but must be none, preventive or corrective");
    }
    return static_cast<Security>(found - kSecurityNames.begin());
}

}  // namespace gridsplit
