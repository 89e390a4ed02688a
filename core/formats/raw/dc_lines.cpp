// A RAW file describes a DC line by its converters. Here each becomes a transfer with the loss at its schedule.
// Voltages are in kV, currents in kA and resistances in ohms, so that their products are MW.

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>

#include "core/formats/raw/sections.h"

namespace gridsplit::raw {
namespace {

constexpr std::string_view kWithin = "a DC line's record";
constexpr std::string_view kHeldAtSchedule = "DC lines for which the file gives no range are held at their schedule";

/// The current I at which I·(kv + ohms·I) is `mw`.
double currentFor(const Context& context, double mw, double kv, double ohms) {
    const double discriminant = kv * kv + 4 * ohms * mw;
    if (kv <= 0 || discriminant < 0) {
        context.builder.fail("the DC line cannot carry its scheduled power at its scheduled voltage");
    }
    return 2 * mw / (kv + std::sqrt(discriminant));
}

/// A line-commutated converter, at its stored tap and AC voltage.
struct Converter {
    int bus = 0;
    double noLoadKv = 0;  ///< The DC voltage at a firing angle of zero; 0 where the file does not give it.
    double leastCosine = 0;
    double mostCosine = 1;
    double commutationOhms = 0;

    /// With firing angle a and overlap u, the power factor is near (cos a + cos(a + u)) / 2, which is the DC voltage
    /// over its no-load value. The tap changer keeps a within its limits.
    double drawnMvar(double dcKv, double ka) const {
        if (!(noLoadKv > 0) || ka == 0) {
            return 0;
        }
        const double overlap = commutationOhms * ka / noLoadKv;
        const double powerFactor = std::min(std::max(dcKv / noLoadKv, leastCosine - overlap), mostCosine - overlap);
        return dcKv * ka * std::tan(std::acos(std::clamp(powerFactor, 0.1, 1.0)));
    }
};

Converter readConverter(const Context& context) {
    Records& in = context.records;
    in.nextLine(kWithin);
    const int bus = in.bus(0);
    const double rectification = in.number(1, "the number of bridges", 1) * 3 / std::numbers::pi;
    const double acKv =
        context.network().buses[bus].vm * in.number(6, "EBAS", 0) * in.number(7, "TR", 1) / in.number(8, "TAP", 1);
    return {bus, rectification * std::numbers::sqrt2 * acKv,
            std::cos(in.number(2, "the largest angle", 90) * kRadiansPerDegree),
            std::cos(in.number(3, "the least angle", 0) * kRadiansPerDegree), rectification * in.number(5, "XC", 0)};
}

struct VscConverter {
    enum Control { Off, DcVoltage, Power };
    int bus = 0;
    int control = Off;
    bool holdsAcVoltage = false;
    double dcSet = 0;  ///< kV, or MW fed into the AC grid.
    double acSet = 1;  ///< Per-unit voltage, or a power factor.
    double fixedLossMw = 0;
    double lossMwPerKa = 0;
    double leastLossMw = 0;
    double ratingMva = 0;
    double qMax = 0;
    double qMin = 0;

    double lossMw(double ka) const { return std::max(fixedLossMw + lossMwPerKa * ka, leastLossMw); }
};

VscConverter readVscConverter(Records& in) {
    in.nextLine(kWithin);
    return {.bus = in.bus(0),
            .control = in.code(1, "TYPE", 0, 2, 0),
            .holdsAcVoltage = in.code(2, "MODE", 1, 2, 1) == 1,
            .dcSet = in.number(3, "DCSET", 0),
            .acSet = in.number(4, "ACSET", 1),
            .fixedLossMw = in.number(5, "ALOSS", 0) / 1000,
            .lossMwPerKa = in.number(6, "BLOSS", 0),
            .leastLossMw = in.number(7, "MINLOSS", 0) / 1000,
            .ratingMva = in.number(8, "SMAX", 0),
            .qMax = in.number(11, "MAXQ", 9999),
            .qMin = in.number(12, "MINQ", -9999)};
}

/// Sets one end's reactive figures, given the MW that it feeds into the AC grid.
void setReactive(const VscConverter& converter, double mw, double& mvar, double& vm, double& qMin, double& qMax) {
    if (converter.holdsAcVoltage) {
        vm = converter.acSet;
        qMin = converter.qMin;
        qMax = converter.qMax;
    } else if (converter.acSet != 0 && std::abs(converter.acSet) < 1) {
        mvar = qMin = qMax = mw * std::tan(std::acos(converter.acSet));
    }
}

}  // namespace

void readTwoTerminalDc(Context& context) {
    Records& in = context.records;
    const int firstLine = in.line();
    enum { kBlocked, kPower, kCurrent };
    const int mode = in.code(1, "MDC", 0, 2, kBlocked);
    DcLine line{.name = std::string(in.text(0)), .inService = mode != kBlocked};
    const double ohms = in.number(2, "RDC", 0);
    const double demand = in.number(3, "SETVL", 0);
    // VSCHD holds at RCOMP ohms from the inverter. A negative power demand is met at the inverter.
    double kv = in.number(4, "VSCHD", 0);
    const double compounding = in.number(6, "RCOMP", 0);
    const std::array<Converter, 2> ends = {readConverter(context), readConverter(context)};
    context.builder.moveTo(firstLine);
    // A converter that cannot reach the schedule sets the voltage. One far short of it has only placeholders for data.
    if (const double reach = std::min(ends[0].noLoadKv * ends[0].mostCosine, ends[1].noLoadKv * ends[1].mostCosine);
        reach > kv / 2) {
        kv = std::min(kv, reach);
    }
    const double ka = mode == kBlocked || demand == 0 ? 0
                      : mode == kCurrent
                          ? std::abs(demand) / 1000
                          : currentFor(context, std::abs(demand), kv, (demand > 0 ? ohms : 0) - compounding);
    const double inverterKv = kv - compounding * ka;
    const double rectifierKv = inverterKv + ohms * ka;
    line.pMw = line.pMin = line.pMax = rectifierKv * ka;
    line.lossMw = ohms * ka * ka;

    line.from = ends[0].bus;
    line.to = ends[1].bus;
    line.qFromMvar = line.qFromMin = line.qFromMax = -ends[0].drawnMvar(rectifierKv, ka);
    line.qToMvar = line.qToMin = line.qToMax = -ends[1].drawnMvar(inverterKv, ka);
    line.vmFrom = context.network().buses[line.from].vm;
    line.vmTo = context.network().buses[line.to].vm;
    if (line.inService) {
        context.note(kHeldAtSchedule);
    }
    context.builder.add(std::move(line));
}

void readVscDc(Context& context) {
    Records& in = context.records;
    const int firstLine = in.line();
    DcLine line{.name = std::string(in.text(0)), .inService = in.code(1, "MDC", 0, 1, 1) == 1};
    const double ohms = in.number(2, "RDC", 0);
    std::array<VscConverter, 2> ends = {readVscConverter(in), readVscConverter(in)};
    context.builder.moveTo(firstLine);
    line.inService = line.inService && ends[0].control != VscConverter::Off && ends[1].control != VscConverter::Off;
    if (line.inService) {
        if (ends[0].control == ends[1].control) {
            context.builder.fail("one converter must hold the DC voltage (TYPE 1) and the other the power (TYPE 2)");
        }
        const bool firstSetsPower = ends[0].control == VscConverter::Power;
        const VscConverter setter = ends[firstSetsPower ? 0 : 1];
        const VscConverter holder = ends[firstSetsPower ? 1 : 0];
        const bool setterSends = setter.dcSet < 0;
        // The converter's loss hardly moves the current, so a few rounds settle both.
        double ka = 0;
        for (int round = 0; round < 8; ++round) {
            ka = std::abs(currentFor(context, setter.dcSet + setter.lossMw(ka), holder.dcSet, -ohms));
        }
        line.lossMw = setter.lossMw(ka) + holder.lossMw(ka) + ohms * ka * ka;
        line.pMw = line.pMin = line.pMax = setterSends ? -setter.dcSet : setter.dcSet + line.lossMw;
        ends = setterSends ? std::array{setter, holder} : std::array{holder, setter};
        if (const double rating = std::min(setter.ratingMva, holder.ratingMva); rating > 0) {
            line.pMax = std::max(rating, line.pMw);
            line.pMin = line.lossMw - line.pMax;
        } else {
            context.note(kHeldAtSchedule);
        }
    }
    line.from = ends[0].bus;
    line.to = ends[1].bus;
    setReactive(ends[0], -line.pMw, line.qFromMvar, line.vmFrom, line.qFromMin, line.qFromMax);
    setReactive(ends[1], line.deliveredMw(line.pMw), line.qToMvar, line.vmTo, line.qToMin, line.qToMax);
    context.builder.add(std::move(line));
}

}  // namespace gridsplit::raw
