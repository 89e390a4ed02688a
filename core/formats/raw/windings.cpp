#include "core/formats/raw/windings.h"

#include <fmt/core.h>

#include "core/formats/raw/steps.h"

namespace gridsplit::raw {
namespace {

constexpr std::string_view kSuffixes[] = {"1", "2", "3"};
constexpr std::string_view kBusFields[] = {"ibus", "jbus", "kbus"};
/// PSS/E moves a phase shifter without steps.
constexpr double kShiftStepDeg = 0.1;

}  // namespace

// CW 1 gives the ratio in per unit of the bus's base, 2 in kV, and 3 in per unit of the winding's own base, NOMV.
Winding::Winding(Context& context, const Record& transformer, int number)
    : context_(context), in_(transformer.part(kSuffixes[number - 1])) {
    constexpr int kStatusThatOpens[] = {4, 2, 3};
    const int status = transformer.code("stat", 0, transformer.number("kbus", 0) != 0 ? 4 : 1, 1);
    branch_ = {.from = transformer.bus(kBusFields[number - 1]),
               .circuit = transformer.id("ckt"),
               .name = std::string(transformer.text("name")),
               .inService = status != 0 && status != kStatusThatOpens[number - 1],
               .shiftDeg = in_.number("ang", 0),
               .ratedByCurrent = context.transformersRatedByCurrent};
    readRatings(transformer, fmt::format("wdg{}rate", number), branch_);

    const int cw = transformer.code("cw", 1, 3, 1);
    const Bus& bus = context.network().buses[branch_.from];
    const double nominalKv = in_.number("nomv", 0);
    if (bus.baseKv == 0 && (cw == 2 || (cw == 3 && nominalKv > 0))) {
        context.builder.fail(fmt::format("with CW {}, bus {} needs a base voltage", cw, bus.number));
    }
    nominalPu_ = nominalKv > 0 && bus.baseKv > 0 ? nominalKv / bus.baseKv : 1;
    puPerUnit_ = cw == 2 ? 1 / bus.baseKv : cw == 3 ? nominalPu_ : 1;
    nominalSetting_ = cw == 2 ? bus.baseKv : 1;
    double setting = in_.number("windv", nominalSetting_);
    if (setting < 0) {
        in_.fail("windv", "is negative");
    }
    if (setting == 0) {
        setting = nominalSetting_;
        context.builder.note("A winding's ratio of 0 is read as 1");
    }
    branch_.tap = cw == 2 ? setting / bus.baseKv : setting * puPerUnit_;
    control_ = std::abs(in_.integer("cod", kFixed));

    if (const int table = in_.integer("tab", 0); table != 0) {
        const auto found = context.correctionTables.find(table);
        if (found != context.correctionTables.end()) {
            table_ = &found->second;
        } else if (branch_.inService) {
            context.builder.omit("impedance correction tables that the file lacks", Risk::CouldHideAlarm,
                                 "Windings whose impedance correction table is not in the file keep their impedance");
        }
    }
}

std::complex<double> Winding::correctionAt(double ratio, double shiftDeg) const {
    if (table_ == nullptr) {
        return 1;
    }
    const std::vector<CorrectionPoint>& points = *table_;
    // Where no control says which the table follows, no ratio is as far from 1 as an angle is.
    const bool byAngle = control_ == kFixed ? points.front().at < 0.5 || points.back().at > 2 : shiftsPhase();
    const double at = byAngle ? shiftDeg : ratio / (puPerUnit_ == nominalPu_ ? nominalPu_ : 1);
    const auto above = std::ranges::upper_bound(points, at, {}, &CorrectionPoint::at);
    if (above == points.begin() || above == points.end()) {
        return above == points.begin() ? points.front().factor : points.back().factor;
    }
    const CorrectionPoint& below = *(above - 1);
    return below.factor + (above->factor - below.factor) * ((at - below.at) / (above->at - below.at));
}

std::optional<Regulation> Winding::regulation(int row) const {
    // A negative code switches the control off.
    if (in_.integer("cod", kFixed) <= 0) {
        return std::nullopt;
    }
    const auto [low, high] = std::minmax({in_.limit("vmi", 0.9), in_.limit("vma", 1.1)});
    if (control_ != kVoltage) {
        using enum Regulation::Quantity;
        return Regulation{shiftsPhase() ? ActivePower : ReactivePower, branch_.from, row, low, high};
    }
    if (in_.number("cr", 0) != 0 || in_.number("cx", 0) != 0) {
        context_.builder.omit("load drop compensations of tap changers", Risk::None);
    }
    const std::optional<int> bus = context_.regulatedBus(in_, "cont");
    return bus && high > 0 ? std::optional(Regulation{.bus = *bus, .low = low, .high = high}) : std::nullopt;
}

void Winding::addTapChanger(int row, bool corrects) const {
    if (control_ != kVoltage && control_ != kReactiveFlow && !shiftsPhase()) {
        return;
    }
    const double scale = shiftsPhase() ? 1 : puPerUnit_;
    const double nominal = shiftsPhase() ? 1 : nominalSetting_;
    const auto [low, high] =
        std::minmax({in_.limit("rmi", 0.9 * nominal) * scale, in_.limit("rma", 1.1 * nominal) * scale});
    std::vector<double> settings;
    if (shiftsPhase()) {
        const double least = std::clamp(low, -180.0, 180.0);
        const double most = std::clamp(high, -180.0, 180.0);
        settings = evenSteps(least, most, 1 + static_cast<int>(std::lround((most - least) / kShiftStepDeg)));
    } else if (low > 0 && low < high && high < kLargestFigure) {
        settings = evenSteps(low, high, std::clamp(in_.integer("ntp", 33), 2, 9999));
    }
    TapChanger changer{.branch = row,
                       .kind = shiftsPhase() ? TapChanger::Kind::Phase : TapChanger::Kind::Ratio,
                       .position = placeAmong(settings, shiftsPhase() ? branch_.shiftDeg : branch_.tap),
                       .regulation = regulation(row)};
    // A complex factor turns the impedance, and so scales its two parts differently.
    const Branch& built = context_.network().branches[row];
    const std::complex<double> impedance = std::complex(built.r, built.x) / correction();
    for (const double setting : settings) {
        TapChanger::Step step =
            shiftsPhase() ? TapChanger::Step{.shiftDeg = setting} : TapChanger::Step{.ratio = setting};
        if (corrects && table_ != nullptr) {
            const std::complex<double> there = impedance * (shiftsPhase() ? correctionAt(branch_.tap, setting)
                                                                          : correctionAt(setting, branch_.shiftDeg));
            step.resistance = there.real() * built.r > 0 ? there.real() / built.r : 1;
            step.reactance = there.imag() * built.x > 0 ? there.imag() / built.x : 1;
        }
        changer.steps.push_back(step);
    }
    context_.builder.add(std::move(changer));
}

}  // namespace gridsplit::raw
