#include <algorithm>
#include <array>
#include <set>

#include "core/formats/cgmes/context.h"

namespace gridsplit::cgmes {
namespace {

bool holdsVoltage(Object equivalent) {
    return equivalent.flag("regulationCapability", true) && equivalent.flag("regulationStatus", false) &&
           equivalent.number("regulationTarget", 0) > 0;
}

bool dependsOnVoltage(Object response) {
    if (response.flag("exponentModel", false)) {
        return response.number("pVoltageExponent", 0) != 0 || response.number("qVoltageExponent", 0) != 0;
    }
    return std::ranges::any_of(
        std::array{"pConstantCurrent", "pConstantImpedance", "qConstantCurrent", "qConstantImpedance"},
        [&](const char* share) { return response.number(share, 0) != 0; });
}

/// The boundary points with a grid on both sides. Each side's model stands in for the other there with an equivalent
/// injection, which must go when the other is present.
std::vector<bool> findPairedPoints(const Context& context) {
    struct Point {
        std::set<int> files;
        int branches = 0;
        int equivalents = 0;
    };
    std::vector<Point> points(context.network().buses.size());
    for (const Object terminal : context.model.all({"Terminal"})) {
        if (const int bus = context.bus(terminal); bus >= 0 && context.isBorder[bus]) {
            if (context.branchOf[terminal.index()] >= 0) {
                points[bus].files.insert(terminal.file());
                ++points[bus].branches;
            }
            points[bus].equivalents += terminal.at("ConductingEquipment").type() == "EquivalentInjection" ? 1 : 0;
        }
    }
    std::vector<bool> paired;
    paired.reserve(points.size());
    for (const Point& point : points) {
        paired.push_back(point.files.size() > 1 || (point.branches == 2 && point.equivalents == 2));
    }
    return paired;
}

std::vector<Shunt::Step> sectionsOf(Context& context, Object shunt, const Referrers& points, double baseKv) {
    const auto stepOf = [&](Object source, std::string_view g, std::string_view b, int times) {
        return Shunt::Step{times * source.number(g, 0) * baseKv * baseKv,
                           times * source.number(b, 0) * baseKv * baseKv};
    };
    if (shunt.type() == "EquivalentShunt") {
        return {stepOf(shunt, "g", "b", 1)};
    }
    std::vector<Shunt::Step> steps = {{}};
    if (shunt.type() == "LinearShuntCompensator") {
        const int most = std::max({shunt.integer("maximumSections", 1), shunt.integer("sections", 0), 0});
        context.builder.expectSteps(most);
        for (int sections = 1; sections <= most; ++sections) {
            steps.push_back(stepOf(shunt, "gPerSection", "bPerSection", sections));
        }
    }
    // Each point is what its section adds.
    for (const Object point : points.of(shunt)) {
        const Shunt::Step added = stepOf(point, "g", "b", 1);
        steps.push_back({steps.back().mw + added.mw, steps.back().mvar + added.mvar});
    }
    return steps;
}

/// A bank of both reactors and capacitors may number its sections in any order of Mvar.
void sortSteps(Shunt& shunt) {
    if (!std::ranges::is_sorted(shunt.steps, std::greater(), &Shunt::Step::mvar)) {
        const Shunt::Step present = shunt.steps[shunt.position];
        std::ranges::stable_sort(shunt.steps, {}, &Shunt::Step::mvar);
        const auto isPresent = [&](const Shunt::Step& step) {
            return step.mvar == present.mvar && step.mw == present.mw;
        };
        shunt.position = static_cast<int>(std::ranges::find_if(shunt.steps, isPresent) - shunt.steps.begin());
    }
}

}  // namespace

void readLoads(Context& context) {
    const std::vector<bool> paired = findPairedPoints(context);
    std::vector<int> loadsAt(context.network().buses.size());
    for (const Object load : context.model.all({"EnergyConsumer", "ConformLoad", "NonConformLoad", "StationSupply",
                                                "AsynchronousMachine", "EnergySource", "EquivalentInjection"})) {
        const bool isEquivalent = load.type() == "EquivalentInjection";
        const std::span<const Object> terminal = context.open(load, 1);
        const int bus = terminal.empty() ? -1 : context.bus(terminal[0]);
        if (bus < 0 || (isEquivalent && paired[bus])) {
            continue;
        }
        if (isEquivalent && holdsVoltage(load)) {
            context.regulatingEquivalents.push_back(load);
            continue;
        }
        const bool isSource = load.type() == "EnergySource";
        const bool inService = isConnected(load, terminal[0]);
        if (inService && !load.has(isSource ? "activePower" : "p")) {
            context.builder.omit("loads and units that the SSH profile does not set", Risk::CouldHideAlarm);
        }
        if (inService && dependsOnVoltage(load.at("LoadResponse"))) {
            context.builder.omit("changes of loads with their voltage", Risk::None,
                                 "Loads that vary with their voltage are held at constant power");
        }
        context.builder.add(Load{.bus = bus,
                                 .id = std::to_string(++loadsAt[bus]),
                                 .name = load.name(),
                                 .fileId = load.id(),
                                 .inService = inService,
                                 .mw = load.number(isSource ? "activePower" : "p", 0),
                                 .mvar = load.number(isSource ? "reactivePower" : "q", 0)});
    }
}

void readShunts(Context& context) {
    Referrers points(context.model.all({"NonlinearShuntCompensatorPoint"}), "NonlinearShuntCompensator");
    points.sortBy("sectionNumber");
    std::vector<int> shuntsAt(context.network().buses.size());
    for (const Object source :
         context.model.all({"LinearShuntCompensator", "NonlinearShuntCompensator", "EquivalentShunt"})) {
        const std::span<const Object> terminal = context.open(source, 1);
        if (terminal.empty()) {
            continue;
        }
        const int bus = context.bus(terminal[0]);
        Shunt shunt{.bus = bus,
                    .id = std::to_string(++shuntsAt[bus]),
                    .name = source.name(),
                    .fileId = source.id(),
                    .inService = isConnected(source, terminal[0]),
                    .steps = sectionsOf(context, source, points, context.baseKv(bus)),
                    .regulation = context.regulationOf(source, "RegulatingControl")};
        for (const Shunt::Step& step : shunt.steps) {
            context.builder.finite(step.mw + step.mvar, "the shunt's admittance");
        }
        shunt.position =
            std::clamp(source.integer("sections", source.integer("normalSections", 0)), 0, count(shunt.steps) - 1);
        sortSteps(shunt);
        context.builder.add(std::move(shunt));
    }
}

}  // namespace gridsplit::cgmes
