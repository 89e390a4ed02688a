#include "core/formats/raw/sections.h"
#include "core/formats/raw/steps.h"

namespace gridsplit::raw {
namespace {

enum Mode { kLocked, kDiscrete, kContinuous };
constexpr int kStepsOfContinuousShunt = 201;

/// The Mvar at each position. Reactors are switched in in the order of their blocks, and so are capacitors.
std::vector<double> mvarOfSteps(const Record& in) {
    std::vector<double> steps = {0};
    double reactors = 0;
    double capacitors = 0;
    for (const char* number : {"1", "2", "3", "4", "5", "6", "7", "8"}) {
        const Record block = in.part(number);
        const int banks = block.integer("s", 1) == 0 ? 0 : block.code("n", 0, 999, 0);
        const double mvar = block.number("b", 0);
        for (int bank = 0; bank < banks && mvar != 0; ++bank) {
            steps.push_back((mvar < 0 ? reactors : capacitors) += mvar);
        }
    }
    std::sort(steps.begin(), steps.end());
    return steps;
}

void readSwitchedShunt(Context& context, const Record& in) {
    Shunt shunt{
        .bus = in.bus("ibus"), .id = in.id("shntid"), .name = std::string(in.text("name")), .inService = in.isOn()};
    const int mode = in.integer("modsw", kDiscrete);
    std::vector<double> steps = mvarOfSteps(in);
    if (mode == kContinuous && count(steps) > 1) {
        steps = evenSteps(steps.front(), steps.back(), kStepsOfContinuousShunt);
    }
    shunt.position = placeAmong(steps, in.number("binit", 0));
    for (const double mvar : steps) {
        shunt.steps.push_back({0, mvar});
    }
    if (mode == kDiscrete || mode == kContinuous) {
        const auto [low, high] = std::minmax({in.limit("vswlo", 1), in.limit("vswhi", 1)});
        if (high > 0) {
            shunt.regulation =
                Regulation{.bus = context.regulatedBus(in, "swreg").value_or(shunt.bus), .low = low, .high = high};
        }
    } else if (mode != kLocked && shunt.inService) {
        context.builder.omit("controls of shunts that follow other equipment", Risk::None,
                             "Switched shunts with MODSW above 2 stay at their stored setting");
    }
    context.builder.add(std::move(shunt));
}

}  // namespace

void readShunts(Context& context) {
    // Up to version 30 the fixed shunts are in the bus records.
    context.forEach("bus", [&](const Record& in) {
        const Shunt::Step step{in.number("gl", 0), in.number("bl", 0)};
        if (step.mw != 0 || step.mvar != 0) {
            context.builder.add(Shunt{.bus = in.bus("ibus"), .id = "1", .steps = {step}});
        }
    });
    context.forEach("fixshunt", [&](const Record& in) {
        context.builder.add(Shunt{.bus = in.bus("ibus"),
                                  .id = in.id("shntid"),
                                  .name = std::string(in.text("name")),
                                  .inService = in.isOn(),
                                  .steps = {{in.number("gl", 0), in.number("bl", 0)}}});
    });
    context.forEach("swshunt", [&](const Record& in) { readSwitchedShunt(context, in); });
}

}  // namespace gridsplit::raw
