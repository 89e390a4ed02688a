#include "core/formats/raw/reader.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "core/base/wording.h"
#include "core/formats/raw/sections.h"
#include "core/formats/text.h"

namespace gridsplit {
namespace raw {

void Context::addShunt(int bus, double conductance, double susceptance) {
    Bus& at = network().buses[bus];
    at.shuntMw = builder.finite(at.shuntMw + conductance * network().baseMva, "the shunt conductance");
    at.shuntMvar = builder.finite(at.shuntMvar + susceptance * network().baseMva, "the shunt susceptance");
}

void Context::readRatings(int field, Branch& branch) const {
    branch.rateA = records.number(field, "the first rating", 0);
    branch.rateB = records.number(field + 1, "the second rating", 0);
    branch.rateC = records.number(field + 2, "the third rating", 0);
}

namespace {

void readHeader(Context& context) {
    Records& in = context.records;
    in.nextLine("its header");
    const bool changeCase = in.code(0, "IC, the first field of a RAW file,", 0, 1, 0) == 1;
    context.builder.setBaseMva(in.number(1, "SBASE", 100));
    context.version = in.integer(2, "REV", 0);
    if (context.version < 32 || context.version > 35) {
        const std::string version =
            context.version == 0 ? "30 or older, as it names none" : std::to_string(context.version);
        context.builder.fail(fmt::format("this is PSS/E RAW version {}; Gridsplit reads versions 32 to 35", version));
    }
    if (changeCase) {
        context.builder.warn("The file is marked as changes to another case (IC is 1), and is read as a whole case.");
    }
    in.skipTitle();
    in.skipTitle();
    // From version 34, solver settings may stand before the buses. Each starts with a word.
    while (context.version >= 34 && in.next("system-wide")) {
        if (parseNumber(in.text(0))) {
            in.stepBack();
            break;
        }
    }
}

void readBus(Context& context) {
    const Records& in = context.records;
    const int number = context.builder.whole(in.number(0, "the bus number"), "the bus number");
    context.highestBusNumber = std::max(context.highestBusNumber, number);
    context.builder.add(Bus{.number = number,
                            .name = std::string(in.text(1)),
                            .type = static_cast<BusType>(in.integer(3, "IDE", 1)),
                            .area = in.integer(4, "AREA", 1),
                            .zone = in.integer(5, "ZONE", 1),
                            .vm = in.number(7, "VM", 1),
                            .vaDeg = in.number(8, "VA", 0),
                            .baseKv = in.number(2, "BASKV", 0),
                            .vmMax = in.number(9, "NVHI", 1.1),
                            .vmMin = in.number(10, "NVLO", 0.9)});
}

void readLoad(Context& context) {
    const Records& in = context.records;
    Bus& bus = context.network().buses[in.bus(0)];
    const double v = bus.vm;
    // Positive IQ consumes, as QL does. YQ is a susceptance, so positive YQ supplies.
    const double varyingMw = in.number(7, "IP", 0) * v + in.number(9, "YP", 0) * v * v;
    const double varyingMvar = in.number(8, "IQ", 0) * v - in.number(10, "YQ", 0) * v * v;
    const bool generates = context.version >= 34 && in.integer(16, "DGENF", 0) == 1;
    const double mw = in.number(5, "PL", 0) + varyingMw - (generates ? in.number(14, "DGENP", 0) : 0);
    const double mvar = in.number(6, "QL", 0) + varyingMvar - (generates ? in.number(15, "DGENQ", 0) : 0);
    if (in.code(2, "STATUS", 0, 1, 1) == 1) {
        bus.loadMw = context.builder.finite(bus.loadMw + mw, "the load");
        bus.loadMvar = context.builder.finite(bus.loadMvar + mvar, "the load");
        if (varyingMw != 0 || varyingMvar != 0) {
            context.note("Current and admittance loads are held at the power that they draw at the stored voltage");
        }
    }
}

void readFixedShunt(Context& context) {
    const Records& in = context.records;
    const double perMva = in.code(2, "STATUS", 0, 1, 1) / context.network().baseMva;
    context.addShunt(in.bus(0), in.number(3, "GL", 0) * perMva, in.number(4, "BL", 0) * perMva);
}

void readGenerator(Context& context) {
    const Records& in = context.records;
    // Version 35 adds NREG after IREG, and BASLOD after PB.
    const int added = context.version >= 35 ? 1 : 0;
    Generator unit{.bus = in.bus(0),
                   .id = in.id(1),
                   .inService = in.code(14 + added, "STAT", 0, 1, 1) == 1,
                   .pMw = in.number(2, "PG", 0),
                   .qMvar = in.number(3, "QG", 0),
                   .pMin = in.number(17 + added, "PB", -9999),
                   .pMax = in.number(16 + added, "PT", 9999),
                   .qMin = in.number(5, "QB", -9999),
                   .qMax = in.number(4, "QT", 9999),
                   .vmSet = in.number(6, "VS", 1),
                   .baseMva = in.number(8 + added, "MBASE", context.network().baseMva)};
    // Wind modes 2 and 3 take their reactive limits from a power factor.
    const int windMode = in.integer(26 + 2 * added, "WMOD", 0);
    const double powerFactor = in.number(27 + 2 * added, "WPF", 1);
    if ((windMode == 2 || windMode == 3) && powerFactor != 0 && std::abs(powerFactor) <= 1) {
        const double mvar = unit.pMw * std::tan(std::acos(powerFactor));
        unit.qMax = windMode == 2 ? std::abs(mvar) : mvar;
        unit.qMin = windMode == 2 ? -std::abs(mvar) : mvar;
    }
    const Bus& bus = context.network().buses[unit.bus];
    if (const int regulated = in.integer(7, "IREG", 0); regulated != 0 && regulated != bus.number && unit.inService) {
        unit.vmSet = bus.vm;
        context.note("Units that regulate a remote bus hold their own bus at its stored voltage instead");
    }
    context.builder.add(std::move(unit));
}

void readLine(Context& context) {
    const Records& in = context.records;
    const bool named = context.version >= 34;
    const int shunts = named ? 19 : 9;
    Branch branch{.from = in.bus(0),
                  .to = in.bus(1),
                  .circuit = in.id(2),
                  .name = std::string(named ? in.text(6) : ""),
                  .inService = in.code(shunts + 4, "ST", 0, 1, 1) == 1,
                  .r = in.number(3, "R", 0),
                  .x = in.number(4, "X"),
                  .charging = in.number(5, "B", 0)};
    context.readRatings(named ? 7 : 6, branch);
    for (const int end : {0, 1}) {
        const double conductance = in.number(shunts + 2 * end, end == 0 ? "GI" : "GJ", 0);
        const double susceptance = in.number(shunts + 2 * end + 1, end == 0 ? "BI" : "BJ", 0);
        if (context.network().isLive(branch) && (conductance != 0 || susceptance != 0)) {
            context.addShunt(end == 0 ? branch.from : branch.to, conductance, susceptance);
            context.note("Line-end shunts are placed on their buses, and stay there when the line is lost");
        }
    }
    context.builder.add(std::move(branch));
}

void readSwitch(Context& context) {
    const Records& in = context.records;
    // STAT 2 is stuck closed.
    Branch branch{.from = in.bus(0),
                  .to = in.bus(1),
                  .circuit = in.id(2),
                  .name = std::string(in.text(20)),
                  .inService = in.code(16, "STAT", 0, 2, 1) != 0,
                  .x = in.number(3, "X", 0.0001)};
    context.readRatings(4, branch);
    context.builder.add(std::move(branch));
}

void readSwitchedShunt(Context& context) {
    const Records& in = context.records;
    // Version 35 adds ID after I, and NREG after SWREG.
    const int added = context.version >= 35 ? 1 : 0;
    const int status = in.code(3 + added, "STAT", 0, 1, 1);
    context.addShunt(in.bus(0), 0, status * in.number(9 + 2 * added, "BINIT", 0) / context.network().baseMva);
    if (status == 1 && in.integer(1 + added, "MODSW", 1) != 0) {
        context.note("Switched shunts stay at their stored setting");
    }
}

void skipLines(Context& context, int lines, std::string_view within) {
    for (int i = 0; i < lines; ++i) {
        context.records.nextLine(within);
    }
}

void skipMultiTerminalDc(Context& context) {
    const Records& in = context.records;
    context.note("Multi-terminal DC systems are not modelled");
    skipLines(context, in.code(1, "NCONV", 0, 999, 0) + in.code(2, "NDCBS", 0, 999, 0) + in.code(3, "NDCLN", 0, 999, 0),
              "a multi-terminal DC record");
}

void skipGneDevice(Context& context) {
    const Records& in = context.records;
    context.note("GNE devices are not modelled");
    // A line of status, then its reals, integers and texts, ten to a line.
    const int counts = 3 + in.code(2, "NTERM", 0, 999, 1);
    int lines = 1;
    for (int field = counts; field < counts + 3; ++field) {
        lines += (in.code(field, "a count of GNE data", 0, 999, 0) + 9) / 10;
    }
    skipLines(context, lines, "a GNE record");
}

/// Names, interchange schedules and groupings change no flow.
void ignore(Context& /*context*/) {}

struct Section {
    std::string_view name;
    void (*read)(Context&);
    int sinceVersion = 32;
};

constexpr Section kEssentialSections[] = {{"bus", readBus},
                                          {"load", readLoad},
                                          {"fixed shunt", readFixedShunt},
                                          {"generator", readGenerator},
                                          {"branch", readLine},
                                          {"switching device", readSwitch, 34},
                                          {"transformer", readTransformer}};
constexpr Section kFurtherSections[] = {
    {"area", ignore},
    {"two-terminal DC", readTwoTerminalDc},
    {"VSC DC", readVscDc},
    {"impedance correction", ignore},  // Counted at the transformers that use them.
    {"multi-terminal DC", skipMultiTerminalDc},
    {"multi-section line", ignore},
    {"zone", ignore},
    {"inter-area transfer", ignore},
    {"owner", ignore},
    {"FACTS", [](Context& context) { context.note("FACTS devices are not modelled"); }},
    {"switched shunt", readSwitchedShunt}};
constexpr Section kLastSections[] = {
    {"GNE", skipGneDevice},
    {"induction machine", [](Context& context) { context.note("Induction machines are not modelled"); }, 33}};

/// Returns the first section that the file ends before, if it has no Q.
template <class Sections>
std::string_view readSections(Context& context, const Sections& sections) {
    for (const Section& section : sections) {
        while (context.version >= section.sinceVersion && context.records.next(section.name)) {
            section.read(context);
        }
        if (context.records.endedWithoutQ()) {
            return section.name;
        }
    }
    return {};
}

}  // namespace
}  // namespace raw

Network readRaw(const std::string& fileName, std::string_view text) {
    NetworkBuilder builder(fileName);
    raw::Records records(text, builder);
    raw::Context context{builder, records};
    raw::readHeader(context);
    if (const std::string_view missing = readSections(context, raw::kEssentialSections); !missing.empty()) {
        builder.fail(fmt::format("the file ends before the {} data; it may be cut short", missing));
    }
    if (const std::string_view missing = readSections(context, raw::kFurtherSections); !missing.empty()) {
        builder.warn(fmt::format("The file ends before the {} data, with no final Q; it may be cut short.", missing));
    }
    readSections(context, raw::kLastSections);
    if (context.version >= 34 && records.next("substation")) {
        builder.warn(
            "Substation data (nodes and breakers) is not modelled; the buses are taken as the file gives them.");
    }
    for (const auto& [simplification, times] : context.simplifications) {
        builder.warn(fmt::format("{} ({} in this case).", simplification, formatNumber(times, 0)));
    }
    return builder.finish();
}

}  // namespace gridsplit
