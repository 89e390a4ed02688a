#pragma once

#include <optional>
#include <vector>

#include "core/formats/cgmes/model.h"
#include "core/formats/physical.h"

namespace gridsplit::cgmes {

using Risk = NetworkBuilder::Risk;

/// What the steps of reading a model share. Its lists go by Object::index().
struct Context {
    Context(const Model& itsModel, NetworkBuilder& itsBuilder);

    const Model& model;
    NetworkBuilder& builder;
    Referrers terminals;                        ///< Of each piece of equipment, in sequence.
    Referrers curvePoints;                      ///< Of each capability curve, by MW.
    std::vector<int> busOf;                     ///< Of a terminal or a node; -1 where it has none.
    std::vector<int> branchOf;                  ///< Of a terminal; -1 likewise.
    std::vector<bool> isRead;                   ///< Of equipment.
    std::vector<bool> isBorder;                 ///< Of a bus: it is a boundary point.
    std::vector<bool> isSolved;                 ///< Of a bus: the SV profile gives its voltage.
    std::vector<Object> regulatingEquivalents;  ///< Met among the loads, and read as units.

    Network& network() const { return builder.network(); }
    int bus(Object terminal) const { return terminal ? busOf[terminal.index()] : -1; }
    double baseKv(int bus) const { return network().buses[bus].baseKv; }
    /// Starts on a piece of equipment, and gives its first `needed` terminals; none where one is on no bus.
    std::span<const Object> open(Object equipment, int needed);
    /// What a RegulatingControl keeps within a band, if it is on and has a plausible target.
    std::optional<Regulation> regulationOf(Object regulator, std::string_view controlProperty) const;
    /// The Mvar limits that a capability curve gives at that output.
    std::optional<std::pair<double, double>> mvarLimitsOn(Object curve, double mw) const;
};

/// Whether the equipment is in service, and connected at that terminal.
inline bool isConnected(Object equipment, Object terminal) {
    return equipment.flag("inService", true) && terminal.flag("connected", true);
}
bool isSwitch(Object equipment);
bool isClosed(Object aSwitch, std::span<const Object> terminals);

/// Sets of nodes that closed switches join.
struct NodeGroups {
    std::vector<int> ofObject;  ///< The group's leader, for a terminal or a node; else -1.
    std::vector<Object> retainedSwitches;
};
NodeGroups groupNodes(Context& context);

// The steps, in their order.
void readBuses(Context& context, const NodeGroups& groups);
void placeBuses(Context& context, const std::vector<Object>& containerOfBus);
void readLines(Context& context, const std::vector<Object>& retainedSwitches);
/// Adds the tap changers last, since they may regulate a flow on any branch.
void readTransformers(Context& context);
void readLimits(Context& context);
void readLoads(Context& context);
void readShunts(Context& context);
void readDcLinks(Context& context);
/// Chooses the reference buses too.
void readUnits(Context& context);

/// Adds a line or a two-winding transformer between those terminals.
void addBranch(Context& context, Object equipment, Object from, Object to, Branch branch);

}  // namespace gridsplit::cgmes
