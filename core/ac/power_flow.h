#pragma once

#include <vector>

#include "core/base/findings.h"
#include "core/base/run_control.h"
#include "core/grid/network.h"

namespace gridsplit {

struct PowerFlowOptions {
    bool qLimits = false;      ///< A bus whose units reach a reactive limit stops holding its voltage.
    bool spreadSlack = false;  ///< The units of an island share its losses and imbalance, in proportion to Pmax.
    double tolerance = 1e-8;   ///< The largest power mismatch at a bus, in per unit.
    int maxIterations = 30;    ///< Of one Newton solve.
    bool controls = false;     ///< Tap changers, switched shunts and remote regulation act.
};

/// Unknown on a bus that is out of service, or whose island has no source or no solution.
struct BusVoltage {
    double vm = kUnknown;
    double vaDeg = kUnknown;
};

/// Power into the branch at each end.
struct BranchFlow {
    double fromMw = 0;
    double fromMvar = 0;
    double toMw = 0;
    double toMvar = 0;

    /// At the end that carries more.
    double mva() const;
};

struct UnitOutput {
    double mw = 0;
    double mvar = 0;
    bool atReactiveLimit = false;
};

/// A control that acted.
struct ControlMove {
    enum class Kind { TapChanger, Shunt, UnitSetPoint, FromConverterSetPoint, ToConverterSetPoint };
    Kind kind = Kind::TapChanger;
    int index = 0;      ///< Into the network's list of that kind.
    double before = 0;  ///< The position in its `steps`, or the per-unit voltage that it holds at its own bus.
    double after = 0;
};

/// Lists follow the network's rows. The figures of an island that did not converge are unknown.
struct PowerFlowResult {
    Summary summary;             ///< `iterations` counts Newton steps, and `primalResidual` is the largest mismatch.
    double lossesMw = kUnknown;  ///< In the AC branches.
    double unservedMw = 0;       ///< The load of islands that have no source.
    std::vector<BusVoltage> buses;
    std::vector<BranchFlow> branches;
    std::vector<UnitOutput> generators;
    std::vector<ControlMove> controlMoves;
    std::vector<double> dcLineMw;  ///< Taken at each DC line's from end.
    bool spreadSlack = false;      ///< As in the options.
};

/// Newton's method on each island, from the stored voltages. Throws InputError for bad options.
PowerFlowResult powerFlow(const Network& network, const PowerFlowOptions& options = {}, const RunControl& control = {});

/// The network as the power flow leaves it: voltages, outputs, transfers and controls set.
Network solvedNetwork(const Network& network, const PowerFlowResult& result);

Json toJson(const PowerFlowResult& result, const Network& network);
PowerFlowResult powerFlowResultFromJson(const Json& json);
Findings findingsOf(const PowerFlowResult& result, const Network& network);

}  // namespace gridsplit
