#pragma once

#include "core/admm/problem.h"
#include "core/base/cluster.h"
#include "core/schedule/bounds.h"

namespace gridsplit::scheduling {

/// An iterate in the terms of the grid, which outlives the problem that it came from.
struct Point {
    Plan plan;
    Duals duals;
    double rho = 1;
};

/// The day as blocks and rows. The movable devices are the first blocks, and every rank builds them.
class Form {
public:
    explicit Form(const Day& day) : day_(day) {}
    virtual ~Form() = default;

    const admm::Problem& problem() const { return problem_; }
    /// The blocks that this rank alone built.
    int ownBlocks(const Cluster& cluster) const;

    admm::Iterate iterateAt(const Point& point) const;
    /// The devices that are not movable keep the powers that `point` has.
    void read(const admm::Iterate& iterate, Point& point) const;

protected:
    /// Adds the next device. Its image is its power times each gain in turn, so `rows` run over the periods once
    /// for each gain.
    void addDevice(std::vector<double> gains, std::span<const int> rows);

    /// Writes all of one period but the devices' images.
    virtual void writePeriod(const Point& point, int period, admm::Iterate& iterate) const = 0;
    virtual PeriodDuals readPeriod(const admm::Iterate& iterate, int period) const = 0;

    const Day& day_;
    admm::Problem problem_;

private:
    std::vector<std::vector<double>> gains_;
};

/// For each period, the limits that the problem holds as rows over the devices.
using HeldLimits = std::vector<std::vector<const Limit*>>;

/// The AC network is one device, with one block for each period.
std::unique_ptr<Form> makeGridForm(const Day& day, const HeldLimits& held, const Cluster& cluster);
/// Every line is a device and every bus a net, and they exchange power and phase. No line can hold a limit
/// after a contingency or on an interface, so those are `held`.
std::unique_ptr<Form> makeLinesForm(const Day& day, const HeldLimits& held, const Cluster& cluster);

}  // namespace gridsplit::scheduling
