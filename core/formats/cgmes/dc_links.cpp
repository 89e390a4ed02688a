// Two converters that DC equipment joins become a transfer with the loss at its schedule. So does each pole of a
// bipole. The converters of any other DC grid are held at their own power, as loads.

#include <algorithm>
#include <cmath>
#include <map>

#include "core/base/disjoint_sets.h"
#include "core/formats/cgmes/context.h"

namespace gridsplit::cgmes {
namespace {

struct Converter {
    Object source;
    int bus = 0;
    bool inService = true;
    bool setsPower = false;
    double takenMw = 0;  ///< From the AC grid.
};

struct DcGrid {
    std::vector<Converter> converters;
    std::vector<Object> segments;
};

Converter readConverter(const Context& context, Object source, Object terminal) {
    Converter converter{source, context.bus(terminal), isConnected(source, terminal)};
    const std::string_view control = source.choice("pPccControl");
    const double target = source.number("targetPpcc", 0);
    converter.setsPower = target != 0 && (control.empty() || control == "activePower" || control.starts_with("pPcc"));
    const std::string_view mode = source.choice("operatingMode");
    converter.takenMw = !converter.setsPower  ? source.number("p", 0)
                        : mode == "rectifier" ? std::abs(target)
                        : mode == "inverter"  ? -std::abs(target)
                                              : target;
    return converter;
}

std::map<int, DcGrid> findDcGrids(Context& context) {
    DisjointSets joined(context.model.size());
    for (const Object terminal : context.model.all({"DCTerminal", "ACDCConverterDCTerminal"})) {
        const Object equipment = terminal.at("DCConductingEquipment");
        const Object node = terminal.at("DCNode") ? terminal.at("DCNode") : terminal.at("DCTopologicalNode");
        if (equipment && node && isConnected(equipment, terminal) && !equipment.flag("open", false)) {
            joined.join(equipment.index(), node.index());
        }
    }
    std::map<int, DcGrid> grids;
    for (const Object source : context.model.all({"CsConverter", "VsConverter"})) {
        if (const std::span<const Object> terminal = context.open(source, 1); !terminal.empty()) {
            grids[joined.leaderOf(source.index())].converters.push_back(readConverter(context, source, terminal[0]));
        }
    }
    for (const Object segment : context.model.all({"DCLineSegment"})) {
        grids[joined.leaderOf(segment.index())].segments.push_back(segment);
    }
    return grids;
}

/// From the two ends' powers where they agree with the schedule, and else from the equipment.
double lossMwOf(const Converter& sender, const Converter& receiver, Object segment) {
    const double stored = sender.source.number("p", 0) + receiver.source.number("p", 0);
    const double mw = std::max(sender.takenMw, -receiver.takenMw);
    if (stored >= 0 && stored < 0.2 * mw && std::abs(sender.source.number("p", 0) - mw) < 0.2 * mw) {
        return stored;
    }
    const double kv = std::max({sender.source.number("targetUdc", 0), receiver.source.number("targetUdc", 0)});
    const double dcKv = kv > 0 ? kv : sender.source.number("ratedUdc", 0);
    const double ka = dcKv > 0 ? mw / dcKv : 0;
    const auto poleLoss = [&](Object source) {
        return source.number("poleLossP", source.number("idleLoss", 0) + source.number("switchingLoss", 0) * ka +
                                              source.number("resistiveLoss", 0) * ka * ka);
    };
    return mw == 0 ? 0
                   : poleLoss(sender.source) + poleLoss(receiver.source) + segment.number("resistance", 0) * ka * ka;
}

/// Sets one end's reactive figures, given the MW that it feeds into the AC grid.
void setReactive(Context& context, const Converter& converter, double mw, double& mvar, double& vm, double& qMin,
                 double& qMax) {
    const Object source = converter.source;
    const std::string_view control = source.choice("qPccControl");
    mvar = 0 - (control == "reactivePcc" ? source.number("targetQpcc", source.number("q", 0)) : source.number("q", 0));
    if (source.type() == "CsConverter" && mvar == 0 && mw != 0) {
        mvar = -std::abs(mw) / 2;
        context.builder.omit("true Mvar of line-commutated converters", Risk::CouldHideAlarm,
                             "Line-commutated converters whose Mvar the file lacks draw half of their MW");
    }
    qMin = qMax = mvar;
    vm = context.network().buses[converter.bus].vm;
    if (control == "voltagePcc" && source.number("targetUpcc", 0) > 0) {
        const int held = context.bus(source.at("PccTerminal"));
        vm = source.number("targetUpcc") / context.baseKv(held >= 0 ? held : converter.bus);
        std::tie(qMin, qMax) =
            context.mvarLimitsOn(source.at("CapabilityCurve"), mw).value_or(std::pair(-kInfinity, kInfinity));
    }
}

void addLink(Context& context, const Converter& sender, const Converter& receiver, Object segment) {
    const Object named = segment ? segment : sender.source;
    DcLine line{.from = sender.bus,
                .to = receiver.bus,
                .name = named.name(),
                .inService = sender.inService && receiver.inService && sender.bus != receiver.bus,
                .lossMw = lossMwOf(sender, receiver, segment),
                .fileId = named.id()};
    const bool receiverSets = !sender.setsPower && (receiver.setsPower || sender.takenMw == 0);
    line.pMw = line.pMin = line.pMax = receiverSets ? line.lossMw - receiver.takenMw : sender.takenMw;
    const double rating = std::min(sender.source.number("maxP", 0), receiver.source.number("maxP", 0));
    if (sender.source.type() == "VsConverter" && rating > 0 && !isStandInLimit(rating)) {
        line.pMax = std::max(rating, line.pMw);
        line.pMin = std::min(line.lossMw - line.pMax, line.pMw);
    } else if (line.inService) {
        context.builder.note("DC lines for which the file gives no range are held at their schedule");
    }
    setReactive(context, sender, -line.pMw, line.qFromMvar, line.vmFrom, line.qFromMin, line.qFromMax);
    setReactive(context, receiver, line.deliveredMw(line.pMw), line.qToMvar, line.vmTo, line.qToMin, line.qToMax);
    named.moveHere(context.builder);
    context.builder.add(std::move(line));
}

/// Sorts the senders to the front, and tells whether the grid is one link, or poles side by side.
bool sortIntoPoles(std::vector<Converter>& converters) {
    const auto sending = [](const Converter& one) {
        return std::pair(one.takenMw, one.source.choice("operatingMode") == "rectifier");
    };
    std::ranges::stable_sort(converters, std::greater(), sending);
    const int poles = count(converters) / 2;
    if (converters.size() != 4) {
        return converters.size() == 2;
    }
    for (int pole = 0; pole < poles; ++pole) {
        const Converter& sender = converters[pole];
        const Converter& receiver = converters[2 * poles - 1 - pole];
        const double mw = std::max(sender.takenMw, -receiver.takenMw);
        const bool oneIsOpen = sender.takenMw == 0 || receiver.takenMw == 0;
        if (sender.takenMw < 0 || receiver.takenMw > 0 ||
            (!oneIsOpen && std::abs(sender.takenMw + receiver.takenMw) > 0.1 * mw)) {
            return false;
        }
    }
    return true;
}

}  // namespace

void readDcLinks(Context& context) {
    for (auto& [leader, grid] : findDcGrids(context)) {
        std::vector<Converter>& converters = grid.converters;
        if (sortIntoPoles(converters)) {
            for (int pole = 0; pole < count(converters) / 2; ++pole) {
                addLink(context, converters[pole], converters[count(converters) - 1 - pole],
                        pole < count(grid.segments) ? grid.segments[pole] : Object());
            }
            continue;
        }
        for (const Converter& converter : converters) {
            context.builder.omit("DC grids behind converters", converter.inService ? Risk::CouldHideAlarm : Risk::None,
                                 "Converters that are no end of a two-terminal link are held at their power, as loads");
            converter.source.moveHere(context.builder);
            context.builder.add(Load{.bus = converter.bus,
                                     .name = converter.source.name(),
                                     .fileId = converter.source.id(),
                                     .inService = converter.inService,
                                     .mw = converter.takenMw,
                                     .mvar = converter.source.number("q", 0)});
        }
    }
}

}  // namespace gridsplit::cgmes
