// CIM counts power into the equipment, so an output is negative there.

#include <algorithm>
#include <cmath>

#include "core/formats/cgmes/context.h"

namespace gridsplit::cgmes {
namespace {

constexpr double kNoMwLimit = 9999;
constexpr std::pair<std::string_view, std::string_view> kFuels[] = {
    {"Hydro", "hydro"}, {"Nuclear", "nuclear"}, {"Wind", "wind"}, {"Solar", "solar"}, {"Thermal", "thermal"}};

class UnitReader {
public:
    explicit UnitReader(Context& context)
        : context_(context),
          machines_(context.model.all({"SynchronousMachine"}), "GeneratingUnit"),
          electronicUnits_(context.model.all({"PhotoVoltaicUnit", "BatteryUnit", "PowerElectronicsWindUnit"}),
                           "PowerElectronicsConnection"),
          isAngleReference_(context.network().buses.size()) {
        for (const Object island : context.model.all({"TopologicalIsland"})) {
            if (const int bus = context.bus(island.at("AngleRefTopologicalNode")); bus >= 0) {
                isAngleReference_[bus] = true;
            }
        }
    }

    void read() {
        std::vector<Object> sources = context_.model.all(
            {"SynchronousMachine", "ExternalNetworkInjection", "PowerElectronicsConnection", "StaticVarCompensator"});
        sources.insert(sources.end(), context_.regulatingEquivalents.begin(), context_.regulatingEquivalents.end());
        for (const Object source : sources) {
            if (const std::span<const Object> terminal = context_.open(source, 1); !terminal.empty()) {
                readUnit(source, terminal[0]);
            }
        }
        holdMvarBesideRegulators();
        chooseReferenceBuses(context_.builder, merit_);
    }

private:
    void readUnit(Object source, Object terminal) {
        const bool compensates = source.type() == "StaticVarCompensator";
        Generator unit{.bus = context_.bus(terminal),
                       .name = source.name(),
                       .inService = isConnected(source, terminal),
                       .pMw = context_.builder.finite(0 - source.number("p", 0), "the output"),
                       .qMvar = 0 - source.number("q", 0),
                       .baseMva = source.number("ratedS", 0) > 0 ? source.number("ratedS", 0) : kPhysicalBaseMva,
                       .fileId = source.id()};
        if (unit.inService && !compensates && !source.has("p")) {
            context_.builder.omit("loads and units that the SSH profile does not set", Risk::CouldHideAlarm);
        }
        if (!compensates) {
            setMwLimits(source, unit);
        }
        setMvarLimits(source, unit);
        regulates_.push_back(setVoltage(source, unit));
        merit_.push_back(compensates ? -1 : meritAsSlack(source, unit));
        context_.builder.addPowerFlowUnit(std::move(unit));
    }

    void setMwLimits(Object source, Generator& unit) const {
        unit.pMin = source.number("minP", -kNoMwLimit);
        unit.pMax = source.number("maxP", kNoMwLimit);
        double share = 1;
        if (const Object plant = source.at("GeneratingUnit")) {
            unit.pMin = plant.number("minOperatingP", 0);
            unit.pMax = plant.number("maxOperatingP", kNoMwLimit);
            share = 1.0 / std::max(count(machines_.of(plant)), 1);
            for (const auto& [start, fuel] : kFuels) {
                unit.fuel = plant.type().starts_with(start) ? fuel : unit.fuel;
            }
        } else if (!electronicUnits_.of(source).empty()) {
            unit.pMin = unit.pMax = 0;
            for (const Object part : electronicUnits_.of(source)) {
                unit.pMin += part.number("minP", 0);
                unit.pMax += part.number("maxP", kNoMwLimit);
            }
        } else if (source.type() != "ExternalNetworkInjection") {
            // A condenser, a motor or an equivalent has nothing to dispatch.
            unit.pMin = unit.pMax = unit.pMw;
            return;
        }
        unit.hasDefaultLimits = isStandInLimit(unit.pMin) || isStandInLimit(unit.pMax);
        unit.pMin *= share;
        unit.pMax *= share;
    }

    void setMvarLimits(Object source, Generator& unit) const {
        if (source.type() == "StaticVarCompensator") {
            // Its ratings are reactances.
            const auto mvarOf = [&](std::string_view rating) {
                const double ohms = std::abs(source.number(rating, 0));
                return ohms > 0 ? context_.baseKv(unit.bus) * context_.baseKv(unit.bus) / ohms : 0;
            };
            unit.qMin = 0 - mvarOf("inductiveRating");
            unit.qMax = mvarOf("capacitiveRating");
            return;
        }
        const Object curve = source.at(source.has("ReactiveCapabilityCurve") ? "ReactiveCapabilityCurve"
                                                                             : "InitialReactiveCapabilityCurve");
        const auto onCurve = context_.mvarLimitsOn(curve, unit.pMw);
        std::tie(unit.qMin, unit.qMax) =
            onCurve.value_or(std::pair(source.number("minQ", -kInfinity), source.number("maxQ", kInfinity)));
        if (onCurve && unit.inService) {
            context_.builder.omit("changes of Mvar limits with the output", Risk::None,
                                  "Capability curves give Mvar limits at the present output only");
        }
    }

    /// Returns whether it regulates. A unit that does not gets the stored voltage, for the case that it is the slack.
    bool setVoltage(Object source, Generator& unit) {
        Bus& bus = context_.network().buses[unit.bus];
        unit.vmSet = bus.vm;
        std::optional<RemoteVoltage> target;
        if (source.type() == "EquivalentInjection") {
            target = RemoteVoltage{unit.bus, source.number("regulationTarget") / bus.baseKv};
        } else if (const auto rule = context_.regulationOf(source, "RegulatingControl"); rule && rule->branch < 0) {
            target = RemoteVoltage{rule->bus, std::isfinite(rule->high) ? (rule->low + rule->high) / 2 : 1};
        } else if (rule) {
            context_.builder.omit("flow controls of units", Risk::None);
        }
        if (!target) {
            return false;
        }
        if (target->bus == unit.bus || !context_.isSolved[unit.bus]) {
            unit.vmSet = target->vm;
        }
        if (target->bus != unit.bus) {
            unit.remote = target;
            context_.builder.note(
                context_.isSolved[unit.bus]
                    ? "Units that regulate a remote bus hold their own at its stored voltage, unless controls act"
                    : "Units that regulate a remote bus hold their own at that target, unless controls act");
        }
        bus.type = unit.inService ? BusType::Voltage : bus.type;
        return true;
    }

    /// The file's own choice comes first, and then the SV profile's.
    double meritAsSlack(Object source, const Generator& unit) const {
        const double priority = source.number("referencePriority", 0);
        return priority >= 1 ? 2 + 1 / priority : isAngleReference_[unit.bus] ? 1 : 0;
    }

    /// All units of a bus share its Mvar, so one that does not regulate is held at its own.
    void holdMvarBesideRegulators() {
        Network& network = context_.network();
        std::vector<double> setPoint(network.buses.size());
        for (int row = 0; row < count(regulates_); ++row) {
            const Generator& unit = network.generators[row];
            setPoint[unit.bus] =
                regulates_[row] && unit.inService && setPoint[unit.bus] == 0 ? unit.vmSet : setPoint[unit.bus];
        }
        for (int row = 0; row < count(regulates_); ++row) {
            if (Generator& unit = network.generators[row]; !regulates_[row] && setPoint[unit.bus] > 0) {
                unit.qMin = unit.qMax = unit.qMvar;
                unit.vmSet = setPoint[unit.bus];
            }
        }
    }

    Context& context_;
    Referrers machines_;
    Referrers electronicUnits_;
    std::vector<bool> isAngleReference_;
    std::vector<bool> regulates_;
    std::vector<double> merit_;
};

}  // namespace

void readUnits(Context& context) {
    UnitReader(context).read();
}

}  // namespace gridsplit::cgmes
