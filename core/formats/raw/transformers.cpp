// PSS/E puts an ideal transformer at each end of the impedance: bus I, t1:1, Z, 1:t2, bus J. A Branch has one, at its
// `from` end, so its ratio is t1/t2 and its impedance Z·t2². Three windings become three branches to a star point.

#include <fmt/core.h>

#include <array>
#include <cmath>
#include <complex>
#include <limits>

#include "core/formats/raw/reader.h"
#include "core/formats/raw/sections.h"

namespace gridsplit::raw {
namespace {

using Complex = std::complex<double>;

constexpr std::string_view kWithin = "a transformer's record";

struct Winding {
    Branch branch;         ///< With the ratio in per unit of the bus's base voltage.
    double nominalPu = 1;  ///< The winding's own base voltage, likewise.
};

double windingBase(const Context& context, int field) {
    const double mva = context.records.number(field, "the winding base MVA", 0);
    if (mva < 0) {
        context.builder.fail("the winding base MVA is negative");
    }
    return mva > 0 ? mva : context.network().baseMva;
}

/// On the system base. CZ 1 is so already, 2 is on the winding base, and 3 gives load loss in W and |Z|.
Complex readImpedance(const Context& context, int field, int cz) {
    double r = context.records.number(field, "the transformer's R", 0);
    double x = context.records.number(field + 1, "the transformer's X");
    if (cz == 1) {
        return {r, x};
    }
    const double mva = windingBase(context, field + 2);
    if (cz == 3) {
        r /= 1e6 * mva;
        if (std::abs(x) < r) {
            context.builder.fail("with CZ 3, the load loss gives a resistance above the whole impedance");
        }
        x = std::copysign(std::sqrt(x * x - r * r), x);
    }
    return Complex(r, x) * context.network().baseMva / mva;
}

/// CW 1 gives the ratio in per unit of the bus's base, 2 in kV, and 3 in per unit of the winding's own base, NOMV.
Winding readWinding(Context& context, Branch branch, int cw) {
    Records& in = context.records;
    in.nextLine(kWithin);
    const Bus& bus = context.network().buses[branch.from];
    const double nominalKv = in.number(1, "NOMV", 0);
    if (bus.baseKv == 0 && (cw == 2 || (cw == 3 && nominalKv > 0))) {
        context.builder.fail(fmt::format("with CW {}, bus {} needs a base voltage", cw, bus.number));
    }
    const double nominalPu = nominalKv > 0 && bus.baseKv > 0 ? nominalKv / bus.baseKv : 1;
    branch.tap =
        cw == 2 ? in.number(0, "WINDV", bus.baseKv) / bus.baseKv : in.number(0, "WINDV", 1) * (cw == 3 ? nominalPu : 1);
    if (branch.tap <= 0) {
        context.builder.fail("WINDV must be above 0");
    }
    branch.shiftDeg = in.number(2, "ANG", 0);
    context.readRatings(3, branch);
    // Version 34 has twelve ratings for three, and 35 adds NOD after CONT.
    const int control = context.version >= 34 ? 15 : 6;
    if (branch.inService && in.integer(control, "COD", 0) > 0) {
        context.note("Taps and phase shifts under automatic control stay at their stored setting");
    }
    if (branch.inService && in.integer(control + (context.version >= 35 ? 8 : 7), "TAB", 0) != 0) {
        context.note("Impedance correction tables are not applied to their windings");
    }
    return {std::move(branch), nominalPu};
}

/// From no-load loss in W and exciting current on the winding's base, which is CM 2, to the system base.
Complex magnetisingAdmittance(Complex given, double windingMva, double nominalPu, double systemMva) {
    const double g = given.real() / (1e6 * systemMva);
    const double y = given.imag() * windingMva / systemMva;
    return Complex(g, -std::sqrt(std::max(0.0, y * y - g * g))) / (nominalPu * nominalPu);
}

void addBranch(Context& context, Branch branch, int to, Complex impedance) {
    branch.to = to;
    branch.r = impedance.real();
    branch.x = impedance.imag();
    context.builder.add(std::move(branch));
}

/// `impedances` are between windings 1-2, 2-3 and 3-1.
void addStar(Context& context, const std::array<Winding, 3>& windings, const std::array<Complex, 3>& impedances,
             Bus star) {
    const std::vector<Bus>& buses = context.network().buses;
    const auto busOf = [&](int winding) -> const Bus& { return buses[windings[winding].branch.from]; };
    if (context.highestBusNumber == std::numeric_limits<int>::max()) {
        context.builder.fail("no bus number is left for the transformer's star point");
    }
    star.number = ++context.highestBusNumber;
    const Branch& first = windings[0].branch;
    star.name = first.name.empty()
                    ? fmt::format("{}-{}-{} #{}", busOf(0).number, busOf(1).number, busOf(2).number, first.circuit)
                    : first.name;
    star.name += kStarPointSuffix;
    star.type = BusType::Isolated;
    for (int i = 0; i < 3; ++i) {
        star.type = windings[i].branch.inService && busOf(i).inService() ? BusType::Load : star.type;
    }
    star.area = busOf(0).area;
    star.zone = busOf(0).zone;
    star.baseKv = busOf(0).baseKv;
    // The star point is a fiction, so its voltage should raise no alarm.
    star.vmMin = 0;
    star.vmMax = 2;
    const int position = context.builder.add(std::move(star));
    for (int i = 0; i < 3; ++i) {
        Branch leg = windings[i].branch;
        leg.name += leg.name.empty() ? "" : fmt::format(" winding {}", i + 1);
        addBranch(context, std::move(leg), position,
                  (impedances[i] + impedances[(i + 2) % 3] - impedances[(i + 1) % 3]) / 2.0);
    }
}

}  // namespace

void readTransformer(Context& context) {
    Records& in = context.records;
    const int firstLine = in.line();
    const int windingCount = in.number(2, "K", 0) != 0 ? 3 : 2;
    const int cw = in.code(4, "CW", 1, 3, 1);
    const int cz = in.code(5, "CZ", 1, 3, 1);
    const int cm = in.code(6, "CM", 1, 2, 1);
    Complex magnetising(in.number(7, "MAG1", 0), in.number(8, "MAG2", 0));
    const int status = in.code(11, "STAT", 0, windingCount == 3 ? 4 : 1, 1);
    constexpr std::array<int, 3> kStatusThatOpens = {4, 2, 3};
    std::array<Winding, 3> windings;
    for (int i = 0; i < windingCount; ++i) {
        windings[i].branch = {.from = in.bus(i),
                              .circuit = in.id(3),
                              .name = std::string(in.text(10)),
                              .inService = status != 0 && status != kStatusThatOpens[i]};
    }

    in.nextLine(kWithin);
    std::array<Complex, 3> impedances;
    for (int i = 0; i < (windingCount == 3 ? 3 : 1); ++i) {
        impedances[i] = readImpedance(context, 3 * i, cz);
    }
    const double windingMva = windingBase(context, 2);
    const Bus star{.vm = in.number(9, "VMSTAR", 1), .vaDeg = in.number(10, "ANSTAR", 0)};
    for (int i = 0; i < windingCount; ++i) {
        windings[i] = readWinding(context, windings[i].branch, cw);
    }

    context.builder.moveTo(firstLine);
    Network& network = context.network();
    if (windingCount == 3) {
        addStar(context, windings, impedances, star);
    } else {
        const Branch& second = windings[1].branch;
        windings[0].branch.tap /= second.tap;
        addBranch(context, windings[0].branch, second.from, impedances[0] * second.tap * second.tap);
    }
    const Branch& first = network.branches[network.branches.size() - (windingCount == 3 ? 3 : 1)];
    if (network.isLive(first) && magnetising != 0.0) {
        if (cm == 2) {
            magnetising = magnetisingAdmittance(magnetising, windingMva, windings[0].nominalPu, network.baseMva);
        }
        context.addShunt(first.from, magnetising.real(), magnetising.imag());
        context.note("Magnetising branches are placed on the first winding's bus, and stay there when it is lost");
    }
}

}  // namespace gridsplit::raw
