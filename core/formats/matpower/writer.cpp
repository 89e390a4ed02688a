#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "core/formats/case.h"
#include "core/formats/csv.h"
#include "core/formats/ids.h"
#include "core/formats/text.h"

namespace gridsplit {
namespace {

using Cells = std::vector<double>;

double whole(int number) {
    return number;
}

std::string numberText(double number) {
    return std::isnan(number) ? "NaN" : std::isinf(number) ? (number > 0 ? "Inf" : "-Inf") : csvNumber(number);
}

std::string stringLiteral(std::string_view text) {
    std::string literal = "'";
    for (const char c : onOneLine(text)) {
        literal.append(c == '\'' ? 2 : 1, c);
    }
    return literal + "'";
}

std::string functionName(std::string name) {
    std::replace_if(
        name.begin(), name.end(), [](char c) { return !isLetter(c) && !isDigit(c); }, '_');
    return (name.empty() || !isLetter(name[0]) ? "case" + name : name).substr(0, 63);
}

template <class Element, class CellsOf>
void writeTable(std::string& text, std::string_view field, std::string_view heading,
                const std::vector<Element>& elements, const CellsOf& cellsOf) {
    text += fmt::format("\n% {}\nmpc.{} = [\n", heading, field);
    for (const Element& element : elements) {
        for (const double cell : cellsOf(element)) {
            text.append("\t").append(numberText(cell));
        }
        text += ";\n";
    }
    text += "];\n";
}

Cells costCells(const Cost& cost) {
    const bool piecewise = !cost.points.empty();
    Cells cells = {piecewise ? 1.0 : 2.0, cost.startUp, cost.shutDown,
                   whole(piecewise ? count(cost.points) : count(cost.polynomial))};
    for (const Cost::Point& point : cost.points) {
        cells.insert(cells.end(), {point.mw, point.perHour});
    }
    if (!piecewise) {
        cells.insert(cells.end(), cost.polynomial.rbegin(), cost.polynomial.rend());
    }
    return cells;
}

template <class Element>
void writeCosts(std::string& text, std::string_view field, const std::vector<Element>& elements) {
    std::size_t width = 0;
    for (const Element& element : elements) {
        width = std::max(width, costCells(element.cost).size());
    }
    writeTable(text, field, "1 startup shutdown n x1 y1 ... xn yn, or 2 startup shutdown n c(n-1) ... c0", elements,
               [&](const Element& element) {
                   Cells cells = costCells(element.cost);
                   cells.resize(width);
                   return cells;
               });
}

/// Left out where every label is empty, or is the one that the reader would give.
template <class Element>
void writeLabels(std::string& text, std::string_view field, const std::vector<Element>& elements,
                 std::string Element::*label, const std::vector<Element>& defaults = {}) {
    bool needed = false;
    for (std::size_t i = 0; i < elements.size(); ++i) {
        needed =
            needed || (!(elements[i].*label).empty() && (defaults.empty() || elements[i].*label != defaults[i].*label));
    }
    if (needed) {
        text += fmt::format("\nmpc.{} = {{\n", field);
        for (const Element& element : elements) {
            text += "\t" + stringLiteral(element.*label) + ";\n";
        }
        text += "};\n";
    }
}

/// The network's connections alone, with the ids that the reader gives where a file has none.
Network withDefaultIds(const Network& network) {
    Network bare;
    for (const Generator& unit : network.generators) {
        bare.generators.push_back({.bus = unit.bus});
    }
    for (const Branch& branch : network.branches) {
        bare.branches.push_back({.from = branch.from, .to = branch.to});
    }
    completeIds(bare);
    return bare;
}

/// The buses, with the admittance to ground of each live branch's end added to their shunts.
std::vector<Bus> busesWithEndShunts(const Network& network) {
    std::vector<Bus> buses = network.buses;
    const auto add = [&](int bus, double conductance, double susceptance) {
        if (conductance != 0 || susceptance != 0) {
            buses[bus].shuntMw += conductance * network.baseMva;
            buses[bus].shuntMvar += susceptance * network.baseMva;
        }
    };
    for (const Branch& branch : network.branches) {
        if (network.isLive(branch)) {
            add(branch.from, branch.fromConductance, branch.fromSusceptance);
            add(branch.to, branch.toConductance, branch.toSusceptance);
        }
    }
    return buses;
}

void writeTables(std::string& text, const Network& network) {
    const auto number = [&](int bus) { return whole(network.buses[bus].number); };
    // clang-format off
    writeTable(text, "bus", "bus type Pd Qd Gs Bs area Vm Va baseKV zone Vmax Vmin", busesWithEndShunts(network), [](const Bus& bus) {
        return Cells{whole(bus.number), whole(static_cast<int>(bus.type)), bus.loadMw, bus.loadMvar, bus.shuntMw,
                     bus.shuntMvar, whole(bus.area), bus.vm, bus.vaDeg, bus.baseKv, whole(bus.zone), bus.vmMax,
                     bus.vmMin};
    });
    writeTable(text, "gen", "bus Pg Qg Qmax Qmin Vg mBase status Pmax Pmin Pc1 Pc2 Qc1min Qc1max Qc2min Qc2max "
               "ramp_agc ramp_10 ramp_30 ramp_q apf", network.generators, [&](const Generator& unit) {
        return Cells{number(unit.bus), unit.pMw, unit.qMvar, unit.qMax, unit.qMin, unit.vmSet, unit.baseMva,
                     whole(unit.inService), unit.pMax, unit.pMin, 0, 0, 0, 0, 0, 0, 0, unit.ramp10, unit.ramp30, 0, 0};
    });
    writeTable(text, "branch", "from to r x b rateA rateB rateC ratio angle status angmin angmax", network.branches,
               [&](const Branch& branch) {
        return Cells{number(branch.from), number(branch.to), branch.r, branch.x, branch.charging, branch.rateA,
                     branch.rateB, branch.rateC, branch.tap, branch.shiftDeg, whole(branch.inService),
                     branch.angleMinDeg, branch.angleMaxDeg};
    });
    if (!network.dcLines.empty()) {
        writeTable(text, "dcline", "from to status Pf Pt Qf Qt Vf Vt Pmin Pmax QminF QmaxF QminT QmaxT loss0 loss1",
                   network.dcLines, [&](const DcLine& line) {
            return Cells{number(line.from), number(line.to), whole(line.inService), line.pMw,
                         line.deliveredMw(line.pMw), line.qFromMvar, line.qToMvar, line.vmFrom, line.vmTo, line.pMin,
                         line.pMax, line.qFromMin, line.qFromMax, line.qToMin, line.qToMax, line.lossMw,
                         line.lossShare};
        });
    }
    // clang-format on
}

}  // namespace

std::string writeMatpower(const Network& network) {
    std::string text = fmt::format("function mpc = {}\nmpc.version = '2';\nmpc.baseMVA = {};\n",
                                   functionName(network.name), numberText(network.baseMva));
    writeTables(text, network);
    if (network.hasCosts) {
        writeCosts(text, "gencost", network.generators);
    }
    if (std::any_of(network.dcLines.begin(), network.dcLines.end(),
                    [](const DcLine& line) { return costCells(line.cost) != costCells({}); })) {
        writeCosts(text, "dclinecost", network.dcLines);
    }
    text += fmt::format("\nmpc.name = {};\n", stringLiteral(network.name));
    const Network defaults = withDefaultIds(network);
    writeLabels(text, "bus_name", network.buses, &Bus::name);
    writeLabels(text, "gen_name", network.generators, &Generator::name);
    writeLabels(text, "genfuel", network.generators, &Generator::fuel);
    writeLabels(text, "gen_id", network.generators, &Generator::id, defaults.generators);
    writeLabels(text, "branch_name", network.branches, &Branch::name);
    writeLabels(text, "branch_circuit", network.branches, &Branch::circuit, defaults.branches);
    writeLabels(text, "dcline_name", network.dcLines, &DcLine::name);
    return text;
}

}  // namespace gridsplit
