#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "core/base/wording.h"
#include "core/formats/case.h"

namespace gridsplit {

std::vector<std::string> lostInMatpower(const Network& network) {
    std::vector<std::string> warnings;
    const auto warn = [&](long times, std::string_view what, std::string_view consequence) {
        if (times > 0) {
            warnings.push_back(fmt::format("A MATPOWER case cannot hold {}: {} ({} in this case).", what, consequence,
                                           formatNumber(static_cast<double>(times), 0)));
        }
    };
    using std::ranges::count_if;
    warn(count_if(network.branches,
                  [](const Branch& branch) {
                      return branch.fromConductance != 0 || branch.fromSusceptance != 0 || branch.toConductance != 0 ||
                             branch.toSusceptance != 0;
                  }),
         "shunts at the ends of a branch", "they go to its buses, and stay there when it is lost");
    warn(count_if(network.branches,
                  [](const Branch& branch) { return branch.ratedByCurrent && branch.emergencyRating() < kInfinity; }),
         "ratings as currents", "they become MVA at 1 p.u.");
    warn(count(network.tapChangers), "tap changers", "they stay at their present step");
    warn(count_if(network.shunts, [](const Shunt& shunt) { return shunt.steps.size() > 1; }), "switched shunts",
         "they stay at their present step");
    warn(count_if(network.generators, [](const Generator& unit) { return unit.remote.has_value(); }) +
             count_if(network.dcLines, [](const DcLine& line) { return line.remoteFrom || line.remoteTo; }),
         "the regulation of a remote bus", "units and converters hold their own");
    warn(count_if(network.buses,
                  [](const Bus& bus) {
                      const Bus plain{.vmMax = bus.vmMax, .vmMin = bus.vmMin};
                      return bus.emergencyMax() != plain.emergencyMax() || bus.emergencyMin() != plain.emergencyMin();
                  }),
         "emergency voltage limits", "0.9 to 1.1 p.u. apply, or the normal limits where wider");
    warn(count_if(network.generators, [](const Generator& unit) { return unit.hasDefaultLimits; }),
         "the lack of a unit's MW limit", "its stand-in may be taken for a limit");
    const long swings = count_if(network.buses, [](const Bus& bus) { return bus.type == BusType::Reference; });
    warn(network.everySwingHoldsAngle && swings > 1 ? swings : 0, "several swing buses in one island",
         "where there are such, only one stays the slack");
    warn(count_if(network.buses, [](const Bus& bus) { return !bus.fileId.empty(); }), "the file's own ids",
         "buses keep their names and numbers");
    warn(count_if(network.buses, [](const Bus& bus) { return !std::isnan(bus.latitude); }), "coordinates",
         "they are left out");
    warn(count_if(network.omissions, [](const Omission& omission) { return omission.couldHideAlarm; }),
         "a record of what was not modelled", "its verdicts will not name those kinds");
    return warnings;
}

}  // namespace gridsplit
