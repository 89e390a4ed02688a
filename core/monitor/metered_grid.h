#pragma once

#include <memory>
#include <vector>

#include "core/ac/power_equations.h"
#include "core/ac/power_flow.h"
#include "core/estimation/result.h"
#include "core/grid/adjacency.h"

namespace gridsplit::monitoring {

using ac::Complex;
/// Each bus's voltage. An unknown one makes all that depends on it unknown.
using Phasors = std::vector<Complex>;

Phasors phasorsOf(const EstimateResult& estimate);

/// What the meters of one topology would show at any voltages. Powers are in MW and Mvar.
class MeteredGrid {
public:
    /// The slopes of the injection at one bus by the voltage of another.
    struct Slopes {
        int bus = 0;
        ac::PowerSlopes power;
    };

    explicit MeteredGrid(std::shared_ptr<const Network> network);

    const Network& network() const { return *network_; }
    const Adjacency& adjacency() const { return adjacency_; }

    bool hasUnit(int bus) const { return hasUnit_[bus]; }
    /// With no load and no unit, the estimate holds a bus's injection at 0 whatever its meters read.
    bool injectsNothing(int bus) const;

    /// Nothing for a branch that is out.
    Complex powerInto(int branch, bool atFrom, const Phasors& voltages) const;
    Complex injection(int bus, const Phasors& voltages) const;
    /// In the unit of its kind.
    double valueOf(const Reading& meter, const Phasors& voltages) const;
    /// A column of the Jacobian: the bus itself, and then each of its neighbours.
    std::vector<Slopes> slopesBy(int bus, const Phasors& voltages) const;

private:
    std::shared_ptr<const Network> network_;
    Adjacency adjacency_;
    std::vector<ac::PiModel> models_;
    std::vector<bool> hasUnit_;
};

/// The power into one end of a branch, for a caller that wants few.
Complex powerInto(const Network& network, int branch, bool atFrom, const EstimateResult& estimate);

}  // namespace gridsplit::monitoring
