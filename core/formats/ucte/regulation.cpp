// Both kinds of regulation act on the second winding. At tap n, with a step of δu at an angle Θ, its voltage is times
//   1 + n·δu                                 under ratio ("phase") regulation,
//   1 + n·δu·e^jΘ                            under asymmetrical angle regulation,
//   e^jα, tan(α/2) = Im / (2·Re) of the same   under symmetrical angle regulation.
// A transformer that has both kinds gets their product.

#include <fmt/core.h>

#include <cmath>

#include "core/formats/text.h"
#include "core/formats/ucte/record.h"

namespace gridsplit::ucte {
namespace {

/// Taps from -n to n, all neutral as yet.
TapChanger changerOf(const Record& in, TapChanger::Kind kind, int countColumn, NetworkBuilder& builder) {
    const int present = in.integer(countColumn + 3, countColumn + 5, "the tap position");
    int reach = std::abs(in.integer(countColumn, countColumn + 1, "the number of taps"));
    if (std::abs(present) > 999) {
        builder.fail("the tap position is out of all range");
    }
    if (std::abs(present) > reach) {
        builder.note("Tap positions beyond the stated number of taps are taken as they are");
        reach = std::abs(present);
    }
    return {.branch = count(builder.network().branches),
            .kind = kind,
            .fileId = in.elementId(),
            .steps = std::vector<TapChanger::Step>(2 * reach + 1),
            .position = present + reach,
            .firstNumber = -reach};
}

TapChanger readRatioChanger(const Record& in, const Branch& branch, NetworkBuilder& builder) {
    TapChanger changer = changerOf(in, TapChanger::Kind::Ratio, 27, builder);
    const double step = in.number(21, 25, "the voltage step") / 100;
    for (int i = 0; i < count(changer.steps); ++i) {
        changer.steps[i].ratio = 1 + (changer.firstNumber + i) * step;
    }
    if (const double kv = in.number(34, 38, "the target voltage", 0); kv > 0) {
        // The format gives no dead band, and no tap comes nearer than half a step.
        const double vm = kv / builder.network().buses[branch.to].baseKv;
        changer.regulation =
            Regulation{.bus = branch.to, .low = vm - std::abs(step) / 2, .high = vm + std::abs(step) / 2};
    }
    return changer;
}

TapChanger readAngleChanger(const Record& in, const Branch& branch, NetworkBuilder& builder) {
    TapChanger changer = changerOf(in, TapChanger::Kind::Phase, 52, builder);
    const std::complex<double> step = in.number(40, 44, "the voltage step") / 100 *
                                      std::polar(1.0, in.number(46, 50, "the regulation angle", 0) * kRadiansPerDegree);
    const std::string_view type = in.text(65, 68);
    const bool symmetrical = equalIgnoringCase(type, "SYMM");
    if (!symmetrical && !type.empty() && !equalIgnoringCase(type, "ASYM")) {
        builder.fail(fmt::format("the type of angle regulation must be SYMM or ASYM, but is {}", inQuotes(type)));
    }
    for (int i = 0; i < count(changer.steps); ++i) {
        const std::complex<double> voltage = 1.0 + static_cast<double>(changer.firstNumber + i) * step;
        changer.steps[i].ratio = symmetrical ? 1 : std::abs(voltage);
        changer.steps[i].shiftDeg =
            (symmetrical ? 2 * std::atan2(voltage.imag(), 2 * voltage.real()) : std::arg(voltage)) / kRadiansPerDegree;
    }
    if (const double mw = in.number(59, 63, "the target power", kUnknown); !std::isnan(mw)) {
        // It counts from the first node, and not from the regulated winding.
        changer.regulation = Regulation{Regulation::Quantity::ActivePower, branch.from, changer.branch, mw, mw};
    }
    return changer;
}

void applyTable(const std::vector<Record>& table, const Record& transformer, TapChanger& changer) {
    transformer.moveHere();
    const double r = transformer.number(41, 46, "the resistance", 0);
    const double x = transformer.number(48, 53, "the reactance");
    for (const Record& in : table) {
        in.moveHere();
        const int position = in.integer(23, 25, "the tap position") - changer.firstNumber;
        if (position >= 0 && position < count(changer.steps)) {
            TapChanger::Step& step = changer.steps[position];
            step.resistance = r != 0 ? in.number(27, 32, "the resistance", r) / r : 1;
            step.reactance = x != 0 ? in.number(34, 39, "the reactance", x) / x : 1;
            step.ratio = 1 + in.number(41, 45, "the voltage deviation", 100 * (step.ratio - 1)) / 100;
            step.shiftDeg = in.number(47, 51, "the phase shift", step.shiftDeg);
        }
    }
}

}  // namespace

std::vector<TapChanger> readRegulation(const Record& regulation, const std::vector<Record>& tapTable,
                                       const Record& transformer, const Branch& branch, NetworkBuilder& builder) {
    regulation.moveHere();
    std::vector<TapChanger> changers;
    if (regulation.number(21, 25, "the voltage step", 0) != 0) {
        changers.push_back(readRatioChanger(regulation, branch, builder));
    }
    if (regulation.number(40, 44, "the voltage step", 0) != 0) {
        changers.push_back(readAngleChanger(regulation, branch, builder));
    }
    if (!changers.empty()) {
        applyTable(tapTable, transformer, changers.back());
    }
    return changers;
}

}  // namespace gridsplit::ucte
