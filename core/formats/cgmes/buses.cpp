#include <algorithm>
#include <cmath>
#include <map>

#include "core/formats/cgmes/context.h"

namespace gridsplit::cgmes {
namespace {

/// Between the base voltages that one level goes by, such as 380 and 420 kV.
constexpr double kWidestLevel = 1.25;

/// What is known of a group of nodes that becomes a bus.
struct Draft {
    int group = 0;
    int terminals = 0;  ///< Of equipment other than switches.
    Object terminal;
    Object node;
    Object topologicalNode;  ///< That it is a part of.
    Object busbar;
    Object container;
    double baseKv = 0;
    bool isBorder = false;
    bool joinsLevels = false;
};

double nominalKv(Object holder) {
    return holder.at("BaseVoltage").number("nominalVoltage", 0);
}

Object containerOf(Object node) {
    const Object container = node.at("ConnectivityNodeContainer");
    return container.type() == "Bay" ? container.at("VoltageLevel") : container;
}

/// One for each group that has equipment on it, in the order of the nodes.
std::vector<Draft> draftBuses(Context& context, const NodeGroups& groups) {
    const Model& model = context.model;
    std::vector<Draft> ofGroup;
    std::vector<int> place(model.size(), -1);
    const auto draftOf = [&](Object member) -> Draft& {
        const int group = groups.ofObject[member.index()];
        if (place[group] < 0) {
            place[group] = count(ofGroup);
            ofGroup.push_back({group});
        }
        return ofGroup[place[group]];
    };
    for (const Object node : model.all({"TopologicalNode", "ConnectivityNode"})) {
        Draft& draft = draftOf(node);
        const Object topological = node.type() == "TopologicalNode" ? node : node.at("TopologicalNode");
        draft.node = draft.node && draft.node.type() != "TopologicalNode" ? draft.node : node;
        draft.topologicalNode = draft.topologicalNode ? draft.topologicalNode : topological;
        draft.container =
            draft.container.type() == "VoltageLevel" || !containerOf(node) ? draft.container : containerOf(node);
        draft.baseKv = draft.baseKv > 0 ? draft.baseKv : std::max(nominalKv(topological), 0.0);
        const double kv = std::max(nominalKv(topological), nominalKv(containerOf(node)));
        const double known = std::max(draft.baseKv, nominalKv(draft.container));
        draft.joinsLevels = draft.joinsLevels || (kv > 0 && std::max(kv, known) > kWidestLevel * std::min(kv, known));
        draft.isBorder = draft.isBorder || node.isOnBoundary() || node.flag("boundaryPoint", false) ||
                         containerOf(node).type() == "Line";
    }
    std::vector<bool> isRetained(model.size());
    for (const Object aSwitch : groups.retainedSwitches) {
        isRetained[aSwitch.index()] = true;
    }
    for (const Object terminal : model.all({"Terminal"})) {
        const Object equipment = terminal.at("ConductingEquipment");
        if (groups.ofObject[terminal.index()] >= 0 && equipment && !equipment.isOnBoundary() &&
            (!isSwitch(equipment) || isRetained[equipment.index()])) {
            Draft& draft = draftOf(terminal);
            draft.terminal = draft.terminals++ == 0 ? terminal : draft.terminal;
            draft.topologicalNode = draft.topologicalNode ? draft.topologicalNode : terminal.at("TopologicalNode");
            draft.busbar = !draft.busbar && equipment.type() == "BusbarSection" ? equipment : draft.busbar;
        }
    }
    std::erase_if(ofGroup, [](const Draft& draft) { return draft.terminals == 0; });
    return ofGroup;
}

/// A node on a line, such as a boundary point, may have no voltage level. Then its equipment tells.
void findBaseVoltages(Context& context, std::vector<Draft>& drafts) {
    for (Draft& draft : drafts) {
        draft.baseKv = draft.baseKv > 0 ? draft.baseKv : nominalKv(draft.container);
    }
    const auto offer = [&](Object terminal, double kv) {
        if (context.bus(terminal) >= 0 && !(drafts[context.bus(terminal)].baseKv > 0)) {
            drafts[context.bus(terminal)].baseKv = kv;
        }
    };
    for (const Object terminal : context.model.all({"Terminal"})) {
        if (context.bus(terminal) >= 0 && !(drafts[context.bus(terminal)].baseKv > 0)) {
            offer(terminal, nominalKv(terminal.at("ConductingEquipment")));
        }
    }
    for (const Object end : context.model.all({"PowerTransformerEnd"})) {
        offer(end.at("Terminal"), nominalKv(end));
    }
    for (const Object line : context.model.all({"ACLineSegment"})) {
        for (const Object far :
             context.terminals.of(line).first(std::min<std::size_t>(context.terminals.of(line).size(), 2))) {
            for (const Object near : context.terminals.of(line)) {
                offer(near, context.bus(far) >= 0 ? drafts[context.bus(far)].baseKv : 0);
            }
        }
    }
    for (const Draft& draft : drafts) {
        if (!(draft.baseKv > 0)) {
            draft.topologicalNode.definedAt("BaseVoltage");
            draft.container.definedAt("BaseVoltage");
            draft.node.fail("has no base voltage");
        }
    }
}

void setVoltageLimits(const Draft& draft, Bus& bus) {
    const double high = draft.container.number("highVoltageLimit", 0) / bus.baseKv;
    const double low = draft.container.number("lowVoltageLimit", 0) / bus.baseKv;
    bus.vmMax = high > low && high > 0 ? high : bus.vmMax;
    bus.vmMin = low > 0 && low < bus.vmMax ? low : bus.vmMin;
}

}  // namespace

void readBuses(Context& context, const NodeGroups& groups) {
    std::vector<Draft> drafts = draftBuses(context, groups);
    std::vector<int> busOfGroup(context.model.size(), -1);
    // Where switches have divided a topological node, its largest part keeps its id.
    std::vector<int> heirOf(context.model.size(), -1);
    for (int bus = 0; bus < count(drafts); ++bus) {
        busOfGroup[drafts[bus].group] = bus;
        if (drafts[bus].topologicalNode) {
            int& heir = heirOf[drafts[bus].topologicalNode.index()];
            heir = heir < 0 || drafts[bus].terminals > drafts[heir].terminals ? bus : heir;
        }
    }
    for (int index = 0; index < context.model.size(); ++index) {
        context.busOf[index] = groups.ofObject[index] < 0 ? -1 : busOfGroup[groups.ofObject[index]];
    }
    findBaseVoltages(context, drafts);

    const Referrers voltages(context.model.all({"SvVoltage"}), "TopologicalNode");
    std::map<int, int> areas;
    std::map<int, int> zones;
    std::vector<Object> containers;
    for (int position = 0; position < count(drafts); ++position) {
        const Draft& draft = drafts[position];
        const bool isHeir = draft.topologicalNode && heirOf[draft.topologicalNode.index()] == position;
        const Object own = isHeir ? draft.topologicalNode : draft.node;
        const Object region = draft.container.at("Substation").at("Region");
        // Each modelling authority has its own EQ file, and so its own area.
        Bus bus{.number = position + 1,
                .name = (!isHeir && draft.busbar ? draft.busbar : own).name(),
                .area = areas.try_emplace(draft.terminal.file(), count(areas) + 1).first->second,
                .zone = zones.try_emplace(region.index(), count(zones) + 1).first->second,
                .baseKv = draft.baseKv,
                .fileId = own.id()};
        const std::span<const Object> stored = voltages.of(draft.topologicalNode);
        context.isSolved.push_back(!stored.empty() && stored[0].number("v", 0) > 0);
        if (context.isSolved.back()) {
            bus.vm = stored[0].number("v") / bus.baseKv;
            bus.vaDeg = stored[0].number("angle", 0);
        }
        if (draft.joinsLevels) {
            context.builder.omit("faults that join voltage levels", Risk::CouldHideAlarm,
                                 "The model is faulty: closed switches join different voltage levels into one bus");
        }
        setVoltageLimits(draft, bus);
        own.moveHere(context.builder);
        context.builder.add(std::move(bus));
        context.isBorder.push_back(draft.isBorder);
        containers.push_back(draft.container);
    }
    placeBuses(context, containers);
}

}  // namespace gridsplit::cgmes
