#include "core/ac/outer_loops/stepped_control.h"
#include "core/grid/controls.h"

namespace gridsplit::ac {
namespace {

class SwitchedShunts : public SteppedControl {
public:
    explicit SwitchedShunts(const Island& island) : SteppedControl(ControlMove::Kind::Shunt) {
        for (int index = 0; index < count(island.network.shunts); ++index) {
            if (const Shunt& shunt = island.network.shunts[index];
                shunt.inService && island.newton.nodeOf(shunt.bus) >= 0) {
                add(island, index, shunt.position, count(shunt.steps), shunt.regulation);
            }
        }
    }

private:
    void move(Network& network, int index, int position) const override { switchShunt(network, index, position); }

    void addDraw(const Island& island, int index, double sign, std::vector<Complex>& byNode) const override {
        const int bus = island.network.shunts[index].bus;
        const int node = island.newton.nodeOf(bus);
        const Complex voltage = island.voltage(node);
        byNode[node] +=
            sign * powerTerm(voltage, shuntAdmittance(island.network.buses[bus], island.network.baseMva), voltage);
    }

    std::string label(const Network& network, int index) const override { return shuntLabel(network, index); }
};

}  // namespace

std::unique_ptr<OuterLoop> switchedShuntLoop(const Island& island) {
    return std::make_unique<SwitchedShunts>(island);
}

}  // namespace gridsplit::ac
