#include "core/formats/ucte/reader.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <map>
#include <unordered_map>

#include "core/formats/text.h"
#include "core/formats/ucte/record.h"

namespace gridsplit {
namespace ucte {
namespace {

using Risk = NetworkBuilder::Risk;

/// By the seventh character of a node's code.
constexpr std::array<double, 10> kLevelsKv = {750, 380, 220, 150, 120, 110, 70, 27, 330, 500};
constexpr std::pair<std::string_view, std::string_view> kFuels[] = {
    {"H", "hydro"}, {"N", "nuclear"}, {"L", "lignite"}, {"C", "coal"}, {"G", "gas"}, {"O", "oil"}, {"W", "wind"}};

class Reader {
public:
    explicit Reader(const std::string& fileName) : builder_(fileName) { builder_.setBaseMva(kPhysicalBaseMva); }

    Network read(std::string_view text) {
        split(text);
        for (const Record& line : blocks_["L"]) {
            readLine(line);
        }
        for (const auto& [block, records] : {std::pair("R", &regulations_), std::pair("TT", &tapTables_)}) {
            for (const Record& record : blocks_[block]) {
                (*records)[record.elementId()].push_back(record);
            }
        }
        for (const Record& transformer : blocks_["T"]) {
            readTransformer(transformer);
        }
        for (std::size_t left = regulations_.size() + tapTables_.size(); left > 0; --left) {
            builder_.omit("regulations that match no transformer", Risk::CouldHideAlarm);
        }
        placeBorderNodes();
        chooseReferenceBuses(builder_);
        return builder_.finish();
    }

private:
    /// Reads the nodes, and keeps the other records until all nodes are known.
    void split(std::string_view text) {
        std::string_view block;
        int area = 1;
        for (int number = 1; !text.empty(); ++number) {
            const std::string_view line = takeLine(text);
            builder_.moveTo(number);
            if (line.starts_with("##Z")) {
                block = "N";
                const std::string_view country = trimmed(line.substr(3));
                area = country == "XX" ? area : countries_.try_emplace(country, count(countries_) + 1).first->second;
            } else if (line.starts_with("##")) {
                block = line.substr(2, line.starts_with("##TT") ? 2 : 1);
                if (block.empty() || std::string_view("C N L T R E TT").find(block) == std::string_view::npos) {
                    builder_.warn(fmt::format("The block {} in line {} is not known, and is passed over.",
                                              inQuotes(line), number));
                }
                blocks_.try_emplace(block);
            } else if (!trimmed(line).empty()) {
                if (block.empty() && blocks_.empty()) {
                    builder_.fail("this is not a UCTE-DEF file, which starts with ##C");
                }
                const Record record(line, number, builder_);
                block == "N" ? readNode(record, area) : blocks_[block].push_back(record);
            }
        }
        if (count(nodes_) > 1 && blocks_["L"].empty() && blocks_["T"].empty()) {
            builder_.fail("the file has no lines (##L) and no transformers (##T); it may be cut short");
        }
    }

    void readNode(const Record& in, int area) {
        const std::string_view code = in.text(1, 8);
        const std::string_view level = in.text(7, 7);
        if (level.empty() || !isDigit(level[0])) {
            builder_.fail(fmt::format("the node code {} needs a voltage level from 0 to 9 as its seventh character",
                                      inQuotes(code)));
        }
        if (!nodes_.try_emplace(code, count(nodes_)).second) {
            builder_.fail(fmt::format("node {} is defined twice", inQuotes(code)));
        }
        const double baseKv = kLevelsKv[level[0] - '0'];
        const double kv = in.number(27, 32, "the voltage", 0);
        const int type = in.integer(25, 25, "the node type");
        if (type > 3) {
            builder_.fail(fmt::format("the node type must be from 0 to 3, but is {}", type));
        }
        if (type >= 2 && kv <= 0) {
            builder_.omit("voltage controls with no target", Risk::None,
                          "Nodes of type 2 or 3 with no voltage keep their Mvar");
        }
        const bool regulates = type >= 2 && kv > 0;
        const int bus = builder_.add(Bus{.number = count(nodes_),
                                         .name = std::string(in.has(10, 21) ? in.text(10, 21) : code),
                                         .type = !regulates  ? BusType::Load
                                                 : type == 2 ? BusType::Voltage
                                                             : BusType::Reference,
                                         .area = area,
                                         .vm = kv > 0 ? kv / baseKv : 1,
                                         .baseKv = baseKv,
                                         .fileId = onOneLine(code)});
        Load load{.bus = bus,
                  .id = "1",
                  .mw = in.number(34, 40, "the active load", 0),
                  .mvar = in.number(42, 48, "the reactive load", 0)};
        const Generator unit = readUnit(in, bus);
        if (code.starts_with('X') && !regulates) {
            // What crosses the border there is no plant to dispatch.
            load.mw -= unit.pMw;
            load.mvar -= unit.qMvar;
        } else if (regulates || unit.pMw != 0 || unit.qMvar != 0 ||
                   (!unit.hasDefaultLimits && unit.pMin != unit.pMax)) {
            builder_.addPowerFlowUnit(unit);
        }
        if (load.mw != 0 || load.mvar != 0) {
            builder_.add(std::move(load));
        }
    }

    /// Generation counts negative, and programs differ on which limit they call the minimum.
    Generator readUnit(const Record& in, int bus) {
        const auto output = [&](int column, std::string_view what, double ifBlank) {
            return 0 - in.number(column, column + 6, what, -ifBlank);
        };
        const Bus& at = builder_.network().buses[bus];
        Generator unit{.bus = bus,
                       .name = at.name,
                       .pMw = output(50, "the active generation", 0),
                       .qMvar = output(58, "the reactive generation", 0),
                       .vmSet = at.vm,
                       .fileId = at.fileId};
        std::tie(unit.pMin, unit.pMax) =
            std::minmax({output(66, "the least generation", -9999), output(74, "the most generation", 9999)});
        std::tie(unit.qMin, unit.qMax) =
            std::minmax({output(82, "the least Mvar", -9999), output(90, "the most Mvar", 9999)});
        unit.hasDefaultLimits = isStandInLimit(unit.pMin) || isStandInLimit(unit.pMax);
        for (const auto& [letter, fuel] : kFuels) {
            unit.fuel = in.text(128, 128) == letter ? fuel : unit.fuel;
        }
        return unit;
    }

    int nodeAt(const Record& in, int column) const {
        const auto found = nodes_.find(in.text(column, column + 7));
        if (found == nodes_.end()) {
            builder_.fail(fmt::format("the case has no node {}", inQuotes(in.text(column, column + 7))));
        }
        return found->second;
    }

    double baseKvAt(const Record& in, int column) { return builder_.network().buses[nodeAt(in, column)].baseKv; }

    /// Statuses 0 to 2 are a real element, an equivalent and a coupler in service; 8, 9 and 7 are the same when out.
    int statusOf(const Record& in) const {
        const double status = in.number(21, 21, "the status");
        if (status > 2 && status < 7) {
            builder_.fail(fmt::format("the status must be 0, 1, 2, 7, 8 or 9, but is {}", status));
        }
        return static_cast<int>(status);
    }

    /// The current limit, at the first node, and the name follow one another.
    void describe(const Record& in, int limitColumn, Branch& branch) {
        branch.from = nodeAt(in, 1);
        branch.to = nodeAt(in, 10);
        branch.circuit = in.text(19, 19);
        branch.fileId = onOneLine(in.elementId());
        branch.name = in.text(limitColumn + 7, limitColumn + 18);
        branch.inService = statusOf(in) <= 2 && branch.from != branch.to;
        const double amperes = in.number(limitColumn, limitColumn + 5, "the current limit", 0);
        branch.rateA = amperes > 0 && amperes < 99'999 ? mvaOfCurrent(amperes, baseKvAt(in, 1)) : 0;
        branch.ratedByCurrent = true;
    }

    void readLine(const Record& in) {
        in.moveHere();
        std::complex<double> ohms;
        std::complex<double> siemens;
        if (statusOf(in) != 2 && statusOf(in) != 7) {
            ohms = {in.number(23, 28, "the resistance", 0), in.number(30, 35, "the reactance")};
            siemens = {0, in.number(37, 44, "the susceptance", 0) / 1e6};
        }
        Branch branch = lineInOhms(baseKvAt(in, 1), baseKvAt(in, 10), ohms, siemens);
        if (branch.tap != 0) {
            builder_.note("Lines that join two voltage levels are read as conductors, with the same kV at both ends");
        }
        describe(in, 46, branch);
        builder_.add(std::move(branch));
    }

    /// Its figures are at the first winding's rated voltage. Half of the magnetising admittance goes to each side.
    void readTransformer(const Record& in) {
        in.moveHere();
        const double firstKv = in.number(23, 27, "the first rated voltage");
        const double secondKv = in.number(29, 33, "the second rated voltage");
        if (firstKv <= 0 || secondKv <= 0) {
            builder_.fail("a rated voltage must be above 0");
        }
        const std::complex<double> half(in.number(64, 69, "the conductance", 0) / 2e6,
                                        in.number(55, 62, "the susceptance", 0) / 2e6);
        const std::complex<double> ohms(in.number(41, 46, "the resistance", 0), in.number(48, 53, "the reactance"));
        Branch branch =
            transformerInOhms({baseKvAt(in, 1), firstKv, ohms, half},
                              {baseKvAt(in, 10), secondKv, 0, half * firstKv * firstKv / (secondKv * secondKv)});
        describe(in, 71, branch);
        std::vector<TapChanger> changers;
        if (const auto regulation = regulations_.extract(in.elementId())) {
            const auto table = tapTables_.extract(in.elementId());
            changers = readRegulation(regulation.mapped()[0], table ? table.mapped() : std::vector<Record>(), in,
                                      branch, builder_);
        }
        for (TapChanger& changer : changers) {
            applyTap(changer, Side::To, branch);
            builder_.add(std::move(changer));
        }
        in.moveHere();
        builder_.add(std::move(branch));
    }

    /// An X-node lies in no country, so it joins the area of a neighbour.
    void placeBorderNodes() {
        Network& network = builder_.network();
        for (const Branch& branch : network.branches) {
            Bus& from = network.buses[branch.from];
            Bus& to = network.buses[branch.to];
            if (from.fileId.starts_with('X') != to.fileId.starts_with('X')) {
                from.area = to.area = from.fileId.starts_with('X') ? to.area : from.area;
            }
        }
    }

    NetworkBuilder builder_;
    std::map<std::string_view, std::vector<Record>> blocks_;
    std::map<std::string_view, int> countries_;
    std::unordered_map<std::string_view, int> nodes_;
    std::map<std::string, std::vector<Record>> regulations_;
    std::map<std::string, std::vector<Record>> tapTables_;
};

}  // namespace
}  // namespace ucte

Network readUcte(const std::string& fileName, std::string_view text) {
    return ucte::Reader(fileName).read(text);
}

}  // namespace gridsplit
