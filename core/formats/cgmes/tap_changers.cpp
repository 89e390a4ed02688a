// The formulas are those of ENTSO-E's "Phase Shift Transformers Modelling". With n steps from neutral of δu each:
//   ratio          1 + n·δu
//   linear         α = n·δα
//   symmetrical    α = 2·atan(n·δu / 2)
//   asymmetrical   1 + n·δu·e^jΘ
// A phase shifter's reactance goes from xMin at neutral to xMax at its largest angle, with the square of sin(α/2), or
// when asymmetrical of tan α / (sin Θ - tan α·cos Θ), which is in proportion to n.

#include "core/formats/cgmes/tap_changers.h"

#include <algorithm>
#include <cmath>

namespace gridsplit::cgmes {
namespace {

TapChanger::Step stepByFormula(Object changer, int fromNeutral) {
    const std::string_view type = changer.type();
    if (type == "RatioTapChanger") {
        return {.ratio = 1 + fromNeutral * changer.number("stepVoltageIncrement", 0) / 100};
    }
    const double added = fromNeutral * changer.number("voltageStepIncrement", 0) / 100;
    if (type == "PhaseTapChangerAsymmetrical") {
        const double connection = changer.number("windingConnectionAngle", 90) * kRadiansPerDegree;
        const std::complex<double> voltage(1 + added * std::cos(connection), added * std::sin(connection));
        return {std::abs(voltage), std::arg(voltage) / kRadiansPerDegree};
    }
    return {.shiftDeg = changer.has("stepPhaseShiftIncrement")
                            ? fromNeutral * changer.number("stepPhaseShiftIncrement", 0)
                            : 2 * std::atan(added / 2) / kRadiansPerDegree};
}

void varyReactance(Object changer, int neutral, TapChanger& result) {
    // Exporters leave xMin at 0 to mean the winding's own reactance.
    const double own = changer.at("TransformerEnd").number("x", 0);
    const double least = changer.number("xMin", 0) > 0 ? changer.number("xMin", 0) : own;
    const double most = changer.number("xMax", 0);
    if (!(least > 0 && most >= least)) {
        return;
    }
    const auto reach = [&](int position) {
        return changer.type() == "PhaseTapChangerAsymmetrical"
                   ? std::abs(result.firstNumber + position - neutral)
                   : std::abs(std::sin(result.steps[position].shiftDeg * kRadiansPerDegree / 2));
    };
    const double farthest = std::max(reach(0), reach(count(result.steps) - 1));
    for (int position = 0; position < count(result.steps); ++position) {
        const double share = farthest > 0 ? reach(position) / farthest : 0;
        result.steps[position].reactance = (least + (most - least) * share * share) / (own > 0 ? own : least);
    }
}

}  // namespace

TapChangers::TapChangers(Context& context)
    : context_(context),
      byEnd_(context.model.all({"RatioTapChanger", "PhaseTapChangerLinear", "PhaseTapChangerSymmetrical",
                                "PhaseTapChangerAsymmetrical", "PhaseTapChangerTabular"}),
             "TransformerEnd"),
      ratioPoints_(context.model.all({"RatioTapChangerTablePoint"}), "RatioTapChangerTable"),
      phasePoints_(context.model.all({"PhaseTapChangerTablePoint"}), "PhaseTapChangerTable"),
      solvedSteps_(context.model.all({"SvTapStep"}), "TapChanger") {}

int TapChangers::presentStep(Object changer, int low, int high) const {
    const int neutral = std::clamp(changer.integer("neutralStep", low), low, high);
    const int normal = changer.integer("normalStep", neutral);
    const std::span<const Object> solved = solvedSteps_.of(changer);
    const int fallback = normal >= low && normal <= high ? normal : neutral;
    const int step = changer.integer("step", solved.empty() ? fallback : solved[0].integer("position", fallback));
    if (step < low || step > high) {
        context_.builder.omit("tap positions outside their range", Risk::CouldHideAlarm,
                              "Taps that are set outside their range are put on its nearer end");
    }
    return std::clamp(step, low, high);
}

// Its r and x are deviations in per cent.
bool TapChangers::readTable(Object changer, TapChanger& result) const {
    const std::span<const Object> points = result.kind == TapChanger::Kind::Ratio
                                               ? ratioPoints_.of(changer.at("RatioTapChangerTable"))
                                               : phasePoints_.of(changer.at("PhaseTapChangerTable"));
    bool hasPresentStep = false;
    for (const Object point : points) {
        const int position = point.integer("step", 0) - result.firstNumber;
        if (position >= 0 && position < count(result.steps)) {
            const double ratio = point.number("ratio", 0);
            result.steps[position] = {ratio > 0 ? ratio : 1, point.number("angle", 0), 1 + point.number("r", 0) / 100,
                                      1 + point.number("x", 0) / 100};
            hasPresentStep = hasPresentStep || position == result.position;
        }
    }
    if (!hasPresentStep && changer.type() == "PhaseTapChangerTabular") {
        context_.builder.omit("phase shifts that their tables lack", Risk::CouldHideAlarm);
    }
    return !points.empty();
}

TapChanger TapChangers::read(Object changer) const {
    const int low = changer.integer("lowStep", 0);
    const int high = changer.integer("highStep", low);
    if (high < low) {
        changer.fail("has its highStep below its lowStep", "highStep");
    }
    const int neutral = changer.integer("neutralStep", low);
    TapChanger result{.kind = changer.type() == "RatioTapChanger" ? TapChanger::Kind::Ratio : TapChanger::Kind::Phase,
                      .fileId = changer.id(),
                      .position = presentStep(changer, low, high) - low,
                      .firstNumber = low};
    context_.builder.expectSteps(high - low + 1);
    for (int step = low; step <= high; ++step) {
        result.steps.push_back(stepByFormula(changer, step - neutral));
    }
    if (!readTable(changer, result) && result.kind == TapChanger::Kind::Phase) {
        varyReactance(changer, neutral, result);
    }
    if (!(result.steps[result.position].ratio > 0)) {
        changer.fail("has a ratio of 0 or less at its present step");
    }
    return result;
}

}  // namespace gridsplit::cgmes
