// A RAW file describes a DC line by its converters. Here each becomes a transfer with the loss at its schedule.
// Voltages are in kV, currents in kA and resistances in ohms, so that their products are MW.

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>

#include "core/formats/raw/sections.h"
#include "core/formats/raw/stored_solution.h"

namespace gridsplit::raw {
namespace {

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
            return dcKv * ka / 2;  // The usual share, for want of data.
        }
        const double overlap = commutationOhms * ka / noLoadKv;
        const double powerFactor = std::min(std::max(dcKv / noLoadKv, leastCosine - overlap), mostCosine - overlap);
        return dcKv * ka * std::tan(std::acos(std::clamp(powerFactor, 0.1, 1.0)));
    }
};

Converter readConverter(const Context& context, const Record& in) {
    const int bus = in.bus("ip");
    const double rectification = in.number("nb", 1) * 3 / std::numbers::pi;
    const double tap = in.number("tap", 1);
    const double acKv =
        context.network().buses[bus].vm * in.number("ebas", 0) * in.number("tr", 1) / (tap > 0 ? tap : 1);
    return {bus, rectification * std::numbers::sqrt2 * acKv, std::cos(in.number("anmx", 90) * kRadiansPerDegree),
            std::cos(in.number("anmn", 0) * kRadiansPerDegree), rectification * in.number("xc", 0)};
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
    std::optional<RemoteVoltage> remote;

    double lossMw(double ka) const { return std::max(fixedLossMw + lossMwPerKa * ka, leastLossMw); }
};

VscConverter readVscConverter(const Context& context, const Record& in) {
    VscConverter converter{.bus = in.bus("ibus"),
                           .control = in.code("type", 0, 2, 0),
                           .holdsAcVoltage = in.code("mode", 1, 2, 1) == 1,
                           .dcSet = in.number("dcset", 0),
                           .acSet = in.number("acset", 1),
                           .fixedLossMw = in.number("aloss", 0) / 1000,
                           .lossMwPerKa = in.number("bloss", 0),
                           .leastLossMw = in.number("minloss", 0) / 1000,
                           .ratingMva = in.limit("smax", 0),
                           .qMax = in.limit("maxq", 9999),
                           .qMin = in.limit("minq", -9999)};
    if (converter.holdsAcVoltage) {
        converter.remote = context.remoteVoltage(in, "vsreg", converter.bus, converter.acSet);
    }
    if (converter.remote) {
        converter.acSet = context.network().buses[converter.bus].vm;
        context.builder.note(
            "Converters that regulate a remote bus hold their own at its stored voltage, unless controls act");
    }
    return converter;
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

void readTwoTerminalLine(Context& context, const Record& in) {
    enum { kBlocked, kPower, kCurrent };
    const int mode = in.code("mdc", 0, 2, kBlocked);
    DcLine line{.name = std::string(in.text("name")), .inService = mode != kBlocked};
    const double ohms = in.number("rdc", 0);
    const double demand = in.number("setvl", 0);
    // VSCHD holds at RCOMP ohms from the inverter. A negative power demand is met at the inverter.
    double kv = in.number("vschd", 0);
    const double compounding = in.number("rcomp", 0);
    const std::array<Converter, 2> ends = {readConverter(context, in.part("r")), readConverter(context, in.part("i"))};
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
        context.builder.note(kHeldAtSchedule);
    }
    if (ka != 0 && !(ends[0].noLoadKv > 0 && ends[1].noLoadKv > 0)) {
        context.builder.omit("true Mvar of line-commutated converters", Risk::CouldHideAlarm,
                             "DC lines whose converters lack bridges or a base voltage have their Mvar guessed");
    }
    context.builder.add(std::move(line));
}

/// Sets the line's schedule and loss, and puts the sending end first.
void setTransfer(Context& context, double ohms, std::array<VscConverter, 2>& ends, DcLine& line) {
    if (ends[0].control == VscConverter::Power && ends[1].control == VscConverter::Power) {
        // PSS/E would refuse this, but some exporters give the power at both ends.
        std::ranges::stable_sort(ends, {}, &VscConverter::dcSet);
        line.pMw = line.pMin = line.pMax = std::max(-ends[0].dcSet, ends[1].dcSet);
        line.lossMw = ends[1].dcSet > 0 ? line.pMw - ends[1].dcSet : 0;
        context.builder.note("VSC lines that set the power at both ends lose the difference");
        return;
    }
    if (ends[0].control == ends[1].control) {
        context.builder.fail("both converters hold the DC voltage (TYPE 1), so none sets the power");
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
}

void readVscLine(Context& context, const Record& in) {
    DcLine line{.name = std::string(in.text("name")), .inService = in.code("mdc", 0, 1, 1) == 1};
    const double ohms = in.number("rdc", 0);
    std::array<VscConverter, 2> ends = {readVscConverter(context, in.part("1")),
                                        readVscConverter(context, in.part("2"))};
    line.inService = line.inService && ends[0].control != VscConverter::Off && ends[1].control != VscConverter::Off;
    if (line.inService) {
        setTransfer(context, ohms, ends, line);
        if (const double rating = std::min(ends[0].ratingMva, ends[1].ratingMva); rating > 0 && rating < kInfinity) {
            line.pMax = std::max(rating, line.pMw);
            line.pMin = line.lossMw - line.pMax;
        } else {
            context.builder.note(kHeldAtSchedule);
        }
    }
    line.from = ends[0].bus;
    line.to = ends[1].bus;
    line.remoteFrom = ends[0].remote;
    line.remoteTo = ends[1].remote;
    setReactive(ends[0], -line.pMw, line.qFromMvar, line.vmFrom, line.qFromMin, line.qFromMax);
    setReactive(ends[1], line.deliveredMw(line.pMw), line.qToMvar, line.vmTo, line.qToMin, line.qToMax);
    context.builder.add(std::move(line));
}

}  // namespace

void readTwoTerminalDc(Context& context) {
    context.forEach("twotermdc", [&](const Record& in) { readTwoTerminalLine(context, in); });
    adoptStoredConverterMvar(context.network());
}

void readVscDc(Context& context) {
    context.forEach("vscdc", [&](const Record& in) { readVscLine(context, in); });
}

}  // namespace gridsplit::raw
