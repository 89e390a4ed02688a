#pragma once

#include "core/ac/outer_loops/outer_loop.h"

namespace gridsplit::ac {

/// Devices that move in steps to keep a quantity within a band. The Jacobian tells each what a step would do, so it
/// needs no rule about directions, and one with no hold on its quantity stays. One that keeps turning back is stopped.
class SteppedControl : public OuterLoop {
public:
    bool adjust(Island& island) final;
    void report(Island& island, std::vector<ControlMove>& moves) final;

protected:
    explicit SteppedControl(ControlMove::Kind kind) : kind_(kind) {}

    /// Passes over a device that has no regulation within the island.
    void add(const Island& island, int index, int position, int positions, const std::optional<Regulation>& regulation);

    virtual void move(Network& network, int index, int position) const = 0;
    /// Adds `sign` times the per-unit power that the device takes from each node, at the present voltages.
    virtual void addDraw(const Island& island, int index, double sign, std::vector<Complex>& byNode) const = 0;
    virtual std::string label(const Network& network, int index) const = 0;

private:
    struct Device {
        int index = 0;
        int positions = 0;
        Regulation regulation;
        int first = 0;
        int position = 0;
        int lastDirection = 0;
        int reversals = 0;
        bool seeksTarget = false;  ///< A tap changer that has left its band goes on to the middle of it.
    };

    double effectOfStep(Island& island, const Device& device) const;
    int nextPosition(Island& island, const Device& device) const;

    ControlMove::Kind kind_;
    std::vector<Device> devices_;
};

}  // namespace gridsplit::ac
