#pragma once

#include <vector>

#include "core/ac/block_lu.h"
#include "core/security/ac/grid.h"
#include "core/security/ac/stair.h"

namespace gridsplit::security {

/// A power flow in which each bus keeps to its staircase and the units share the losses. One object holds the intact
/// state; a copy of it takes a contingency, is solved, and is reset to it.
class StaircaseFlow {
public:
    using Bands = std::vector<VoltageBand>;

    /// How far Newton's method is tried. Inertia makes the voltages sink to a stable solution.
    struct Attempt {
        double inertia = 0;
        int steps = 0;
        bool givesUpOnSupport = false;
    };

    /// Where the iteration stands.
    struct Point {
        std::vector<ac::Complex> voltages;
        std::vector<Stair> stairs;
    };

    /// At the network's own voltages.
    explicit StaircaseFlow(const AcGrid& grid);
    /// Factors the Jacobian here, for the solves that start from this state.
    void factorHere(const Bands& bands);

    /// Returns to the intact state, and opens what the contingency takes.
    void apply(const StaircaseFlow& intact, const Contingency& contingency, const Aftermath& aftermath);
    /// With the intact factors and their updates. For use straight after apply().
    bool solveByBroyden(const Bands& bands);
    bool solveByNewton(const Bands& bands, const Attempt& attempt);

    const Point& point() const { return point_; }
    void moveTo(const Point& point);
    const NodeSchedule& scheduleOf(int node) const { return schedule_[node]; }
    ac::Complex injection(int node) const { return injections_[node]; }
    /// The island's change in losses, in per unit.
    double imbalance(int island) const { return imbalances_[island]; }
    double support(int node) const;
    bool hasSupport() const;
    int iterations() const { return iterations_; }
    double mismatch() const { return largestMismatch_; }

    const std::vector<ac::Complex>& admittances() const { return admittances_; }
    /// Turns the slopes of a quantity by each node's (θ, ln|V|) into those by its scheduled MW, and by its scheduled
    /// Mvar or the logarithm of its held voltage. Needs factorHere().
    void solveAdjoint(std::vector<ac::Complex>& slopes) const;

private:
    void open(const StaircaseFlow& intact, const Contingency& contingency);
    void chooseReferences();
    double stiffness(int node) const;
    double heldVoltage(int node, const Bands& bands) const;
    void findMismatch(const Bands& bands);
    Stair nextStair(int node, const Bands& bands) const;
    /// Moves each node to the stair that its voltage and Mvar call for, and lists those that moved.
    void changeStairs(const Bands& bands);
    void factor(double inertia);
    void findLossResponse();
    void findStep();
    void takeStep(double length);

    const AcGrid* grid_;
    Point point_;
    std::vector<NodeSchedule> schedule_;
    bool scheduleChanged_ = false;
    std::vector<ac::Complex> admittances_;
    std::vector<int> changedSlots_;
    std::vector<int> references_;  ///< Each island's node whose angle stays; -1 for a dead island.
    ac::BlockLu factors_;
    std::vector<ac::Complex> lossResponse_;  ///< The state's response to a unit of imbalance in every island.
    bool referencesMoved_ = false;

    std::vector<ac::Complex> injections_;
    std::vector<double> imbalances_;
    std::vector<ac::Complex> step_;  ///< The mismatch, until findStep().
    double largestMismatch_ = 0;
    double largestActiveMismatch_ = 0;
    std::vector<std::pair<int, Stair>> moved_;  ///< With the stair that each has left.
    std::vector<ac::PowerSlopes> jacobian_;
    std::vector<std::vector<double>> pastSteps_;
    int iterations_ = 0;
};

}  // namespace gridsplit::security
