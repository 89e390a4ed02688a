#include "core/grid/controls.h"

#include "core/grid/labels.h"

namespace gridsplit {

void moveTap(Network& network, int tapChanger, int position) {
    TapChanger& changer = network.tapChangers[tapChanger];
    const TapChanger::Step& before = changer.steps[changer.position];
    const TapChanger::Step& after = changer.steps[position];
    Branch& branch = network.branches[changer.branch];
    branch.tap = branch.ratio() * (after.ratio / before.ratio);
    branch.shiftDeg += after.shiftDeg - before.shiftDeg;
    branch.r *= after.resistance / before.resistance;
    branch.x *= after.reactance / before.reactance;
    changer.position = position;
}

void switchShunt(Network& network, int shunt, int position) {
    Shunt& bank = network.shunts[shunt];
    if (bank.inService) {
        network.buses[bank.bus].shuntMw += bank.steps[position].mw - bank.steps[bank.position].mw;
        network.buses[bank.bus].shuntMvar += bank.steps[position].mvar - bank.steps[bank.position].mvar;
    }
    bank.position = position;
}

int tapChangerOf(const Network& network, int branch, TapChanger::Kind kind) {
    for (int index = 0; index < count(network.tapChangers); ++index) {
        if (network.tapChangers[index].branch == branch && network.tapChangers[index].kind == kind) {
            return index;
        }
    }
    return -1;
}

std::vector<int> shuntsAt(const Network& network, int bus) {
    std::vector<int> banks;
    for (int index = 0; index < count(network.shunts); ++index) {
        if (network.shunts[index].bus == bus) {
            banks.push_back(index);
        }
    }
    return banks;
}

std::string tapChangerLabel(const Network& network, int tapChanger) {
    const TapChanger& changer = network.tapChangers[tapChanger];
    return (changer.kind == TapChanger::Kind::Phase ? "Phase shifter of " : "Tap changer of ") +
           branchLabel(network, changer.branch);
}

std::string shuntLabel(const Network& network, int shunt) {
    const Shunt& bank = network.shunts[shunt];
    return bank.name.empty() ? "Shunt at " + busLabel(network, bank.bus) : bank.name;
}

}  // namespace gridsplit
