#include "core/grid/interfaces.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <functional>

#include "core/base/wording.h"
#include "core/grid/labels.h"

namespace gridsplit {

InterfaceFlow judgeInterface(const Network& network, int index, double mw, LimitSet limits) {
    const Interface& corridor = network.interfaces[index];
    const double least = limits == LimitSet::Normal ? corridor.minMw : corridor.emergencyMinMw;
    const double most = limits == LimitSet::Normal ? corridor.maxMw : corridor.emergencyMaxMw;
    const double excess = std::max(mw - most, least - mw);
    const double nearer = most - mw < mw - least ? most : least;
    return {index, mw, std::isfinite(nearer) ? nearer : kUnknown, excess > kInterfaceMarginMw ? excess : 0};
}

std::vector<InterfaceFlow> dcInterfaceFlows(const Network& network, LimitSet limits, std::span<const double> branchMw) {
    return interfaceFlows(network, limits,
                          [&](int branch, bool atFrom) { return atFrom ? branchMw[branch] : -branchMw[branch]; });
}

std::string limitLabel(const Network& network, int branch, int interfaceIndex) {
    return interfaceIndex < 0 ? branchLabel(network, branch) : "interface " + network.interfaces[interfaceIndex].name;
}

std::string clauseOf(const InterfaceFlow& flow, const Network& network) {
    const int decimals = flow.excessMw < 0.1 ? 2 : 1;
    return fmt::format("interface {} carries {} MW, against a limit of {}", network.interfaces[flow.index].name,
                       formatNumber(flow.flowMw, decimals), formatNumber(flow.limitMw, decimals));
}

Subject subjectOf(const InterfaceFlow& flow, const Network& network, int contingency) {
    return {Subject::Kind::Branch, network.interfaces[flow.index].terms.front().branch, contingency};
}

void describeInterface(Fields& fields, int& index, const Network& network) {
    if (fields.writing() && index >= 0) {
        fields.show("interface", network.interfaces[index].name);
    }
    if (fields.includes(index >= 0)) {
        fields.index("interface_number", index);
    }
}

void describe(Fields& fields, std::vector<InterfaceFlow>& flows, const Network& network) {
    if (fields.includes(!flows.empty())) {
        fields.list("interfaces", flows, [&](Fields& item, InterfaceFlow& flow) {
            describeInterface(item, flow.index, network);
            item("flow_mw", flow.flowMw);
            item("limit_mw", flow.limitMw);
            item("excess_mw", flow.excessMw);
        });
    }
}

Table interfaceTable(std::vector<InterfaceFlow> flows, const Network& network) {
    Table table{"interfaces", "Interfaces", {{"Interface"}, {"Flow", "MW"}, {"Nearer limit", "MW"}, {"Excess", "MW"}}};
    std::ranges::stable_sort(flows, std::greater(), &InterfaceFlow::excessMw);
    for (const InterfaceFlow& flow : flows) {
        table.rows.push_back({{network.interfaces[flow.index].name, flow.flowMw, flow.limitMw,
                               flow.excessMw > 0 ? Cell(flow.excessMw) : Cell()},
                              subjectOf(flow, network),
                              flow.excessMw > 0 ? Severity::Alarm : Severity::Normal});
    }
    return table;
}

}  // namespace gridsplit
