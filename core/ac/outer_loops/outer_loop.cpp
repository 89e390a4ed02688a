#include "core/ac/outer_loops/outer_loop.h"

namespace gridsplit::ac {

std::vector<std::unique_ptr<OuterLoop>> outerLoopsFor(const Island& island) {
    std::vector<std::unique_ptr<OuterLoop>> loops;
    if (island.options.controls) {
        loops.push_back(remoteVoltageLoop(island));
    }
    if (island.options.qLimits) {
        loops.push_back(reactiveLimitLoop());
    }
    if (island.options.controls) {
        loops.push_back(tapChangerLoop(island, TapChanger::Kind::Phase));
        loops.push_back(tapChangerLoop(island, TapChanger::Kind::Ratio));
        loops.push_back(switchedShuntLoop(island));
    }
    return loops;
}

}  // namespace gridsplit::ac
