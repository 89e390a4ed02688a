#pragma once

#include "core/ac/model.h"
#include "core/dc/cost_curve.h"
#include "core/dispatch/dispatch.h"
#include "core/grid/energisation.h"
#include "core/interior_point/quadratic_program.h"

namespace gridsplit::acopf {

using ac::Complex;
using interior_point::Range;
using interior_point::Term;

/// An operating point in per unit and radians: each node's angle and voltage in turn, each control's MW, and then the
/// Mvar of units and converters.
using State = std::vector<double>;

/// The MW of a unit, or those that a DC line takes.
struct Control {
    int generator = -1;
    int dcLine = -1;
    int variable = 0;
    dc::CostCurve cost;
    double reach = 0;  ///< Δ, the move that it may make after a contingency, in per unit.
};

/// What one variable puts into one node.
struct Injection {
    int node = 0;
    int variable = 0;
    Complex share;
    int control = 0;         ///< Whose it is.
    bool regulates = false;  ///< Mvar that follow the voltage after a contingency.
};

/// A live branch between two nodes.
struct Link {
    int branch = 0;
    int from = 0;
    int to = 0;
    ac::PiModel pi;
};

/// What stays the same through one AC dispatch. Its nodes are the energised buses.
struct Setup {
    /// Throws InputError for costs or limits that make no sense.
    Setup(const Network& whole, const DispatchOptions& options, const std::optional<ContingencyList>& given);

    DispatchOptions options;
    Energisation energisation;
    Network network;  ///< With its dead buses out of service.
    std::vector<int> busOfNode;
    std::vector<int> nodeOfBus;  ///< -1 for a dead bus.
    std::vector<Link> links;
    std::vector<Control> controls;  ///< The units first.
    std::vector<int> controlOfGenerator;
    std::vector<Injection> injections;
    std::vector<Complex> demand;               ///< By node: the load, and a DC line's fixed loss.
    std::vector<Complex> shunts;               ///< By node.
    std::vector<std::vector<int>> regulators;  ///< By node: the variables of the Mvar that hold its voltage.
    std::vector<Range> ranges;                 ///< Of the state's variables.

    ContingencyList listed;
    std::vector<Contingency> secured;    ///< Those in the objective.
    std::vector<Contingency> unsecured;  ///< Those that only the verdict checks.

    double typicalPrice = 1;  ///< $/MWh
    double costUnit = 1;      ///< The $/h that count as 1 in an optimiser's objective.

    int nodes() const { return count(busOfNode); }
    static int angleOf(int node) { return 2 * node; }
    static int voltageOf(int node) { return 2 * node + 1; }
    int islandOfNode(int node) const { return energisation.islands.ofBus[busOfNode[node]]; }
    int islandOfUnit(int generator) const { return energisation.islands.ofBus[network.generators[generator].bus]; }
    bool isRegulated(int node) const { return !regulators[node].empty(); }
    double regulatedMvar(const State& state, int node) const;
    Range regulatedRange(int node) const;
    bool isCorrective() const { return options.security == Security::Corrective; }

    /// A price in $/MWh as the optimiser's cost of one per unit, and back.
    double scaled(double price) const { return price * network.baseMva / costUnit; }
    double priceOf(double multiplier) const { return multiplier * costUnit / network.baseMva; }
    /// The length by which a step of this variable is measured: its range, kept finite.
    double spanOf(int variable) const;

    double generationCost(const State& state) const;
    /// The network at this point, with each unit's and converter's set-point at its voltage.
    Network operating(const State& state) const;

private:
    double mostSpan_ = 1;  ///< More than the whole load, in per unit.

    int addVariable(double lower, double upper, const std::string& owner);
    void addControls();
    void addMvar();
    void chooseScale();
    void chooseContingencies(const std::optional<ContingencyList>& given);
};

}  // namespace gridsplit::acopf
