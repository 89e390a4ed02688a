#include "core/base/summary.h"

#include <algorithm>
#include <array>

#include "core/base/input.h"

namespace gridsplit {
namespace {

constexpr std::array<std::string_view, 7> kStatusNames = {"solved",     "iteration_limit", "time_limit", "diverged",
                                                          "infeasible", "unobservable",    "cancelled"};

}  // namespace

std::string_view statusName(Status status) {
    return kStatusNames.at(static_cast<size_t>(status));
}

Status statusNamed(std::string_view name) {
    const auto found = std::find(kStatusNames.begin(), kStatusNames.end(), name);
    if (found == kStatusNames.end()) {
        throw InputError("unknown status '" + std::string(name) + "'");
    }
    return static_cast<Status>(found - kStatusNames.begin());
}

}  // namespace gridsplit
