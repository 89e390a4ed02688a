#pragma once

#include <span>
#include <string>
#include <string_view>

#include "core/base/findings.h"
#include "core/grid/network.h"

namespace gridsplit {

/// One what-if change to a network. No change adds or removes a bus, unit, branch or DC line.
struct Change {
    /// Each with its subject, and what `first` and `second` mean to it.
    enum class Kind {
        TakeOut,     ///< A branch, unit or DC line.
        PutBack,     ///< The same.
        Load,        ///< A bus: MW and Mvar.
        Rating,      ///< A branch: normal and emergency MVA.
        ScaleLoads,  ///< None: the factor.
        ScaleArea,   ///< None: the factor, and the area's number.
        Output,      ///< A unit: its present MW, which a dispatch may change.
        Transfer,    ///< A DC line: the same.
        Pin,         ///< A unit or DC line: the MW that it keeps in every study.
        Derate,      ///< A unit or DC line: the most MW that it has left.
        Cost,        ///< A unit: $/MWh and $/MW²h.
        SetPoint,    ///< A unit: the voltage of its bus in p.u.
        Tap,         ///< A branch: the position of its ratio tap changer, as the file numbers it.
        PhaseTap,    ///< A branch: the same of its phase tap changer.
        Ratio,       ///< A transformer: its off-nominal ratio.
        Shift,       ///< A transformer: its phase shift in degrees.
        Shunt,       ///< A bus: Mvar at 1 p.u., and which of its banks, counted from 1; 0 where it has one or none.
    };
    Kind kind = Kind::TakeOut;
    Subject subject;
    double first = 0;
    double second = 0;

    bool operator==(const Change&) const = default;
};

/// The name in a table of changes, such as "take_out".
std::string_view changeName(Change::Kind kind);
/// Throws InputError for any other text.
Change::Kind changeNamed(std::string_view name);
/// What a kind of change can act on.
std::span<const Subject::Kind> elementsOf(Change::Kind kind);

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
