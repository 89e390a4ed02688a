#include "core/study/case_info.h"

#include <fmt/core.h>

#include <array>

#include "core/base/wording.h"
#include "core/grid/labels.h"
#include "core/study/case_totals.h"

namespace gridsplit {
namespace {

using Kind = Subject::Kind;

Cell whole(int number) {
    return std::int64_t{number};
}

/// The case files' 0 for "not given" or "no limit".
Cell given(double value) {
    return value > 0 ? Cell(value) : Cell();
}

template <class Element, class Cells>
Table tableOf(Table table, const std::vector<Element>& elements, Kind kind, const Cells& cells) {
    table.detail = true;
    table.rows.reserve(elements.size());
    for (int index = 0; index < count(elements); ++index) {
        table.rows.push_back({cells(elements[index], index), {kind, index}});
    }
    return table;
}

std::string service(bool live) {
    return live ? "In" : "Out";
}

Table busTable(const Network& network) {
    static const std::array<std::string, 4> kTypes = {"Load", "Voltage", "Reference", "Out of service"};
    return tableOf({"buses",
                    "Buses",
                    {{"Bus"},
                     {"Name"},
                     {"Type"},
                     {"Area"},
                     {"Base", "kV"},
                     {"Load", "MW"},
                     {"Load", "Mvar"},
                     {"Voltage", "p.u.", 4},
                     {"Angle", "deg", 2}}},
                   network.buses, Kind::Bus, [](const Bus& bus, int) -> std::vector<Cell> {
                       return {whole(bus.number),
                               bus.name,
                               kTypes.at(static_cast<size_t>(bus.type) - 1),
                               whole(bus.area),
                               given(bus.baseKv),
                               bus.loadMw,
                               bus.loadMvar,
                               bus.vm,
                               bus.vaDeg};
                   });
}

Table branchTable(const Network& network) {
    return tableOf({"branches",
                    "Branches",
                    {{"Branch"},
                     {"From"},
                     {"To"},
                     {"Service"},
                     {"R", "p.u.", 5},
                     {"X", "p.u.", 5},
                     {"Rating", "MVA"},
                     {"Emergency", "MVA"},
                     {"Ratio", "", 4},
                     {"Shift", "deg", 2}}},
                   network.branches, Kind::Branch, [&](const Branch& branch, int index) -> std::vector<Cell> {
                       const double emergency = branch.emergencyRating();
                       return {branchLabel(network, index),
                               whole(network.buses[branch.from].number),
                               whole(network.buses[branch.to].number),
                               service(network.isLive(branch)),
                               branch.r,
                               branch.x,
                               given(branch.rateA),
                               emergency < kInfinity ? Cell(emergency) : Cell(),
                               given(branch.tap),
                               branch.shiftDeg != 0 ? Cell(branch.shiftDeg) : Cell()};
                   });
}

Table generatorTable(const Network& network) {
    return tableOf({"generators",
                    "Units",
                    {{"Unit"},
                     {"Bus"},
                     {"Fuel"},
                     {"Service"},
                     {"Output", "MW"},
                     {"Minimum", "MW"},
                     {"Maximum", "MW"},
                     {"Output", "Mvar"},
                     {"Set voltage", "p.u.", 4}}},
                   network.generators, Kind::Generator, [&](const Generator& unit, int index) -> std::vector<Cell> {
                       return {generatorLabel(network, index),
                               whole(network.buses[unit.bus].number),
                               unit.fuel,
                               service(network.isLive(unit)),
                               unit.pMw,
                               unit.pMin,
                               unit.pMax,
                               unit.qMvar,
                               unit.vmSet};
                   });
}

Table dcLineTable(const Network& network) {
    return tableOf(
        {"dc_lines",
         "DC lines",
         {{"DC line"}, {"From"}, {"To"}, {"Service"}, {"Transfer", "MW"}, {"Minimum", "MW"}, {"Maximum", "MW"}}},
        network.dcLines, Kind::DcLine, [&](const DcLine& line, int index) -> std::vector<Cell> {
            return {dcLineLabel(network, index),
                    whole(network.buses[line.from].number),
                    whole(network.buses[line.to].number),
                    service(network.isLive(line)),
                    line.pMw,
                    line.pMin,
                    line.pMax};
        });
}

Table totalsTable(const char* id, const char* title, const char* key, const std::map<int, Totals>& groups) {
    Table table{id, title, {{key}, {"Buses"}, {"Units"}, {"Load", "MW"}, {"Generation", "MW"}, {"Capacity", "MW"}}};
    for (const auto& [number, totals] : groups) {
        table.rows.push_back({{whole(number), whole(totals.buses), whole(totals.generators), totals.loadMw,
                               totals.generationMw, totals.capacityMw}});
    }
    return table;
}

Figure sizeFigure(const char* label, int rows, int out) {
    const std::string all = formatNumber(rows, 0);
    return {label, out == 0 ? all : fmt::format("{} ({} out of service)", all, formatNumber(out, 0))};
}

/// What only some formats hold, and what the file holds beyond the model.
void addEquipment(std::vector<Figure>& figures, const Network& network) {
    for (const auto& [label, items] : {std::pair{"Loads", count(network.loads)},
                                       {"Shunts", count(network.shunts)},
                                       {"Tap changers", count(network.tapChangers)},
                                       {"Three-winding transformers", count(network.threeWindingTransformers)}}) {
        if (items > 0) {
            figures.push_back({label, formatNumber(items, 0)});
        }
    }
    for (const Omission& omission : network.omissions) {
        figures.push_back({"Not modelled: " + omission.what, formatNumber(omission.count, 0),
                           omission.couldHideAlarm ? Severity::Notice : Severity::Normal});
    }
}

}  // namespace

Findings describeCase(const Network& network) {
    const CaseTotals totals(network);
    Findings findings;
    findings.title = network.name;
    findings.verdict = fmt::format("{} in {} and {}, with {} MW of load and {} MW of capacity.",
                                   counted(totals.whole.buses, "bus", "buses"), counted(count(totals.areas), "area"),
                                   counted(count(totals.islands), "island"), formatNumber(totals.whole.loadMw, 1),
                                   formatNumber(totals.whole.capacityMw, 1));
    findings.figures = {sizeFigure("Buses", totals.whole.buses, totals.busesOut),
                        sizeFigure("Branches", count(network.branches), totals.branchesOut),
                        sizeFigure("Units", totals.whole.generators, totals.generatorsOut)};
    findings.tables.push_back(busTable(network));
    findings.tables.push_back(branchTable(network));
    findings.tables.push_back(generatorTable(network));
    if (!network.dcLines.empty()) {
        findings.figures.push_back(sizeFigure("DC lines", count(network.dcLines), totals.dcLinesOut));
        findings.tables.push_back(dcLineTable(network));
    }
    addEquipment(findings.figures, network);
    findings.figures.push_back({"Load", formatNumber(totals.whole.loadMw, 1) + " MW"});
    findings.figures.push_back(network.hasCosts ? Figure{"Costs", "given"} : Figure{"Costs", "none", Severity::Notice});
    findings.tables.push_back(totalsTable("areas", "Areas", "Area", totals.areas));
    findings.tables.push_back(totalsTable("islands", "Islands", "Reference bus", totals.islands));
    return findings;
}

}  // namespace gridsplit
