#include <cmath>

#include "core/formats/raw/sections.h"

namespace gridsplit::raw {
namespace {

void readLoad(Context& context, const Record& in) {
    const int bus = in.bus("ibus");
    const double v = context.network().buses[bus].vm;
    // Positive IQ consumes, as QL does. YQ is a susceptance, so positive YQ supplies.
    const double varyingMw = in.number("ip", 0) * v + in.number("yp", 0) * v * v;
    const double varyingMvar = in.number("iq", 0) * v - in.number("yq", 0) * v * v;
    const bool generates = in.integer("dgenm", 0) == 1;
    if (in.isOn() && (varyingMw != 0 || varyingMvar != 0)) {
        context.builder.omit("changes of loads with their voltage", Risk::None,
                             "Current and admittance loads are held at the power that they draw at the stored voltage");
    }
    context.builder.add(Load{.bus = bus,
                             .id = in.id("loadid"),
                             .name = std::string(in.text("name")),
                             .inService = in.isOn(),
                             .mw = in.number("pl", 0) + varyingMw - (generates ? in.number("dgenp", 0) : 0),
                             .mvar = in.number("ql", 0) + varyingMvar - (generates ? in.number("dgenq", 0) : 0)});
}

void readGenerator(Context& context, const Record& in) {
    Generator unit{.bus = in.bus("ibus"),
                   .id = in.id("machid"),
                   .name = std::string(in.text("name")),
                   .inService = in.isOn(),
                   .pMw = in.number("pg", 0),
                   .qMvar = in.number("qg", 0),
                   .pMin = in.limit("pb", -9999),
                   .pMax = in.limit("pt", 9999),
                   .qMin = in.limit("qb", -9999),
                   .qMax = in.limit("qt", 9999),
                   .vmSet = in.number("vs", 1),
                   .baseMva = in.limit("mbase", context.network().baseMva)};
    unit.hasDefaultLimits = isStandInLimit(unit.pMin) || isStandInLimit(unit.pMax);
    // Wind modes 2 and 3 take their reactive limits from a power factor.
    const int windMode = in.integer("wmod", 0);
    const double powerFactor = in.number("wpf", 1);
    if ((windMode == 2 || windMode == 3) && powerFactor != 0 && std::abs(powerFactor) <= 1) {
        const double mvar = unit.pMw * std::tan(std::acos(powerFactor));
        unit.qMax = windMode == 2 ? std::abs(mvar) : mvar;
        unit.qMin = windMode == 2 ? -std::abs(mvar) : mvar;
    }
    const Bus& bus = context.network().buses[unit.bus];
    if (const auto remote = context.remoteVoltage(in, "ireg", unit.bus, unit.vmSet)) {
        unit.vmSet = bus.vm;
        unit.remote = bus.type == BusType::Voltage ? remote : std::nullopt;
        if (unit.inService) {
            context.builder.note(
                "Units that regulate a remote bus hold their own at its stored voltage, unless controls act");
        }
    }
    if (unit.inService && bus.type == BusType::Load) {
        context.builder.omit("doubtful units at type 1 buses", Risk::CouldHideAlarm,
                             "Units at a type 1 bus give their stored MW and Mvar here, but PSS/E may ignore them");
    }
    context.builder.addPowerFlowUnit(std::move(unit));
}

}  // namespace

void readLoads(Context& context) {
    context.forEach("load", [&](const Record& in) { readLoad(context, in); });
}

void readGenerators(Context& context) {
    context.forEach("generator", [&](const Record& in) { readGenerator(context, in); });
}

}  // namespace gridsplit::raw
