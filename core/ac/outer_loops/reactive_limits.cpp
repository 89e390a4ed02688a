// PV–PQ switching: a bus whose sources reach a Mvar limit stays on it, until its voltage passes the set-point again.

#include <fmt/core.h>

#include "core/ac/outer_loops/outer_loop.h"
#include "core/base/wording.h"
#include "core/grid/labels.h"

namespace gridsplit::ac {
namespace {

constexpr double kMvarMargin = 1e-4;
/// A bus that has left its limit this often stays there the next time, which ends any cycle.
constexpr int kMostReleases = 2;

bool isBeyond(const Regulator& regulator, double mvar) {
    return mvar > regulator.qMax + kMvarMargin || mvar < regulator.qMin - kMvarMargin;
}

class ReactiveLimits : public OuterLoop {
public:
    bool adjust(Island& island) override {
        bool changed = false;
        for (int at = 0; at < count(island.regulators); ++at) {
            Regulator& regulator = island.regulators[at];
            Node& node = island.state.nodes[at];
            if (regulator.sources == 0 || island.isSwing(at)) {
                continue;
            }
            const double mvar = island.regulatedMvar(at);
            if (regulator.limit == 0 && isBeyond(regulator, mvar)) {
                regulator.limit = mvar > regulator.qMax ? 1 : -1;
                node.scheduled += Complex(0, island.regulatedMvar(at) / island.network.baseMva);
                changed = true;
            } else if (regulator.limit * (node.vm - regulator.vmSet) > island.options.tolerance &&
                       regulator.releases < kMostReleases) {
                node.scheduled -= Complex(0, mvar / island.network.baseMva);
                node.vm = regulator.vmSet;
                regulator.limit = 0;
                ++regulator.releases;
                changed = true;
            }
            node.holdsVoltage = regulator.limit == 0;
        }
        return changed;
    }

    void report(Island& island, std::vector<ControlMove>& /*moves*/) override {
        for (int node = 0; node < count(island.regulators); ++node) {
            if (island.isSwing(node) && isBeyond(island.regulators[node], island.regulatedMvar(node))) {
                island.warnings.push_back(
                    fmt::format("The slack bus {} holds its voltage with {} Mvar, which is outside its limits.",
                                busLabel(island.network, island.newton.buses()[node]),
                                formatNumber(island.regulatedMvar(node), 1)));
            }
        }
    }
};

}  // namespace

std::unique_ptr<OuterLoop> reactiveLimitLoop() {
    return std::make_unique<ReactiveLimits>();
}

}  // namespace gridsplit::ac
