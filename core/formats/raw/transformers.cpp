// PSS/E puts an ideal transformer at each end of the impedance: bus I, t1:1, Z, 1:t2, bus J. A Branch has one, at its
// `from` end, so its ratio is t1/t2 and its impedance Z·t2². Three windings become three branches to a star point.

#include <algorithm>
#include <array>
#include <cmath>

#include "core/formats/raw/windings.h"

namespace gridsplit::raw {
namespace {

using Complex = std::complex<double>;

double windingBase(const Context& context, const Record& pair) {
    const double mva = pair.number("sbase", 0);
    if (mva < 0) {
        pair.fail("sbase", "is negative");
    }
    return mva > 0 ? mva : context.network().baseMva;
}

/// Between a `pair` of windings, on the system base. CZ 1 is so already, 2 is on the winding base, and 3 gives load
/// loss in W and |Z|.
Complex readImpedance(const Context& context, const Record& in, std::string_view pair) {
    const Record part = in.part(pair);
    const int cz = in.code("cz", 1, 3, 1);
    double r = part.number("r", 0);
    double x = part.number("x");
    if (cz == 1) {
        return {r, x};
    }
    const double mva = windingBase(context, part);
    if (cz == 3) {
        r /= 1e6 * mva;
        if (std::abs(x) < r) {
            part.fail("r", "with CZ 3 is a load loss that gives a resistance above the whole impedance");
        }
        x = std::copysign(std::sqrt(x * x - r * r), x);
    }
    return Complex(r, x) * context.network().baseMva / mva;
}

/// On the system base, at the first winding's bus. CM 2 gives no-load loss in W, and exciting current on the winding's
/// base.
void setMagnetising(const Context& context, const Record& in, const Winding& first, Branch& branch) {
    double g = in.number("mag1", 0);
    double b = in.number("mag2", 0);
    if (in.code("cm", 1, 2, 1) == 2) {
        const double systemMva = context.network().baseMva;
        const double toBusBase = 1 / (first.nominalPu() * first.nominalPu());
        const double y = b * windingBase(context, in.part("1_2")) / systemMva * toBusBase;
        g *= toBusBase / (1e6 * systemMva);
        b = -std::sqrt(std::max(0.0, y * y - g * g));
    }
    branch.fromConductance = g;
    branch.fromSusceptance = b;
}

void setImpedance(Branch& branch, Complex impedance) {
    branch.r = impedance.real();
    branch.x = impedance.imag();
}

void readTwoWindings(Context& context, const Record& in) {
    const Winding first(context, in, 1);
    const Winding second(context, in, 2);
    const double secondRatio = second.branch().tap;
    Branch branch = first.branch();
    branch.to = second.branch().from;
    branch.tap /= secondRatio;
    setImpedance(branch, readImpedance(context, in, "1_2") * first.correction() * secondRatio * secondRatio);
    setMagnetising(context, in, first, branch);
    context.builder.add(std::move(branch));
    first.addTapChanger(count(context.network().branches) - 1, true);
}

void readThreeWindings(Context& context, const Record& in) {
    const std::array windings = {Winding(context, in, 1), Winding(context, in, 2), Winding(context, in, 3)};
    std::array pairs = {readImpedance(context, in, "1_2"), readImpedance(context, in, "2_3"),
                        readImpedance(context, in, "3_1")};
    // With ZCOD 1 the tables correct the impedances between the buses, and else those of the windings.
    const bool correctsPairs = in.integer("zcod", 0) == 1;
    for (int i = 0; i < 3 && correctsPairs; ++i) {
        pairs[i] *= windings[i].correction();
    }
    std::array<Branch, 3> legs;
    for (int i = 0; i < 3; ++i) {
        legs[i] = windings[i].branch();
        const Complex impedance = (pairs[i] + pairs[(i + 2) % 3] - pairs[(i + 1) % 3]) / 2.0;
        setImpedance(legs[i], correctsPairs ? impedance : impedance * windings[i].correction());
    }
    setMagnetising(context, in, windings[0], legs[0]);
    context.builder.addThreeWinding({.name = std::string(in.text("name"))}, legs,
                                    {.vm = in.number("vmstar", 1), .vaDeg = in.number("anstar", 0)});
    for (int i = 0; i < 3; ++i) {
        windings[i].addTapChanger(context.network().threeWindingTransformers.back().windings[i], !correctsPairs);
    }
}

void readCorrectionTables(Context& context) {
    context.forEach("impcor", [&](const Record& in) {
        // Zeros fill a table up.
        if (const Complex factor(in.number("refact", 0), in.number("imfact", 0)); factor != 0.0) {
            context.correctionTables[in.integer("itable", 0)].push_back({in.number("tap", 0), factor});
        }
    });
    for (auto& [number, points] : context.correctionTables) {
        std::ranges::stable_sort(points, {}, &CorrectionPoint::at);
    }
}

}  // namespace

void readTransformers(Context& context) {
    readCorrectionTables(context);
    context.forEach("transformer", [&](const Record& in) {
        (in.number("kbus", 0) != 0 ? readThreeWindings : readTwoWindings)(context, in);
    });
}

}  // namespace gridsplit::raw
