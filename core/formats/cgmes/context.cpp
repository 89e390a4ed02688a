#include "core/formats/cgmes/context.h"

#include <algorithm>
#include <cmath>

namespace gridsplit::cgmes {

Context::Context(const Model& itsModel, NetworkBuilder& itsBuilder)
    : model(itsModel),
      builder(itsBuilder),
      terminals(model.all({"Terminal"}), "ConductingEquipment"),
      curvePoints(model.all({"CurveData"}), "Curve"),
      busOf(model.size(), -1),
      branchOf(model.size(), -1),
      isRead(model.size()) {
    terminals.sortBy("sequenceNumber");
    curvePoints.sortBy("xvalue");
}

std::span<const Object> Context::open(Object equipment, int needed) {
    equipment.moveHere(builder);
    isRead[equipment.index()] = true;
    const std::span<const Object> found = terminals.of(equipment);
    if (count(found) < needed ||
        std::any_of(found.begin(), found.begin() + needed, [&](Object terminal) { return bus(terminal) < 0; })) {
        builder.omit("pieces of equipment with a terminal on no node",
                     equipment.flag("inService", true) ? Risk::CouldHideAlarm : Risk::None);
        return {};
    }
    return found.first(needed);
}

// Exporters fill the target's multiplier in at random, so targets are taken as kV, MW and Mvar, as the profile has
// them.
std::optional<Regulation> Context::regulationOf(Object regulator, std::string_view controlProperty) const {
    const Object control = regulator.at(controlProperty);
    if (!control || !regulator.flag("controlEnabled", true) || !control.flag("enabled", true)) {
        return std::nullopt;
    }
    const Object terminal = control.at("Terminal");
    const double target = control.number("targetValue", kUnknown);
    const double margin = std::abs(control.number("targetDeadband", 0)) / 2;
    const std::string_view mode = control.choice("mode");
    if (const int at = bus(terminal); at >= 0 && mode == "voltage") {
        const double perUnit = (target > 100 * baseKv(at) ? 0.001 : 1) / baseKv(at);
        if (target * perUnit > 0.5 && target * perUnit < 1.5) {
            return Regulation{.bus = at, .low = (target - margin) * perUnit, .high = (target + margin) * perUnit};
        }
    } else if (at >= 0 && branchOf[terminal.index()] >= 0 && std::isfinite(target) &&
               (mode == "activePower" || mode == "reactivePower")) {
        using enum Regulation::Quantity;
        return Regulation{mode == "activePower" ? ActivePower : ReactivePower, at, branchOf[terminal.index()],
                          target - margin, target + margin};
    }
    builder.omit("controls with no usable target", Risk::None,
                 "Controls that are on, but have no usable target or mode, are taken as off");
    return std::nullopt;
}

std::optional<std::pair<double, double>> Context::mvarLimitsOn(Object curve, double mw) const {
    const std::span<const Object> points = curvePoints.of(curve);
    if (points.empty()) {
        return std::nullopt;
    }
    const auto mwOf = [](Object point) { return point.number("xvalue", 0); };
    const auto next = std::ranges::lower_bound(points, mw, {}, mwOf);
    const Object below = next == points.begin() ? *next : *(next - 1);
    const Object above = next == points.end() ? below : *next;
    const double share = mwOf(above) > mwOf(below) ? (mw - mwOf(below)) / (mwOf(above) - mwOf(below)) : 0;
    const auto between = [&](std::string_view property, double ifAbsent) {
        const double low = below.number(property, ifAbsent);
        const double value = low + share * (above.number(property, ifAbsent) - low);
        return std::isnan(value) ? ifAbsent : value;
    };
    return std::minmax({between("y1value", -kInfinity), between("y2value", kInfinity)});
}

}  // namespace gridsplit::cgmes
