#pragma once

#include <algorithm>
#include <optional>
#include <string>
#include <vector>

#include "core/base/numbers.h"
#include "core/grid/equipment.h"
#include "core/grid/scope.h"

namespace gridsplit {

// Lists keep every row of the user's file, in its order. Elements refer to buses by position in `buses`.
// Powers are in MW and Mvar, angles in degrees, voltages and impedances in per unit. Text is UTF-8.
// A `fileId` is the element's own id in a format that has such, and else empty.

enum class BusType { Load = 1, Voltage = 2, Reference = 3, Isolated = 4 };

struct Bus {
    int number = 0;
    std::string name;
    BusType type = BusType::Load;
    double loadMw = 0;
    double loadMvar = 0;
    double shuntMw = 0;    ///< Consumed at 1 p.u.
    double shuntMvar = 0;  ///< Supplied at 1 p.u.
    int area = 1;
    int zone = 1;
    double vm = 1;
    double vaDeg = 0;
    double baseKv = 0;  ///< 0 where the file does not say.
    double vmMax = 1.1;
    double vmMin = 0.9;
    std::string fileId;
    std::optional<double> vmEmergencyMax;  ///< Where the file gives one.
    std::optional<double> vmEmergencyMin;
    double latitude = kUnknown;  ///< Where the case itself places the bus.
    double longitude = kUnknown;

    bool inService() const { return type != BusType::Isolated; }
    /// The limits after a contingency.
    double emergencyMax() const { return vmEmergencyMax.value_or(std::max(vmMax, 1.1)); }
    double emergencyMin() const { return vmEmergencyMin.value_or(std::min(vmMin, 0.9)); }
};

/// $/h as the file gives it: a polynomial, or a curve through points when there are any.
struct Cost {
    struct Point {
        double mw = 0;
        double perHour = 0;
    };
    std::vector<double> polynomial;  ///< The constant first.
    std::vector<Point> points;
    double startUp = 0;
    double shutDown = 0;
};

struct Generator {
    int bus = 0;
    std::string id;  ///< Tells the units of one bus apart: a RAW file's id, else "1", "2", ... in file order.
    std::string name;
    std::string fuel;
    bool inService = true;
    double pMw = 0;
    double qMvar = 0;
    double pMin = 0;
    double pMax = 0;
    double qMin = 0;
    double qMax = 0;
    double vmSet = 1;
    double baseMva = 100;
    double ramp10 = 0;  ///< MW in ten minutes; 0 where not given.
    double ramp30 = 0;
    Cost cost;
    std::string fileId;
    bool hasDefaultLimits = false;  ///< `pMin` or `pMax` is the format's stand-in for a limit that the file lacks.
    std::optional<RemoteVoltage> remote;

    /// MATPOWER's convention. Such a load keeps its power factor.
    bool isDispatchableLoad() const { return pMin < 0 && pMax == 0; }
};

/// A line, or a transformer with its ratio and shift at the `from` end.
struct Branch {
    int from = 0;
    int to = 0;
    std::string circuit;  ///< A RAW file's id, else "1", "2", ... among the branches of a bus pair, in file order.
    std::string name;
    bool inService = true;
    double r = 0;
    double x = 0;
    double charging = 0;
    double tap = 0;  ///< 0 marks a line.
    double shiftDeg = 0;
    double rateA = 0;  ///< MVA; 0 is no limit.
    double rateB = 0;
    double rateC = 0;
    double angleMinDeg = -360;
    double angleMaxDeg = 360;
    std::string fileId;
    bool ratedByCurrent = false;  ///< The ratings are currents, as MVA at 1 p.u.
    /// Admittance to ground at each end's bus, beside `charging`, that goes out of service with the branch.
    double fromConductance = 0;
    double fromSusceptance = 0;
    double toConductance = 0;
    double toSusceptance = 0;

    double ratio() const { return tap == 0 ? 1 : tap; }
    double normalRating() const { return rateA > 0 ? rateA : kInfinity; }
    double emergencyRating() const { return rateC > 0 ? rateC : rateB > 0 ? rateB : normalRating(); }
};

/// Takes `pMw` at `from` and delivers pMw - (lossMw + lossShare * pMw) at `to`.
struct DcLine {
    int from = 0;
    int to = 0;
    std::string name;
    bool inService = true;
    double pMw = 0;
    double pMin = 0;
    double pMax = 0;
    double lossMw = 0;
    double lossShare = 0;
    double qFromMvar = 0;  ///< Injected into the AC grid.
    double qToMvar = 0;
    double vmFrom = 1;
    double vmTo = 1;
    double qFromMin = 0;
    double qFromMax = 0;
    double qToMin = 0;
    double qToMax = 0;
    Cost cost;
    std::string fileId;
    std::optional<RemoteVoltage> remoteFrom;
    std::optional<RemoteVoltage> remoteTo;

    double deliveredMw(double takenMw) const { return takenMw - (lossMw + lossShare * takenMw); }
};

struct Network {
    std::string name;
    double baseMva = 100;
    bool hasCosts = false;
    std::vector<Bus> buses;
    std::vector<Generator> generators;
    std::vector<Branch> branches;
    std::vector<DcLine> dcLines;
    std::vector<std::string> warnings;  ///< From reading the case; every study repeats them.
    std::vector<Load> loads;            ///< Empty for a format that gives only each bus's total.
    std::vector<Shunt> shunts;
    std::vector<TapChanger> tapChangers;
    std::vector<ThreeWindingTransformer> threeWindingTransformers;
    std::vector<Omission> omissions;
    bool everySwingHoldsAngle = false;  ///< As in PSS/E. Else an island has one slack, whatever its bus types.
    std::vector<Interface> interfaces;
    Scope scope;

    /// In service, and on buses that are.
    bool isLive(const Generator& unit) const { return unit.inService && buses[unit.bus].inService(); }
    bool isLive(const Branch& branch) const { return branch.inService && joinsLiveBuses(branch.from, branch.to); }
    bool isLive(const DcLine& line) const { return line.inService && joinsLiveBuses(line.from, line.to); }
    bool joinsLiveBuses(int from, int to) const { return buses[from].inService() && buses[to].inService(); }
};

}  // namespace gridsplit
