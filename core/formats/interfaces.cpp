#include "core/formats/interfaces.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "core/formats/csv.h"
#include "core/formats/element_columns.h"
#include "core/formats/table/ignored.h"
#include "core/formats/text.h"

namespace gridsplit {
namespace {

enum { kName, kBus, kToBus, kCircuit, kRow, kArea, kToArea, kWeight, kMin, kMax, kEmergencyMin, kEmergencyMax };

constexpr std::array<std::string_view, 4> kLimitNames = {"min_mw", "max_mw", "emergency_min_mw", "emergency_max_mw"};

/// An interface while its rows are read. Its limits may stand on any of them.
struct Draft {
    Interface corridor;
    const InputRow* first = nullptr;
    std::array<double, 4> limits{kUnknown, kUnknown, kUnknown, kUnknown};
};

std::vector<Interface::Term> termsIn(const InputRow& row, const Network& network, const NetworkLookup& lookup) {
    if (row.has(kArea)) {
        if (row.has(kBus) || row.has(kRow)) {
            row.fail("a row gives either an area or a branch, and this gives both");
        }
        const std::optional<int> toArea = row.has(kToArea) ? std::optional(row.integer(kToArea)) : std::nullopt;
        std::vector<Interface::Term> ties = tiesOf(network, row.integer(kArea), toArea);
        if (ties.empty()) {
            row.fail(fmt::format("no branch joins area {} to {}", row.integer(kArea),
                                 toArea ? fmt::format("area {}", *toArea) : "another"));
        }
        return ties;
    }
    if (!row.has(kBus) && !row.has(kRow)) {
        if (row.has(kToBus) || row.has(kToArea) || row.has(kCircuit) || row.has(kWeight)) {
            row.fail("the row needs a bus and a to_bus, or an area");
        }
        return {};
    }
    const int branch = elementAt(row, kBus, Subject::Kind::Branch, network, lookup);
    if (branch < 0 || branch >= count(network.branches)) {
        row.fail(fmt::format("the case has no branch in row {}", row.text(kRow)));
    }
    return {{branch, 1, !row.has(kBus) || lookup.bus(row, kBus) == network.branches[branch].from}};
}

void addRow(const InputRow& row, const Network& network, const NetworkLookup& lookup, Draft& draft) {
    const double weight = row.number(kWeight, 1);
    if (weight == 0) {
        row.fail("weight is 0, so the flow would not count");
    }
    for (const Interface::Term& term : termsIn(row, network, lookup)) {
        if (std::ranges::count(draft.corridor.terms, term.branch, &Interface::Term::branch) > 0) {
            row.fail(fmt::format("interface {} has the branch in row {} of the case already",
                                 inQuotes(draft.corridor.name), term.branch + 1));
        }
        draft.corridor.terms.push_back({term.branch, weight, term.atFrom});
    }
    for (int place = 0; place < count(draft.limits); ++place) {
        double& limit = draft.limits.at(place);
        const double given = row.number(kMin + place, limit);
        if (!std::isnan(limit) && given != limit) {
            row.fail(fmt::format("{} is {:g} here, and {:g} on an earlier row of {}", kLimitNames.at(place), given,
                                 limit, inQuotes(draft.corridor.name)));
        }
        limit = given;
    }
}

/// As with ratings, the normal limits hold after a contingency too unless others are given.
Interface finished(Draft draft) {
    Interface& corridor = draft.corridor;
    const auto given = [&](int place, double usual) {
        return std::isnan(draft.limits.at(place)) ? usual : draft.limits.at(place);
    };
    corridor.minMw = given(0, -kInfinity);
    corridor.maxMw = given(1, kInfinity);
    corridor.emergencyMinMw = given(2, corridor.minMw);
    corridor.emergencyMaxMw = given(3, corridor.maxMw);
    const std::string name = "interface " + inQuotes(corridor.name);
    if (corridor.terms.empty()) {
        draft.first->fail(name + " has no branch");
    }
    if (std::ranges::all_of(draft.limits, [](double limit) { return std::isnan(limit); })) {
        draft.first->fail(name + " has no limit; give it a max_mw or a min_mw");
    }
    if (corridor.minMw > corridor.maxMw || corridor.emergencyMinMw > corridor.emergencyMaxMw) {
        draft.first->fail(name + " has a lower limit above its upper one");
    }
    return std::move(corridor);
}

}  // namespace

std::vector<Interface::Term> tiesOf(const Network& network, int area, std::optional<int> toArea) {
    std::vector<Interface::Term> ties;
    for (int index = 0; index < count(network.branches); ++index) {
        const int from = network.buses[network.branches[index].from].area;
        const int to = network.buses[network.branches[index].to].area;
        if ((from == area) != (to == area) && (!toArea || *toArea == (from == area ? to : from))) {
            ties.push_back({index, 1, from == area});
        }
    }
    return ties;
}

std::string writeInterfaces(const Network& network) {
    const NetworkLookup lookup(network);
    std::string text = "name,bus,to_bus,circuit,row,weight,min_mw,max_mw,emergency_min_mw,emergency_max_mw\n";
    const auto limit = [](double mw) { return csvNumber(std::isfinite(mw) ? mw : kUnknown); };
    for (const Interface& corridor : network.interfaces) {
        for (const auto& [branch, weight, atFrom] : corridor.terms) {
            const auto [kind, from, to, circuit, row] = cellsOf({Subject::Kind::Branch, branch}, network, lookup);
            text += fmt::format("{},{},{},{},{},{},{},{},{},{}\n", csvText(corridor.name), atFrom ? from : to,
                                atFrom ? to : from, circuit, row, csvNumber(weight), limit(corridor.minMw),
                                limit(corridor.maxMw), limit(corridor.emergencyMinMw), limit(corridor.emergencyMaxMw));
        }
    }
    return text;
}

void applyInterfaces(const InputFile& file, Network& network) {
    constexpr auto kOptional = InputColumn::Optional;
    std::vector<InputColumn> columns{{"name", InputColumn::Required, {"interface"}},
                                     {"bus", kOptional, {"from_bus"}},
                                     {"to_bus"},
                                     {"circuit", kOptional, {"ckt"}},
                                     {"row"},
                                     {"area", kOptional, {"from_area"}},
                                     {"to_area"},
                                     {"weight"}};
    for (const std::string_view name : kLimitNames) {
        columns.push_back(InputColumn::of(Dimension::Power, std::string(name)));
    }
    columns[kMax].aliases = {"limit_mw", "limit"};
    const InputTable table(file, columns, {"interface"});
    if (table.rows().empty()) {
        table.fail("there are no interfaces below the header");
    }
    const NetworkLookup lookup(network);
    std::vector<Draft> drafts;
    size_t current = 0;
    for (const InputRow& row : table.rows()) {
        // An empty name is that of the row above, as under a merged cell.
        if (row.has(kName)) {
            const auto isIt = [&](const Draft& draft) {
                return equalIgnoringCase(draft.corridor.name, row.text(kName));
            };
            current = std::ranges::find_if(drafts, isIt) - drafts.begin();
        } else if (drafts.empty()) {
            row.fail("name is empty");
        }
        if (current == drafts.size()) {
            drafts.push_back({{std::string(row.text(kName))}, &row});
        }
        addRow(row, network, lookup, drafts[current]);
    }
    std::vector<Interface> interfaces(drafts.size());
    std::ranges::transform(drafts, interfaces.begin(), finished);

    network.interfaces = std::move(interfaces);
    warnOfIgnored(table, network.warnings);
    const auto holdsNumbers = [&](int column) { return table.holdsNumbers(column); };
    if (const auto others = std::ranges::count_if(table.otherColumns(), holdsNumbers); others > 0) {
        network.omissions.push_back(
            {fmt::format("columns of {} that may be limits", table.name()), static_cast<int>(others)});
    }
    const auto crosses = [&](const DcLine& line) {
        return network.isLive(line) && std::ranges::any_of(table.rows(), [&](const InputRow& row) {
                   return row.has(kArea) && (network.buses[line.from].area == row.integer(kArea)) !=
                                                (network.buses[line.to].area == row.integer(kArea));
               });
    };
    if (std::ranges::any_of(network.dcLines, crosses)) {
        network.warnings.push_back(fmt::format(
            "An area's interface in {} counts its AC branches, and not the DC lines that leave it.", table.name()));
    }
}

}  // namespace gridsplit
