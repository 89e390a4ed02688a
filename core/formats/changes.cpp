#include "core/formats/changes.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "core/formats/csv.h"
#include "core/formats/lookup.h"
#include "core/formats/table/ignored.h"
#include "core/formats/text.h"

namespace gridsplit {
namespace {

using Element = Subject::Kind;

enum { kChange, kKind, kBus, kToBus, kCircuit, kRow, kMw, kMvar, kMva, kEmergencyMva, kFactor, kColumns };
constexpr std::array<std::string_view, kColumns> kHeadings = {
    "change", "kind", "bus", "to_bus", "circuit", "row", "mw", "mvar", "mva", "emergency_mva", "factor"};
constexpr int kNoColumn = -1;

/// How a kind of change lies in the table.
struct Layout {
    std::optional<Element> element;  ///< Unset where the row's `kind` must say.
    int first = kNoColumn;
    int second = kNoColumn;
};

Layout layoutOf(Change::Kind kind) {
    switch (kind) {
        case Change::Kind::TakeOut:
        case Change::Kind::PutBack:
            break;
        case Change::Kind::Load:
            return {Element::Bus, kMw, kMvar};
        case Change::Kind::Rating:
            return {Element::Branch, kMva, kEmergencyMva};
        case Change::Kind::ScaleLoads:
            return {Element::None, kFactor};
    }
    return {};
}

constexpr std::array kElements = {Element::Bus, Element::Branch, Element::Generator, Element::DcLine};
constexpr std::array<std::string_view, 4> kElementNames = {"bus", "branch", "generator", "dc_line"};

/// An element as the user's files name it. A DC line's circuit counts those between its buses, from 1.
struct Address {
    int bus = 0;
    int toBus = -1;
    std::string circuit;
};

std::vector<int> dcLinesBetween(int bus, int otherBus, const Network& network) {
    std::vector<int> lines;
    for (int index = 0; index < count(network.dcLines); ++index) {
        if (std::minmax(network.dcLines[index].from, network.dcLines[index].to) == std::minmax(bus, otherBus)) {
            lines.push_back(index);
        }
    }
    return lines;
}

Address addressOf(const Subject& subject, const Network& network) {
    if (subject.kind == Element::Branch) {
        const Branch& branch = network.branches[subject.index];
        return {branch.from, branch.to, branch.circuit};
    }
    if (subject.kind == Element::Generator) {
        return {network.generators[subject.index].bus, -1, network.generators[subject.index].id};
    }
    if (subject.kind == Element::DcLine) {
        const DcLine& line = network.dcLines[subject.index];
        const std::vector<int> lines = dcLinesBetween(line.from, line.to, network);
        return {line.from, line.to, std::to_string(std::ranges::find(lines, subject.index) - lines.begin() + 1)};
    }
    return {subject.index};
}

/// The rows that fit an address. An empty circuit fits any.
std::vector<int> rowsAt(Element element, const Address& address, const Network& network, const NetworkLookup& lookup) {
    std::vector<int> rows = element == Element::Branch      ? lookup.branchesBetween(address.bus, address.toBus)
                            : element == Element::Generator ? lookup.generatorsAt(address.bus)
                            : element == Element::DcLine    ? dcLinesBetween(address.bus, address.toBus, network)
                                                            : std::vector{address.bus};
    std::erase_if(rows, [&](int row) {
        return !address.circuit.empty() &&
               !equalIgnoringCase(addressOf({element, row}, network).circuit, address.circuit);
    });
    return rows;
}

int elementIn(const InputRow& row, Element element, const Network& network, const NetworkLookup& lookup) {
    if (row.has(kRow) && !row.has(kBus)) {
        return std::max(row.integer(kRow), 0) - 1;
    }
    const bool hasTwoEnds = element == Element::Branch || element == Element::DcLine;
    const Address address{lookup.bus(row, kBus), hasTwoEnds ? lookup.bus(row, kToBus) : -1,
                          std::string(row.has(kCircuit) ? row.text(kCircuit) : "")};
    std::vector<int> rows = rowsAt(element, address, network, lookup);
    if (rows.empty()) {
        row.fail(element == Element::Branch      ? lookup.whyNoBranch(address.bus, address.toBus, address.circuit)
                 : element == Element::Generator ? lookup.whyNoGenerator(address.bus, address.circuit)
                 : element == Element::DcLine    ? "the case has no such DC line between these buses"
                                                 : "a bus has no circuit");
    }
    if (row.has(kRow)) {
        std::erase_if(rows, [&](int index) { return index + 1 != row.integer(kRow); });
    }
    if (rows.size() != 1) {
        row.fail(rows.empty() ? fmt::format("row {} of the case is not at these buses", row.integer(kRow))
                              : fmt::format("{} elements fit, so a circuit or a row must say which", rows.size()));
    }
    return rows.front();
}

/// A load with no Mvar keeps its power factor, and a rating with no emergency figure holds in an emergency too.
double usualSecond(const Change& change, const Network& network) {
    const int index = change.subject.index;
    if (change.kind != Change::Kind::Load || index < 0 || index >= count(network.buses)) {
        return 0;
    }
    const Bus& bus = network.buses[index];
    return bus.loadMw != 0 ? bus.loadMvar * change.first / bus.loadMw : bus.loadMvar;
}

/// An InputError of `work` is one of this row.
template <class Work>
auto atRow(const InputRow& row, const Work& work) {
    try {
        return work();
    } catch (const InputError& error) {
        row.fail(error.cause());
    }
}

Change changeIn(const InputRow& row, const Network& network, const NetworkLookup& lookup) {
    Change change{atRow(row, [&] { return changeNamed(lowerCase(row.text(kChange))); })};
    const Layout layout = layoutOf(change.kind);
    const Element element =
        row.has(kKind) || !layout.element
            ? kElements.at(row.choice(kKind, {kElementNames[0], kElementNames[1], kElementNames[2], kElementNames[3]}))
            : *layout.element;
    for (int column = element == Element::None ? kBus : kMw; column < kColumns; ++column) {
        if (row.has(column) && column != layout.first && column != layout.second) {
            row.fail(fmt::format("{} takes no {}", changeName(change.kind), kHeadings.at(column)));
        }
    }
    if (element != Element::None) {
        change.subject = {element, elementIn(row, element, network, lookup)};
    }
    if (layout.first != kNoColumn) {
        change.first = layout.first == kFactor ? row.share(kFactor) : row.number(layout.first);
    }
    if (layout.second != kNoColumn) {
        change.second = row.number(layout.second, usualSecond(change, network));
    }
    return change;
}

std::string joined(const auto& cells) {
    std::string line;
    for (const auto& cell : cells) {
        (line += cell) += ',';
    }
    line.back() = '\n';
    return line;
}

}  // namespace

std::vector<Change> applyChanges(const InputFile& file, Network& network) {
    std::vector<InputColumn> columns(kColumns);
    std::ranges::transform(kHeadings, columns.begin(), [](auto heading) { return InputColumn{std::string(heading)}; });
    columns[kChange].need = InputColumn::Required;
    columns[kBus].aliases = {"from_bus"};
    columns[kCircuit].aliases = {"id"};
    for (const int column : {kMw, kMvar, kMva, kEmergencyMva}) {
        columns[column].dimension = Dimension::Power;
    }
    columns[kFactor].dimension = Dimension::Ratio;
    const InputTable table(file, columns, {"change", "what"});
    const NetworkLookup lookup(network);
    Network changed = network;
    std::vector<Change> changes;
    for (const InputRow& row : table.rows()) {
        changes.push_back(changeIn(row, changed, lookup));
        atRow(row, [&] { applyChange(changes.back(), changed); });
    }
    warnOfIgnored(table, changed.warnings);
    const std::vector<int> others = table.otherColumns();
    if (const auto loads =
            std::ranges::count_if(others, [&](int column) { return looksLikeLoadOrPrice(table, column); })) {
        changed.omissions.push_back(
            {fmt::format("columns of {} that may be loads or ratings", table.name()), static_cast<int>(loads)});
    }
    network = std::move(changed);
    return changes;
}

std::string writeChanges(std::span<const Change> changes, const Network& network) {
    const NetworkLookup lookup(network);
    std::string text = joined(kHeadings);
    for (const Change& change : changes) {
        std::array<std::string, kColumns> cells{std::string(changeName(change.kind))};
        if (const Subject& subject = change.subject; subject.kind != Element::None) {
            const Address address = addressOf(subject, network);
            cells[kKind] = kElementNames.at(std::ranges::find(kElements, subject.kind) - kElements.begin());
            cells[kBus] = std::to_string(network.buses[address.bus].number);
            cells[kToBus] = address.toBus < 0 ? "" : std::to_string(network.buses[address.toBus].number);
            cells[kCircuit] = csvText(address.circuit);
            // Without a row the table also fits a later edition of the case. But an id may be there twice, or read as
            // an empty cell.
            if (rowsAt(subject.kind, {address.bus, address.toBus}, network, lookup).size() > 1 &&
                (rowsAt(subject.kind, address, network, lookup).size() > 1 ||
                 std::ranges::none_of(address.circuit, isDigit))) {
                cells[kRow] = std::to_string(subject.index + 1);
            }
        }
        const Layout layout = layoutOf(change.kind);
        for (const auto& [column, value] : {std::pair{layout.first, change.first}, {layout.second, change.second}}) {
            if (column != kNoColumn) {
                cells.at(column) = csvNumber(value);
            }
        }
        text += joined(cells);
    }
    return text;
}

}  // namespace gridsplit
