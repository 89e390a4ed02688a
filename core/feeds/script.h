#pragma once

#include <vector>

#include "core/base/input.h"
#include "core/grid/network.h"

namespace gridsplit {

/// What happens in a simulated stream of scans.
struct Script {
    struct Event {
        enum class Kind {
            Trip,  ///< A branch is open.
            UnitTrip,
            LoadStep,       ///< A bus takes `size` MW more.
            Attack,         ///< Every reading fits a false angle at a bus, by which it seems to give `size` MW more.
            VoltageAttack,  ///< Likewise with its magnitude, and Mvar.
            Creep,          ///< An attack that grows to its size.
            Meter,          ///< The MW meter of a bus or a branch reads `size` too high.
            Replay,         ///< The readings are those of `size` scans before.
            Scale,          ///< All load is `size` times the case's, and moves evenly from one such event to the next.
        };
        Kind kind = Kind::Trip;
        int firstScan = 1;  ///< Counted from 1, both included.
        int lastScan = 1;
        int bus = -1;
        int element = -1;  ///< The branch or the unit.
        double size = 0;
    };

    std::vector<Event> events;
    int scans = 0;  ///< The last that an event names.
};

/// A table of `event,first_scan,last_scan,bus,to_bus,circuit,size`. Throws InputError with the line.
Script readScript(const InputFile& file, const Network& network);

}  // namespace gridsplit
