#include "core/schedule/devices/kinds.h"

#include <fmt/core.h>

#include <array>
#include <cmath>

#include "core/base/quoting.h"

namespace gridsplit::scheduling {
namespace {

struct Kind {
    std::string_view name;
    std::unique_ptr<Device> (*make)(const DeviceSpec&, Horizon);
};

constexpr std::array kKinds = {
    Kind{"storage", makeStorage},
    Kind{"deferrable", makeDeferrable},
    Kind{"curtailable", makeCurtailable},
};

}  // namespace

std::unique_ptr<Device> makeDevice(const DeviceSpec& spec, Horizon horizon) {
    std::string names;
    for (const Kind& kind : kKinds) {
        if (kind.name == spec.kind) {
            requireAmount("p_max_mw", spec.pMaxMw);
            return kind.make(spec, horizon);
        }
        names += fmt::format("{}{}", names.empty() ? "" : ", ", kind.name);
    }
    throw InputError(fmt::format("kind is {}; it must be one of {}", inQuotes(spec.kind), names));
}

void requireAmount(std::string_view column, double value) {
    if (std::isnan(value)) {
        throw InputError(fmt::format("{} is missing, and this kind of device needs it", column));
    }
    if (value < 0 || value > 1e9) {
        throw InputError(fmt::format("{} is {}; it must lie from 0 to 1e9", column, value));
    }
}

}  // namespace gridsplit::scheduling
