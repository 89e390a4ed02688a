// Finds the buses. In a bus-branch model they are the TP profile's nodes. In a node-breaker model they are the
// connectivity nodes that closed switches join, as the SSH profile sets those, since a TP profile may be absent or
// stale. A retained switch stays a branch.

#include <algorithm>

#include "core/base/disjoint_sets.h"
#include "core/formats/cgmes/context.h"

namespace gridsplit::cgmes {
namespace {

const std::initializer_list<std::string_view> kSwitchTypes = {
    "Breaker", "Disconnector", "LoadBreakSwitch", "Switch",       "DisconnectingCircuitBreaker", "ProtectedSwitch",
    "Jumper",  "Fuse",         "Recloser",        "Sectionaliser"};

Object nodeOf(Object terminal) {
    const Object node = terminal.at("ConnectivityNode");
    if (node) {
        return node;
    }
    const Object topological = terminal.definedAt("TopologicalNode");
    return topological ? topological : terminal.definedAt("ConnectivityNode");
}

}  // namespace

bool isSwitch(Object equipment) {
    return std::ranges::find(kSwitchTypes, equipment.type()) != kSwitchTypes.end();
}

bool isClosed(Object aSwitch, std::span<const Object> terminals) {
    return !aSwitch.flag("open", aSwitch.flag("normalOpen", false)) && isConnected(aSwitch, terminals[0]) &&
           isConnected(aSwitch, terminals[1]);
}

NodeGroups groupNodes(Context& context) {
    const Model& model = context.model;
    NodeGroups groups{std::vector(model.size(), -1)};
    std::vector<int>& nodeIndex = groups.ofObject;
    std::vector<Object> topologicalOf(model.size());
    for (const Object node : model.all({"ConnectivityNode", "TopologicalNode"})) {
        nodeIndex[node.index()] = node.index();
        topologicalOf[node.index()] = node.type() == "TopologicalNode" ? node : node.at("TopologicalNode");
    }
    for (const Object terminal : model.all({"Terminal"})) {
        const Object node = nodeOf(terminal);
        if (node && nodeIndex[node.index()] == node.index()) {
            nodeIndex[terminal.index()] = node.index();
            if (!topologicalOf[node.index()]) {
                topologicalOf[node.index()] = terminal.at("TopologicalNode");
            }
        }
    }

    DisjointSets joined(model.size());
    DisjointSets joinable(model.size());
    for (const Object aSwitch : model.all(kSwitchTypes)) {
        const std::span<const Object> ends = context.terminals.of(aSwitch);
        context.isRead[aSwitch.index()] = true;
        if (ends.size() < 2 || nodeIndex[ends[0].index()] < 0 || nodeIndex[ends[1].index()] < 0) {
            continue;
        }
        const int first = nodeIndex[ends[0].index()];
        const int second = nodeIndex[ends[1].index()];
        const bool inOneNode = topologicalOf[first] && topologicalOf[first] == topologicalOf[second];
        const bool betweenTopologicalNodes =
            topologicalOf[first].index() == first || topologicalOf[second].index() == second;
        joinable.join(first, second);
        if (!inOneNode && (aSwitch.flag("retained", false) || betweenTopologicalNodes)) {
            groups.retainedSwitches.push_back(aSwitch);
        } else if (isClosed(aSwitch, ends)) {
            joined.join(first, second);
        }
    }
    // The TP profile is believed where it joins nodes that no switch could. Each such node is joined by its first part.
    std::vector<int> firstPart(model.size(), -1);
    for (const Object node : model.all({"ConnectivityNode"})) {
        const Object topological = topologicalOf[node.index()];
        if (topological && nodeIndex[topological.index()] == topological.index()) {
            int& first = firstPart[topological.index()];
            if (first < 0) {
                first = node.index();
                joined.join(first, topological.index());
            } else if (joinable.join(first, node.index())) {
                joined.join(first, node.index());
            }
        }
    }
    for (int& node : nodeIndex) {
        node = node < 0 ? node : joined.leaderOf(node);
    }
    return groups;
}

}  // namespace gridsplit::cgmes
