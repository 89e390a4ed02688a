#pragma once

#include <string>
#include <vector>

#include "core/ac/newton.h"
#include "core/ac/sources.h"

namespace gridsplit::ac {

/// The regulating sources of one node, together, in Mvar.
struct Regulator {
    int sources = 0;
    double vmSet = 1;
    double qMin = 0;
    double qMax = 0;
    int limit = 0;     ///< +1 at qMax, -1 at qMin.
    int releases = 0;  ///< From a limit, since a slower control last moved.
};

/// One island while its power flow is being solved: what Newton's method and the outer loops around it work on.
struct Island {
    const Network& network;
    Network* adjustable;  ///< The same network where controls may change it, else null.
    const PowerFlowOptions& options;
    Newton& newton;
    std::vector<Source> sources;
    std::vector<Regulator> regulators;  ///< For each node.
    IslandState state;
    std::vector<std::string> warnings;

    bool isSwing(int node) const { return node == state.slack || state.nodes[node].holdsAngle; }
    Complex voltage(int node) const { return phasor(state.nodes[node].vm, state.nodes[node].va); }
    /// Of a node's regulating sources.
    double regulatedMvar(int node) const {
        const Regulator& regulator = regulators[node];
        if (regulator.limit != 0) {
            return regulator.limit > 0 ? regulator.qMax : regulator.qMin;
        }
        return (state.nodes[node].injection - state.nodes[node].scheduled).imag() * network.baseMva;
    }
};

}  // namespace gridsplit::ac
