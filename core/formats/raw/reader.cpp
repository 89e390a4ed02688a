#include "core/formats/raw/reader.h"

#include <algorithm>
#include <cmath>

#include "core/formats/raw/sections.h"

namespace gridsplit {
namespace raw {

std::optional<int> Context::regulatedBus(const Record& record, std::string_view name) const {
    const int number = std::abs(record.integer(name, 0));
    const std::optional<int> bus = number == 0 ? std::nullopt : builder.findBus(number);
    if (number != 0 && !bus) {
        builder.omit("controls of buses that the case lacks", Risk::None);
    }
    return bus;
}

std::optional<RemoteVoltage> Context::remoteVoltage(const Record& record, std::string_view name, int own,
                                                    double vm) const {
    const std::optional<int> bus = regulatedBus(record, name);
    if (!bus || *bus == own || network().buses[*bus].type > BusType::Voltage || !(vm > 0)) {
        return std::nullopt;
    }
    return RemoteVoltage{*bus, vm};
}

void readRatings(const Record& record, const std::string& prefix, Branch& branch) {
    branch.rateA = record.limit(prefix + "1", 0);
    branch.rateB = record.limit(prefix + "2", 0);
    branch.rateC = record.limit(prefix + "3", 0);
}

namespace {

void readHeader(Context& context, const Record& in) {
    if (in.code("ic", 0, 1, 0) == 1) {
        context.builder.warn("The file is marked as changes to another case (IC is 1), and is read as a whole case.");
    }
    context.builder.setBaseMva(in.number("sbase", 100));
    context.transformersRatedByCurrent = in.number("xfrrat", 0) > 0;
    context.linesRatedByCurrent = in.number("nxfrat", 0) > 0;
}

void readBus(Context& context, const Record& in) {
    // PSS/E shows a bus whose units are on a Mvar limit as type -2.
    const int type = in.integer("ide", 1);
    Bus bus{.number = context.builder.whole(in.number("ibus"), "the bus number"),
            .name = std::string(in.text("name")),
            .type = static_cast<BusType>(type == -2 ? 2 : type),
            .area = in.integer("area", 1),
            .zone = in.integer("zone", 1),
            .vm = in.number("vm", 1),
            .vaDeg = in.number("va", 0),
            .baseKv = in.number("baskv", 0)};
    // An upper limit of 0 is an exporter's blank.
    if (in.limit("nvhi", 1.1) > 0) {
        bus.vmMax = in.limit("nvhi", 1.1);
        bus.vmMin = in.limit("nvlo", 0.9);
    }
    if (const double upper = in.limit("evhi", 0); upper > 0) {
        bus.vmEmergencyMax = upper;
    }
    if (const double lower = in.limit("evlo", kUnknown); !std::isnan(lower) && (lower > 0 || bus.vmEmergencyMax)) {
        bus.vmEmergencyMin = lower;
    }
    context.builder.add(std::move(bus));
}

void readLine(Context& context, const Record& in) {
    Branch branch{.from = in.bus("ibus"),
                  .to = in.bus("jbus"),
                  .circuit = in.id("ckt"),
                  .name = std::string(in.text("name")),
                  .inService = in.isOn(),
                  .r = in.number("r", 0),
                  .x = in.number("x"),
                  .charging = in.number("b", 0),
                  .ratedByCurrent = context.linesRatedByCurrent,
                  .fromConductance = in.number("gi", 0),
                  .fromSusceptance = in.number("bi", 0),
                  .toConductance = in.number("gj", 0),
                  .toSusceptance = in.number("bj", 0)};
    readRatings(in, "rate", branch);
    if (branch.inService && in.integer("bp", 0) != 0) {
        context.builder.omit("bypasses of branches", Risk::CouldHideAlarm);
    }
    context.builder.add(std::move(branch));
}

void readSwitches(Context& context) {
    std::map<std::string_view, Branch> ratingSets;
    context.forEach("swdratset", [&](const Record& in) { readRatings(in, "rate", ratingSets[in.text("rsetnam")]); });
    context.forEach("sysswd", [&](const Record& in) {
        const auto set = ratingSets.find(in.text("rsetnam"));
        Branch branch = set != ratingSets.end() ? set->second : Branch{};
        if (set == ratingSets.end()) {
            readRatings(in, "rate", branch);
        }
        branch.from = in.bus("ibus");
        branch.to = in.bus("jbus");
        branch.circuit = in.id("ckt");
        branch.name = in.text("name");
        branch.inService = in.code("stat", 0, 2, 1) != 0;  // 2 is stuck closed.
        branch.x = in.number("x", 0.0001);
        branch.ratedByCurrent = context.linesRatedByCurrent;
        context.builder.add(std::move(branch));
    });
}

void countOmissions(Context& context) {
    struct Kind {
        std::string_view section;
        std::string_view status;  ///< The field that is 0 for one out of service.
        std::string_view what;
    };
    for (const Kind& kind :
         {Kind{"ntermdc", "mdc", "multi-terminal DC systems"}, Kind{"facts", "mode", "FACTS devices"},
          Kind{"gne", "stat", "GNE devices"}, Kind{"indmach", "stat", "induction machines"},
          Kind{"voltagedroop", "status", "voltage droop controls"}}) {
        context.forEach(kind.section, [&](const Record& in) {
            context.builder.omit(kind.what, in.text(kind.status) == "0" ? Risk::None : Risk::CouldHideAlarm);
        });
    }
}

Network build(const Sections& sections, NetworkBuilder& builder) {
    Context context{builder, sections};
    context.network().everySwingHoldsAngle = true;
    context.forEach("caseid", [&](const Record& in) { readHeader(context, in); });
    context.forEach("bus", [&](const Record& in) { readBus(context, in); });
    readSubstations(context);
    readLoads(context);
    readShunts(context);
    readGenerators(context);
    context.forEach("acline", [&](const Record& in) { readLine(context, in); });
    readSwitches(context);
    readTransformers(context);
    readTwoTerminalDc(context);
    readVscDc(context);
    countOmissions(context);
    return builder.finish();
}

}  // namespace
}  // namespace raw

Network readRaw(const std::string& fileName, std::string_view text) {
    NetworkBuilder builder(fileName);
    return raw::build(raw::splitText(text, builder), builder);
}

Network readRawx(const std::string& fileName, std::string_view text) {
    NetworkBuilder builder(fileName);
    return raw::build(raw::splitJson(text, builder), builder);
}

}  // namespace gridsplit
