#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace gridsplit {

/// What a unit measures, and the unit that Gridsplit converts it to.
enum class Dimension {
    Power,      ///< MW, Mvar or MVA
    Energy,     ///< MWh
    Voltage,    ///< kV
    Current,    ///< kA
    Angle,      ///< degrees
    Ratio,      ///< per unit
    Time,       ///< hours
    CostRate,   ///< $/h
    Price,      ///< $/MWh
    Curvature,  ///< $/MW²h
};

struct MeasureUnit {
    Dimension dimension = Dimension::Ratio;
    double factor = 1;          ///< One of it, in the dimension's own unit.
    std::string_view currency;  ///< Currencies are told apart, and never converted.
};

/// In any case, so "mw" is a megawatt. Nothing for a text that is not a unit known here.
std::optional<MeasureUnit> parseUnit(std::string_view text);
/// "MW", for a message.
std::string_view unitName(Dimension dimension);

/// "Flow (kW)", "Flow [kW]", "flow_kw", "Flow / kW" and "Flow in kW" have the name "Flow" and the unit "kW".
/// Any text in closing brackets counts as a unit; without brackets, only a known one does.
struct SplitHeading {
    std::string_view name;
    std::string_view unit;
};
SplitHeading splitHeading(std::string_view heading);
/// Only a unit in brackets counts, as the end of a tag such as "North_Line_A" need not be one.
SplitHeading splitTag(std::string_view heading);

}  // namespace gridsplit
