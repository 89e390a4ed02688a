#pragma once

#include <memory>
#include <span>
#include <vector>

#include "core/ac/power_equations.h"
#include "core/security/ac/stair.h"
#include "core/security/aftermath.h"
#include "core/security/security.h"

namespace gridsplit::security {

/// The derivatives of some quantity by one bus's angle and by the logarithm of its voltage, after the contingency.
struct StateSlope {
    int bus = 0;
    double byAngle = 0;
    double byLogMagnitude = 0;
};

/// How a quantity follows what is scheduled at one bus, in per unit, with the losses shared and each bus on its stair.
struct ScheduleSlope {
    double byMw = 0;
    double byMvar = 0;         ///< 0 where the voltage is held.
    double byHeldVoltage = 0;  ///< Of a set-point or a limit; 0 where the voltage is free.
};

/// AC power flows after contingencies, at one operating point. Each starts from the intact state, so none depends on
/// those before it. An object serves one thread; a copy is cheap, and shares all that does not change.
class ContingencySolver {
public:
    struct Options {
        bool qLimits = true;
        /// Hold each bus within its emergency voltage limits by support, as the AC dispatch prices it. Else only a
        /// collapse is given support.
        bool alwaysSupport = false;
    };

    enum class Outcome {
        PowerFlow,  ///< With no support.
        Supported,
        NoState,
    };

    /// `operating` holds a solved state: its voltages, outputs, transfers and set-points. It must outlive every copy.
    ContingencySolver(const Network& operating, const Options& options);
    ContingencySolver(const ContingencySolver& other);
    ContingencySolver& operator=(const ContingencySolver&) = delete;
    ~ContingencySolver();

    Outcome solve(const Contingency& contingency, const Redispatch& redispatch = {});

    // Of the last solve. Buses and branches are the network's rows.

    const Aftermath& aftermath() const;
    int iterations() const;
    Stair stairOf(int bus) const;
    /// 0 on a dead bus.
    ac::Complex voltage(int bus) const;
    double vm(int bus) const;
    /// Those that carry over `share` of their emergency rating, in branch order.
    std::vector<Overload> flowsOver(double share) const;
    /// In bus order.
    std::vector<ReactiveSupport> support() const;
    /// All voltages, flows and outputs.
    PowerFlowResult state() const;
    /// In per unit; nothing for a branch that is out.
    ac::EndPower endPower(int branch, bool atFrom) const;
    /// The slopes of the per-unit Mvar that a bus gives to the grid, and so of its support.
    std::vector<StateSlope> mvarSlopes(int bus) const;
    /// By one adjoint solve, for each bus of the network. The first call after a solve factors its Jacobian.
    std::vector<ScheduleSlope> scheduleSlopes(std::span<const StateSlope> quantity);

private:
    struct Work;
    std::unique_ptr<Work> work_;
};

}  // namespace gridsplit::security
