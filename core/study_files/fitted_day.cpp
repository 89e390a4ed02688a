#include <fmt/core.h>

#include "core/formats/csv.h"
#include "core/schedule/typical_day.h"

namespace gridsplit {

InputFile fitDayTo(const Network& network, const InputFile& shape, const ScheduleOptions& options) {
    const Profiles profiles = readProfiles(shape, network);
    const std::vector<double> scales = followableScales(network, profiles, options);
    if (scales == profiles.loadScale) {
        return shape;
    }
    InputFile fitted{shape.name + " (flattened to what the units can follow)", "time,load_scale\n"};
    for (int t = 0; t < profiles.periods(); ++t) {
        fitted.bytes += fmt::format("{},{}\n", profiles.times[t], csvNumber(scales[t]));
    }
    return fitted;
}

}  // namespace gridsplit
