#pragma once

#include <memory>
#include <stop_token>
#include <vector>

#include "core/ac/model.h"
#include "core/ac/power_flow.h"
#include "core/ac/sparse_lu.h"

namespace gridsplit::ac {

/// One bus's part in the equations, in per unit and radians.
struct Node {
    double vm = 1;
    double va = 0;
    Complex wanted;    ///< The scheduled injection.
    double share = 0;  ///< Of the island's imbalance; the shares add up to 1.
    bool holdsVoltage = false;
    Complex injection;  ///< At the present voltages.
};

struct IslandState {
    std::vector<Node> nodes;
    int slack = 0;         ///< The node whose angle stays.
    double imbalance = 0;  ///< The active power that the schedule lacks.
    double mismatch = kUnknown;
    int iterations = 0;
};

/// Newton's method on one island: find θ, |V| and the imbalance k with Sᵢ(V) = wantedᵢ + k·shareᵢ.
/// The Jacobian has two rows for every bus and room for every branch, live or not, so that its ordering outlasts
/// outages and changes of bus type.
class Newton {
public:
    Newton(const Network& network, std::vector<int> buses);

    const std::vector<int>& buses() const { return buses_; }
    /// A bus's place in buses(), or -1.
    int nodeOf(int bus) const { return nodeOf_[bus]; }

    /// Takes the admittances of a network with the same rows as the first.
    void load(const Network& network);
    /// Takes the angles of a DC flow, and the magnitudes that set-points and taps give at no load.
    void startFromDcFlow(const Network& network, IslandState& state);
    /// Whether it converged. `careful` chooses new pivots at each step.
    bool solve(IslandState& state, const PowerFlowOptions& options, bool careful, const std::stop_token& stop);

private:
    int slot(int row, int column) const;
    /// The Jacobian's entry for the P (0) or Q (1) row of a node by the angle at `at`; that by the magnitude follows.
    double* entry(int row, int part, int at);
    void fixUnknown(int node, int part);
    void evaluate(IslandState& state);
    bool findStep(IslandState& state, bool careful);
    void takeStep(IslandState& state) const;

    std::vector<int> buses_;
    std::vector<int> nodeOf_;
    std::vector<int> branches_;
    std::vector<int> starts_;
    std::vector<int> columns_;
    std::vector<Complex> admittances_;
    std::vector<double> jacobian_;
    std::vector<double> step_;
    double imbalanceStep_ = 0;
    std::unique_ptr<SparseLu> lu_;
};

}  // namespace gridsplit::ac
