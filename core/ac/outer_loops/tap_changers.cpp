#include "core/ac/outer_loops/stepped_control.h"
#include "core/grid/controls.h"
#include "core/grid/topology.h"

namespace gridsplit::ac {
namespace {

class TapChangers : public SteppedControl {
public:
    TapChangers(const Island& island, TapChanger::Kind kind) : SteppedControl(ControlMove::Kind::TapChanger) {
        const Network& network = island.network;
        // No shift moves the MW of a radial branch.
        std::vector<bool> isRadial(network.branches.size(), false);
        if (kind == TapChanger::Kind::Phase && !network.tapChangers.empty()) {
            for (const Bridge& bridge : findBridges(network, std::vector<double>(network.generators.size()))) {
                isRadial[bridge.branch] = true;
            }
        }
        for (int index = 0; index < count(network.tapChangers); ++index) {
            const TapChanger& changer = network.tapChangers[index];
            const Branch& branch = network.branches[changer.branch];
            if (changer.kind == kind && network.isLive(branch) && island.newton.nodeOf(branch.from) >= 0 &&
                !isRadial[changer.branch]) {
                add(island, index, changer.position, count(changer.steps), changer.regulation);
            }
        }
    }

private:
    void move(Network& network, int index, int position) const override { moveTap(network, index, position); }

    void addDraw(const Island& island, int index, double sign, std::vector<Complex>& byNode) const override {
        const Branch& branch = island.network.branches[island.network.tapChangers[index].branch];
        const int from = island.newton.nodeOf(branch.from);
        const int to = island.newton.nodeOf(branch.to);
        const auto [sent, returned] =
            powersInto(piModelOf(branch, kSwitchReactance), island.voltage(from), island.voltage(to));
        byNode[from] += sign * sent;
        byNode[to] += sign * returned;
    }

    std::string label(const Network& network, int index) const override { return tapChangerLabel(network, index); }
};

}  // namespace

std::unique_ptr<OuterLoop> tapChangerLoop(const Island& island, TapChanger::Kind kind) {
    return std::make_unique<TapChangers>(island, kind);
}

}  // namespace gridsplit::ac
