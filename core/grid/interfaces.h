#pragma once

#include <span>
#include <string>
#include <vector>

#include "core/base/fields.h"
#include "core/base/findings.h"
#include "core/grid/network.h"

namespace gridsplit {

/// A flow counts as beyond an interface's limit only by more than this.
inline constexpr double kInterfaceMarginMw = 0.01;

enum class LimitSet { Normal, Emergency };

/// `mwInto(branch, atFrom)` is what enters a branch at one end, and 0 for one that is out.
template <class MwInto>
double flowOver(const Interface& corridor, const MwInto& mwInto) {
    double mw = 0;
    for (const auto& [branch, weight, atFrom] : corridor.terms) {
        mw += weight * mwInto(branch, atFrom);
    }
    return mw;
}

/// That flow beside the limits of the network's interface.
InterfaceFlow judgeInterface(const Network& network, int index, double mw, LimitSet limits);

/// Every interface of the network in one state.
template <class MwInto>
std::vector<InterfaceFlow> interfaceFlows(const Network& network, LimitSet limits, const MwInto& mwInto) {
    std::vector<InterfaceFlow> flows;
    flows.reserve(network.interfaces.size());
    for (int index = 0; index < count(network.interfaces); ++index) {
        flows.push_back(judgeInterface(network, index, flowOver(network.interfaces[index], mwInto), limits));
    }
    return flows;
}
/// The same in the DC model, from each branch's MW.
std::vector<InterfaceFlow> dcInterfaceFlows(const Network& network, LimitSet limits, std::span<const double> branchMw);

/// "interface North export", or the branch's label where `interfaceIndex` is -1.
std::string limitLabel(const Network& network, int branch, int interfaceIndex);
/// "interface North export carries 312.0 MW, against a limit of 300.0"
std::string clauseOf(const InterfaceFlow& flow, const Network& network);
/// Its first branch, which stands for it on the map.
Subject subjectOf(const InterfaceFlow& flow, const Network& network, int contingency = -1);

/// The list `interfaces`, which is left out when empty.
void describe(Fields& fields, std::vector<InterfaceFlow>& flows, const Network& network);
/// `interface` and `interface_number`, which are left out for -1.
void describeInterface(Fields& fields, int& index, const Network& network);

/// The table "interfaces", of the intact grid.
Table interfaceTable(std::vector<InterfaceFlow> flows, const Network& network);

}  // namespace gridsplit
