#pragma once

#include <memory>
#include <vector>

#include "core/ac/island.h"

namespace gridsplit::ac {

/// A remote bus that follows its sources by less than this is out of their reach.
inline constexpr double kLeastRemoteSensitivity = 0.02;

/// A control that acts between Newton solves. It must come to rest by itself, whatever the others do.
class OuterLoop {
public:
    virtual ~OuterLoop() = default;

    /// Looks at the solved island, and changes what it controls. Whether the island must be solved again.
    virtual bool adjust(Island& island) = 0;
    /// At the end: adds what moved, and any warnings.
    virtual void report(Island& island, std::vector<ControlMove>& moves) = 0;
};

/// Those that the island's options ask for, the quickest first.
std::vector<std::unique_ptr<OuterLoop>> outerLoopsFor(const Island& island);

std::unique_ptr<OuterLoop> remoteVoltageLoop(const Island& island);
std::unique_ptr<OuterLoop> reactiveLimitLoop();
std::unique_ptr<OuterLoop> tapChangerLoop(const Island& island, TapChanger::Kind kind);
std::unique_ptr<OuterLoop> switchedShuntLoop(const Island& island);

}  // namespace gridsplit::ac
