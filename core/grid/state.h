#pragma once

#include <string>
#include <vector>

#include "core/base/input.h"
#include "core/grid/change.h"

namespace gridsplit {

/// An operating point, which one study hands to the next: topology, loads, outputs and voltages, by the rows of a case.
/// Impedances, limits and costs stay those of the case that it is applied to. Buses go by their numbers.
struct State {
    struct AtBus {
        int number = 0;
        BusType type = BusType::Load;
        double loadMw = 0;
        double loadMvar = 0;
        double vm = 1;
        double vaDeg = 0;
    };
    struct OfUnit {
        int bus = 0;
        bool inService = true;
        double pMw = 0;
        double qMvar = 0;
        double vmSet = 1;
        double availableMw = kUnknown;  ///< Of wind or sun at that time, which caps the unit's limits.
        /// How far an estimate has it beyond its limits for no fault of the unit: by noise, or by the sharing of its
        /// bus's output.
        double excusedMw = 0;
        double excusedMvar = 0;
    };
    struct OfBranch {
        int fromBus = 0;
        int toBus = 0;
        bool inService = true;
    };
    struct OfDcLine {
        OfBranch link;
        double pMw = 0;
        double qFromMvar = 0;
        double qToMvar = 0;
        double vmFrom = 1;
        double vmTo = 1;
    };

    std::string origin;     ///< "run 12 (schedule), period 5"
    bool lossless = false;  ///< The outputs cover no losses, so the units are still to share them by Pmax.
    std::vector<std::string> notChecked;  ///< What is assumed of it, and could hide an alarm.
    std::vector<Change> changes;          ///< The what-ifs under which it was found. They come along, ratings too.
    std::vector<AtBus> buses;
    std::vector<OfUnit> generators;
    std::vector<OfBranch> branches;
    std::vector<OfDcLine> dcLines;
    std::vector<int> tapPositions;
    std::vector<int> shuntPositions;
};

/// The network's own operating point.
State stateOf(const Network& network);
/// Throws InputError, naming the first difference, for a network with other rows than the state's.
void applyState(const State& state, Network& network);
/// Widens the units' limits by what the state excuses. The network is then fit for judging a result, not for finding
/// one.
void excuseUnits(const State& state, Network& network);

/// As JSON.
std::string writeState(const State& state);
/// Throws InputError.
State readState(const InputFile& file);

}  // namespace gridsplit
