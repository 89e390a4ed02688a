#include "core/formats/matpower/reader.h"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <set>

#include "core/base/wording.h"
#include "core/formats/network_builder.h"
#include "core/formats/text.h"

namespace gridsplit {
namespace {

using matlab::Value;

/// Results of an earlier solution, and labels, whose loss changes no study.
constexpr std::string_view kHarmlessFields[] = {"areas", "gentype", "order", "et",  "success", "iterations",
                                                "f",     "x",       "mu",    "om",  "raw",     "var",
                                                "lin",   "nle",     "nli",   "qdc", "internal"};

/// Further costs, candidates for building and places, none of which is a limit or a piece of the present grid.
constexpr std::string_view kFieldsWithoutLimits[] = {"N", "H", "Cw", "fparm", "z0", "softlims", "ne_branch", "bus_geo"};

/// "mpc." for a struct, and nothing for loose tables.
std::string prefixOf(const matlab::Workspace& workspace) {
    if (!workspace.outputs.empty()) {
        return workspace.outputs.size() == 1 ? workspace.outputs[0] + "." : "";
    }
    if (workspace.variables.contains("mpc.bus")) {
        return "mpc.";
    }
    for (const auto& [name, value] : workspace.variables) {
        if (name == "bus" || (name.ends_with(".bus") && name.find('.') == name.size() - 4)) {
            return name.substr(0, name.size() - 3);
        }
    }
    return "mpc.";
}

/// `convert` writes a three-winding transformer as three branches to a bus that is named as its star point.
void findThreeWindingTransformers(Network& network) {
    std::map<int, std::vector<int>> branchesAt;
    for (int row = 0; row < count(network.branches); ++row) {
        for (const int bus : {network.branches[row].from, network.branches[row].to}) {
            if (network.buses[bus].name.ends_with(kStarPointSuffix)) {
                branchesAt[bus].push_back(row);
            }
        }
    }
    for (const auto& [star, rows] : branchesAt) {
        const auto endsThere = [&, star = star](int row) { return network.branches[row].from != star; };
        if (rows.size() == 3 && std::all_of(rows.begin(), rows.end(), endsThere)) {
            const std::string& name = network.buses[star].name;
            network.threeWindingTransformers.push_back({.name = name.substr(0, name.size() - kStarPointSuffix.size()),
                                                        .windings = {rows[0], rows[1], rows[2]},
                                                        .starBus = star});
        }
    }
}

class CaseReader {
public:
    CaseReader(const std::string& fileName, const matlab::Workspace& workspace)
        : variables_(workspace.variables),
          prefix_(prefixOf(workspace)),
          namesItsCase_(!workspace.outputs.empty()),
          builder_(fileName) {}

    Network read() {
        if (find("bus") == nullptr) {
            builder_.fail(variables_.contains("chgtab")
                              ? "this is a change table, which lists contingencies, not a case"
                              : fmt::format("this is not a case: it sets no {}bus", prefix_));
        }
        const Value& base = table("baseMVA", 1, Need::Required);
        if (base.size() != 1) {
            builder_.fail(prefix_ + "baseMVA must be one number");
        }
        builder_.setBaseMva(base.numbers[0]);
        const Value& buses = table("bus", 13, Need::Required);
        const Value& units = table("gen", 10, Need::Required);
        const Value& branches = table("branch", 11, Need::Required);
        version1_ = isVersion1(units, branches);
        readBuses(buses);
        readUnits(units);
        readBranches(branches);
        readDcLines(table("dcline", 17, Need::Optional));
        Network& network = builder_.network();
        network.hasCosts = readCosts("gencost", network.generators);
        readCosts("dclinecost", network.dcLines);
        if (const Value* name = find("name"); name != nullptr && name->texts.size() == 1) {
            network.name = name->texts[0];
        }
        findThreeWindingTransformers(network);
        warnOfUnusedFields();
        warnOfOtherCases();
        return builder_.finish();
    }

private:
    enum class Need { Optional, Required };

    const Value* find(std::string_view field) {
        used_.emplace(field);
        const auto found = variables_.find(prefix_ + std::string(field));
        return found == variables_.end() ? nullptr : &found->second;
    }

    /// A table of numbers; one of no rows where it is absent.
    const Value& table(std::string_view field, int leastColumns, Need need) {
        static const Value none;
        const Value* value = find(field);
        builder_.moveTo(value != nullptr ? value->line : 0);
        if (value == nullptr && need == Need::Required) {
            builder_.fail(fmt::format("the case has no {}{}; the file may be cut short", prefix_, field));
        }
        if (value == nullptr || value->size() == 0) {
            return none;
        }
        if (value->isText) {
            builder_.fail(fmt::format("{}{} must hold real numbers", prefix_, field));
        }
        if (value->columns < leastColumns) {
            builder_.fail(fmt::format("{}{} has {}, but needs {}", prefix_, field, counted(value->columns, "column"),
                                      leastColumns));
        }
        return *value;
    }

    /// One text for each of `rows` elements, from a column of a cell array; empty texts where it is absent.
    std::vector<std::string> labels(std::string_view field, int rows, int column = 0) {
        std::vector<std::string> result(rows);
        const Value* value = find(field);
        if (value == nullptr || value->size() == 0) {
            return result;
        }
        const int width = value->rows == rows ? value->columns : 1;
        if (!value->isText || (value->rows != rows && (value->rows != 1 || value->columns != rows))) {
            if (column == 0) {
                builder_.warn(
                    fmt::format("{}{} is left out: it is not a list of {}.", prefix_, field, counted(rows, "text")));
            }
            return result;
        }
        for (int row = 0; row < rows && column < width; ++row) {
            result[row] = value->texts[static_cast<std::size_t>(row) * width + column];
        }
        return result;
    }

    /// In version 1, the columns that version 2 added hold results instead.
    bool isVersion1(const Value& units, const Value& branches) {
        const Value* version = find("version");
        if (version == nullptr || version->size() != 1) {
            return units.columns < 21 && branches.columns != 13;
        }
        const std::string text = version->isText ? version->texts[0] : fmt::format("{}", version->numbers[0]);
        if (text != "1" && text != "2") {
            builder_.moveTo(version->line);
            builder_.fail(fmt::format("the case format is version {}, but only 1 and 2 are known", inQuotes(text)));
        }
        return text == "1";
    }

    /// Moves to a row, and gives its cells by MATPOWER's column numbers, which count from 1.
    auto cellsOf(const Value& value, std::string_view field, int row) {
        builder_.moveTo(value.lineOf(row), field, row + 1);
        return [&value, row](int column) { return value.at(row, column - 1); };
    }

    bool isOn(double status) const { return builder_.finite(status, "the status") > 0; }

    void readBuses(const Value& buses) {
        std::vector<std::string> names = labels("bus_name", buses.rows);
        builder_.network().buses.reserve(buses.rows);
        for (int row = 0; row < buses.rows; ++row) {
            const auto cell = cellsOf(buses, "bus", row);
            builder_.add(Bus{.number = builder_.whole(cell(1), "the bus number"),
                             .name = std::move(names[row]),
                             .type = static_cast<BusType>(builder_.whole(cell(2), "the bus type")),
                             .loadMw = cell(3),
                             .loadMvar = cell(4),
                             .shuntMw = cell(5),
                             .shuntMvar = cell(6),
                             .area = builder_.whole(cell(7), "the area"),
                             .zone = builder_.whole(cell(11), "the zone"),
                             .vm = cell(8),
                             .vaDeg = cell(9),
                             .baseKv = cell(10),
                             .vmMax = cell(12),
                             .vmMin = cell(13)});
        }
    }

    void readUnits(const Value& units) {
        std::vector<std::string> ids = labels("gen_id", units.rows);
        std::vector<std::string> names = labels("gen_name", units.rows);
        // RTS-GMLC gives name, type and fuel in one table.
        std::vector<std::string> fuels =
            find("genfuel") != nullptr ? labels("genfuel", units.rows) : labels("gen_name", units.rows, 2);
        builder_.network().generators.reserve(units.rows);
        for (int row = 0; row < units.rows; ++row) {
            const auto cell = cellsOf(units, "gen", row);
            const auto ramp = [&](int column) { return version1_ || column > units.columns ? 0 : cell(column); };
            if (!version1_ && units.columns >= 16 && std::abs(cell(12) - cell(11)) > 0 && isOn(cell(8))) {
                builder_.omit("capability curves of units", NetworkBuilder::Risk::CouldHideAlarm);
            }
            // MATPOWER has no default limits, but a case that was once a RAW file keeps that format's.
            const bool hasDefaultLimits = cell(9) >= 9999 && cell(9) <= 10'000 && cell(10) == -cell(9);
            builder_.add(Generator{.bus = builder_.busNumbered(cell(1)),
                                   .id = std::move(ids[row]),
                                   .name = std::move(names[row]),
                                   .fuel = std::move(fuels[row]),
                                   .inService = isOn(cell(8)),
                                   .pMw = cell(2),
                                   .qMvar = cell(3),
                                   .pMin = cell(10),
                                   .pMax = cell(9),
                                   .qMin = cell(5),
                                   .qMax = cell(4),
                                   .vmSet = cell(6),
                                   .baseMva = cell(7),
                                   .ramp10 = ramp(18),
                                   .ramp30 = ramp(19),
                                   .hasDefaultLimits = hasDefaultLimits});
        }
    }

    void readBranches(const Value& branches) {
        std::vector<std::string> circuits = labels("branch_circuit", branches.rows);
        std::vector<std::string> names = labels("branch_name", branches.rows);
        const bool hasAngles = !version1_ && branches.columns >= 13;
        builder_.network().branches.reserve(branches.rows);
        for (int row = 0; row < branches.rows; ++row) {
            const auto cell = cellsOf(branches, "branch", row);
            builder_.add(Branch{.from = builder_.busNumbered(cell(1)),
                                .to = builder_.busNumbered(cell(2)),
                                .circuit = std::move(circuits[row]),
                                .name = std::move(names[row]),
                                .inService = isOn(cell(11)),
                                .r = cell(3),
                                .x = cell(4),
                                .charging = cell(5),
                                .tap = cell(9),
                                .shiftDeg = cell(10),
                                .rateA = cell(6),
                                .rateB = cell(7),
                                .rateC = cell(8),
                                .angleMinDeg = hasAngles ? cell(12) : -360,
                                .angleMaxDeg = hasAngles ? cell(13) : 360});
        }
    }

    void readDcLines(const Value& lines) {
        std::vector<std::string> names = labels("dcline_name", lines.rows);
        for (int row = 0; row < lines.rows; ++row) {
            const auto cell = cellsOf(lines, "dcline", row);
            builder_.add(DcLine{.from = builder_.busNumbered(cell(1)),
                                .to = builder_.busNumbered(cell(2)),
                                .name = std::move(names[row]),
                                .inService = isOn(cell(3)),
                                .pMw = cell(4),
                                .pMin = cell(10),
                                .pMax = cell(11),
                                .lossMw = cell(16),
                                .lossShare = cell(17),
                                .qFromMvar = cell(6),
                                .qToMvar = cell(7),
                                .vmFrom = cell(8),
                                .vmTo = cell(9),
                                .qFromMin = cell(12),
                                .qFromMax = cell(13),
                                .qToMin = cell(14),
                                .qToMax = cell(15)});
        }
    }

    Cost readCost(const Value& costs, std::string_view field, int row) {
        const auto rawCell = cellsOf(costs, field, row);
        const auto cell = [&](int column) { return builder_.finite(rawCell(column), "a figure of the cost"); };
        const bool piecewise = cell(1) == 1;
        if (!piecewise && cell(1) != 2) {
            builder_.fail(fmt::format("the cost model must be 1 (piecewise) or 2 (polynomial), but is {}", cell(1)));
        }
        const int terms = builder_.whole(cell(4), "the number of cost terms");
        if (terms < 0 || terms > (costs.columns - 4) / (piecewise ? 2 : 1)) {
            builder_.fail(fmt::format("the cost should have {}, which its {} columns cannot hold",
                                      counted(terms, piecewise ? "point" : "coefficient"), costs.columns));
        }
        Cost cost{.startUp = cell(2), .shutDown = cell(3)};
        for (int i = 0; i < terms; ++i) {
            if (piecewise) {
                cost.points.push_back({cell(5 + 2 * i), cell(6 + 2 * i)});
            } else {
                cost.polynomial.push_back(cell(4 + terms - i));
            }
        }
        return cost;
    }

    template <class Element>
    bool readCosts(std::string_view field, std::vector<Element>& elements) {
        const Value& costs = table(field, 4, Need::Optional);
        if (costs.rows == 0) {
            return false;
        }
        if (costs.rows == 2 * count(elements)) {
            builder_.warn("The case's costs of reactive power are not used.");
        } else if (costs.rows != count(elements)) {
            builder_.fail(
                fmt::format("{}{} has {}, but needs {}", prefix_, field, counted(costs.rows, "row"), elements.size()));
        }
        for (int row = 0; row < count(elements); ++row) {
            elements[row].cost = readCost(costs, field, row);
        }
        return true;
    }

    void warnOfUnusedFields() {
        for (const std::string_view field : kHarmlessFields) {
            used_.emplace(field);
        }
        std::vector<std::string> unused;
        for (const auto& [name, value] : variables_) {
            if (!prefix_.empty() && name.starts_with(prefix_) && value.size() > 0) {
                const std::string whole = name.substr(0, name.find('.', prefix_.size()));
                if (used_.insert(whole.substr(prefix_.size())).second) {
                    unused.push_back(whole);
                    const bool mayLimit =
                        !value.isText && std::ranges::count(kFieldsWithoutLimits, whole.substr(prefix_.size())) == 0;
                    builder_.network().omissions.push_back({"rows of " + whole, value.rows, mayLimit});
                }
            }
        }
        if (!unused.empty()) {
            builder_.warn(fmt::format("These parts of the case are not modelled: {}.", shortList(unused)));
        }
    }

    void warnOfOtherCases() {
        const auto shown = [](const std::string& prefix) {
            return prefix.empty() ? "the loose tables" : inQuotes(prefix.substr(0, prefix.size() - 1));
        };
        std::vector<std::string> others;
        for (const auto& [name, value] : variables_) {
            if (name == "bus" || name.ends_with(".bus")) {
                const std::string prefix = name.substr(0, name.size() - 3);
                const bool isOwn = prefix_.empty() ? prefix.empty() : prefix.starts_with(prefix_);
                if (!isOwn && variables_.contains(prefix + "branch")) {
                    others.push_back(shown(prefix));
                }
            }
        }
        if (!others.empty() && !namesItsCase_) {
            builder_.warn(fmt::format("The file holds several cases. Read: {}. Left out: {}.", shown(prefix_),
                                      shortList(others)));
        }
    }

    const matlab::Variables& variables_;
    std::string prefix_;
    bool namesItsCase_;
    NetworkBuilder builder_;
    std::set<std::string> used_;
    bool version1_ = false;
};

}  // namespace

Network networkFromMatpower(const std::string& fileName, const matlab::Workspace& workspace) {
    return CaseReader(fileName, workspace).read();
}

}  // namespace gridsplit
