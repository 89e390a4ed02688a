#include "core/monitor/fields.h"
#include "core/study/monitoring.h"
#include "core/study/study.h"

namespace gridsplit {
namespace {

std::vector<Option> options(Request& request) {
    MonitorOptions& own = request.monitor;
    return {
        {"feed", "SOURCE", "A table of scans, a folder that scans arrive in, or iec104://HOST:PORT", &own.feed},
        {"interval", "SECONDS",
         "Between scans; by default a table or folder plays at full speed, and a link is read each second",
         &own.interval},
        {"scans", "N", "End after this many", &own.scans},
        {"no_security", "", "Do not check each scan against the contingencies", &own.skipSecurity},
        {"generator_outages", "", "Add the loss of each unit to the contingencies", &request.security.generatorOutages},
        {"keep_scans", "N", "The store keeps the run's newest N scans; by default 10000", &own.keepScans},
        {"areas", "N", "Split the grid into N areas for the estimate; by default the case's own",
         &request.estimate.areas},
        {"threshold", "T",
         "The normalised residual above which a reading is false; raised for a large scan unless given",
         &request.estimate.threshold},
        {"zero_injections", "", "Do not take buses with no load or unit for exact zero injections",
         &request.estimate.zeroInjections},
        threadsOption(request.solver),
    };
}

}  // namespace

Study monitorStudy() {
    return {
        .kind = StudyKind::Monitor,
        .name = "monitor",
        .title = "Monitor",
        .help = "Follow a stream of scans: estimate each, find attacks, and check its security",
        .usesAdmm = false,
        .leansOnUnitLimits = false,
        .files = {kCaseFile,
                  {Role::Points, "A table that says what each column, tag or address of the feed reads"},
                  {Role::Events, "In place of a feed: a table of events, which is played on a simulated grid"},
                  kContingenciesFile,
                  kInterfacesFile,
                  kChangesFile,
                  kCostsFile,
                  kCoordinatesFile},
        .objectiveColumn = {"Scans in alarm", "", 0},
        .options = options,
        .solve = [](Run& run, const RunControl& control) { followFeed(run, *feedOf(run), {}, control); },
        .describe = describeAs<MonitorResult>,
        .objective =
            [](const Result& result) { return static_cast<double>(std::get<MonitorResult>(result).tally.inAlarm); },
        .quantities = [](const Run&) { return std::vector<Quantity>(); },
    };
}

}  // namespace gridsplit
