#pragma once

#include <vector>

#include "core/ac/admittance.h"
#include "core/ac/sources.h"
#include "core/security/aftermath.h"

namespace gridsplit::security {

/// What is asked of one node, in per unit.
struct NodeSchedule {
    ac::Complex injection;  ///< Without the Mvar of sources that regulate.
    double qMin = 0;        ///< Of those sources.
    double qMax = 0;
    double setPoint = 0;  ///< 0 where none regulates.
    double share = 0;     ///< Of its island's change in losses.
};

/// The voltages between which a node needs no support.
struct VoltageBand {
    double floor = 0;
    double ceiling = 0;
};

/// The energised grid as every contingency finds it. Its nodes are in the order of elimination.
struct AcGrid {
    struct Link {
        int from = -1;  ///< Nodes; -1 for a branch that carries nothing.
        int to = -1;
        ac::PiModel pi;
    };
    /// A branch with an emergency rating.
    struct RatedLink {
        int branch = 0;
        bool byCurrent = false;
        double rating = 0;  ///< Per unit.
        Link link;
    };

    AcGrid(const Network& operating, bool reactiveLimits);

    int size() const { return admittance.size(); }
    /// The sources that are left, at their outputs after it.
    std::vector<ac::Source> sourcesAfter(const Aftermath& aftermath) const;
    /// Each source's part of its island's change in losses.
    std::vector<double> lossShares(const std::vector<ac::Source>& sources) const;
    void findSchedule(const Aftermath& aftermath, std::vector<NodeSchedule>& schedule) const;

    const Network& network;
    bool qLimits;
    AftermathFinder finder;
    ac::AdmittanceMatrix admittance;
    std::vector<ac::Source> sources;
    std::vector<Link> links;  ///< For each branch of the network.
    std::vector<RatedLink> rated;
    std::vector<int> islandOf;  ///< Each node's.
    std::vector<ac::Complex> loads;
    std::vector<double>
        strength;  ///< Each node's sum of admittances: the Mvar that a unit of voltage error stands for.
    std::vector<VoltageBand> emergencyBands;
    std::vector<VoltageBand> collapseBands;  ///< Beyond these no state counts as a power flow.
};

}  // namespace gridsplit::security
