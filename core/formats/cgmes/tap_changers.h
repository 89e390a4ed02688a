#pragma once

#include "core/formats/cgmes/context.h"

namespace gridsplit::cgmes {

/// Reads ratio and phase tap changers in the terms of their own winding, as applyTap takes them.
class TapChangers {
public:
    explicit TapChangers(Context& context);

    std::span<const Object> onEnd(Object end) const { return byEnd_.of(end); }
    TapChanger read(Object changer) const;

private:
    int presentStep(Object changer, int low, int high) const;
    /// False where it has no table with points.
    bool readTable(Object changer, TapChanger& result) const;

    Context& context_;
    Referrers byEnd_;
    Referrers ratioPoints_;
    Referrers phasePoints_;
    Referrers solvedSteps_;
};

}  // namespace gridsplit::cgmes
