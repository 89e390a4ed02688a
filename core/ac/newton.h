#pragma once

#include <memory>
#include <stop_token>
#include <vector>

#include "core/ac/power_equations.h"
#include "core/ac/power_flow.h"
#include "core/ac/sparse_lu.h"

namespace gridsplit::ac {

/// One bus's part in the equations, in per unit and radians.
struct Node {
    double vm = 1;
    double va = 0;
    Complex scheduled;  ///< The injection that is asked for.
    double share = 0;   ///< Of the island's imbalance; the shares add up to 1.
    bool holdsVoltage = false;
    bool holdsAngle = false;  ///< A further swing bus, whose MW are free.
    Complex injection;        ///< At the present voltages.
};

struct IslandState {
    std::vector<Node> nodes;
    int slack = 0;         ///< The node whose angle stays.
    double imbalance = 0;  ///< The active power that the schedule lacks.
    double mismatch = kUnknown;
    int iterations = 0;
};

/// Newton's method on one island: find θ, |V| and the imbalance k with Sᵢ(V) = scheduledᵢ + k·shareᵢ.
/// The Jacobian has two rows for every bus and room for every branch, live or not, so that its ordering outlasts
/// outages and changes of bus type.
class Newton {
public:
    Newton(const Network& network, std::vector<int> buses);

    const std::vector<int>& buses() const { return admittance_.buses(); }
    /// A bus's place in buses(), or -1.
    int nodeOf(int bus) const { return admittance_.nodeOf(bus); }

    /// Takes the admittances of a network with the same rows as the first.
    void load(const Network& network) { admittance_.load(network); }
    /// Takes the angles of a DC flow, and the magnitudes that set-points and taps give at no load.
    void startFromDcFlow(const Network& network, IslandState& state);
    /// Whether it converged. `careful` chooses new pivots at each step.
    bool solve(IslandState& state, const PowerFlowOptions& options, bool careful, const std::stop_token& stop);

    /// Factors the Jacobian at a solution, for respond(). False if it is singular.
    bool linearise(IslandState& state);
    /// Turns each node's change of (MW, Mvar) into its change of (θ, ln|V|), and returns that of the imbalance.
    /// A node that holds its voltage is given the change of ln|V| in place of Mvar.
    double respond(const IslandState& state, std::vector<Complex>& changes);

private:
    /// The Jacobian's entry for the P (0) or Q (1) row of a node by the angle at `at`; that by the magnitude follows.
    double* entry(int row, int part, int at);
    void fixUnknown(int node, int part);
    void evaluate(IslandState& state);
    bool factor(const IslandState& state, bool careful);
    void takeStep(IslandState& state, double imbalanceStep) const;

    AdmittanceMatrix admittance_;
    std::vector<PowerSlopes> slopes_;
    std::vector<double> jacobian_;
    std::vector<Complex> step_;  ///< The mismatch, until it is solved for.
    std::vector<Complex> imbalanceResponse_;
    std::unique_ptr<SparseLu> lu_;
};

}  // namespace gridsplit::ac
