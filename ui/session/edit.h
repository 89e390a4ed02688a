#pragma once

#include <QString>

#include "core/base/findings.h"
#include "core/grid/network.h"

namespace gridsplit::ui {

/// One what-if change to a network.
struct Edit {
    enum class Kind { TakeOut, PutBack, Load, Rating, ScaleLoads };
    Kind kind = Kind::TakeOut;
    Subject subject;    ///< A branch, unit or DC line; a bus for Load; none for ScaleLoads.
    double first = 0;   ///< MW of a Load, the normal MVA of a Rating, or the factor of ScaleLoads.
    double second = 0;  ///< Mvar of a Load, or the emergency MVA of a Rating.

    bool operator==(const Edit&) const = default;
};

void applyEdit(const Edit& edit, Network& network);
/// "Northgate (12): load 80.0 MW"
QString describeEdit(const Edit& edit, const Network& network);

/// Of a branch, a unit or a DC line.
bool isInService(const Subject& subject, const Network& network);
/// Empty for a subject that is not a row of the network.
QString labelOf(const Subject& subject, const Network& network);

}  // namespace gridsplit::ui
