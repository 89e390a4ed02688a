#include "core/store/start_text.h"

#include "core/grid/topology.h"
#include "core/schedule/fields.h"

namespace gridsplit {

std::optional<std::string> startText(const Run& run) {
    const auto* whole = std::get_if<ScheduleResult>(&run.result);
    if (whole == nullptr || !whole->hasSchedule() || !run.network) {
        return std::nullopt;
    }
    ScheduleResult start = *whole;
    std::ranges::fill(start.branchFlowMw, PerPeriod());
    std::ranges::fill(start.buses, BusSchedule());
    for (const int bus : findIslands(*run.network).reference) {
        start.buses[bus].lmp = whole->buses[bus].lmp;
    }
    return writeJsonText([&](Fields& fields) {
        fields.show("study", studyName(run.request.study));
        describe(fields, start, *run.network);
    });
}

}  // namespace gridsplit
