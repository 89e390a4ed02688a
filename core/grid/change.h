#pragma once

#include <span>
#include <string>
#include <string_view>

#include "core/base/findings.h"
#include "core/grid/network.h"

namespace gridsplit {

/// One what-if change to a network. No change adds or removes a bus, unit, branch or DC line.
struct Change {
    enum class Kind { TakeOut, PutBack, Load, Rating, ScaleLoads };
    Kind kind = Kind::TakeOut;
    Subject subject;    ///< A branch, unit or DC line; a bus for Load; none for ScaleLoads.
    double first = 0;   ///< MW of a Load, the normal MVA of a Rating, or the factor of ScaleLoads.
    double second = 0;  ///< Mvar of a Load, or the emergency MVA of a Rating.

    bool operator==(const Change&) const = default;
};

/// The name in a table of changes, such as "take_out".
std::string_view changeName(Change::Kind kind);
/// Throws InputError for any other text.
Change::Kind changeNamed(std::string_view name);

/// Throws InputError, and changes nothing, for an element that the network lacks or a value that cannot be.
void applyChange(const Change& change, Network& network);
/// "Northgate (12): load 80.0 MW, 20.0 Mvar"
std::string describeChange(const Change& change, const Network& network);

/// Of a branch, a unit or a DC line.
bool isInService(const Subject& subject, const Network& network);
/// Empty for a subject that is not a row of the network.
std::string subjectLabel(const Subject& subject, const Network& network);

struct BusLoad {
    int bus = 0;
    double mw = 0;
    double mvar = 0;
};

/// Sets the buses' totals. The consumers in service at a bus share each difference in proportion to their size.
void setBusLoads(std::span<const BusLoad> totals, Network& network);

}  // namespace gridsplit
