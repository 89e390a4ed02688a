#include "core/formats/element_columns.h"

#include <fmt/core.h>

#include <algorithm>

#include "core/formats/csv.h"
#include "core/formats/table/numerals.h"
#include "core/formats/text.h"

namespace gridsplit {
namespace {

using Element = Subject::Kind;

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
    const auto circuitOf = [&](int row) { return addressOf({element, row}, network).circuit; };
    const auto isExact = [&](int row) { return equalIgnoringCase(circuitOf(row), address.circuit); };
    // A data frame writes "1.0" in a column that has gaps.
    const std::optional<double> number =
        std::ranges::any_of(rows, isExact) ? std::nullopt : parseNumeral(address.circuit, '.');
    std::erase_if(rows, [&](int row) {
        return !address.circuit.empty() && !(number ? number == parseNumeral(circuitOf(row), '.') : isExact(row));
    });
    return rows;
}

}  // namespace

Element elementKindAt(const InputRow& row, int kindColumn) {
    return kElements.at(
        row.choice(kindColumn, {kElementNames[0], kElementNames[1], kElementNames[2], kElementNames[3]}));
}

int elementAt(const InputRow& row, int busColumn, Element element, const Network& network,
              const NetworkLookup& lookup) {
    const int toBusColumn = busColumn + 1;
    const int circuitColumn = busColumn + 2;
    const int rowColumn = busColumn + 3;
    if (row.has(rowColumn) && !row.has(busColumn)) {
        return std::max(row.integer(rowColumn), 0) - 1;
    }
    const bool hasTwoEnds = element == Element::Branch || element == Element::DcLine;
    const Address address{lookup.bus(row, busColumn), hasTwoEnds ? lookup.bus(row, toBusColumn) : -1,
                          std::string(row.has(circuitColumn) ? row.text(circuitColumn) : "")};
    std::vector<int> rows = rowsAt(element, address, network, lookup);
    if (rows.empty()) {
        row.fail(element == Element::Branch      ? lookup.whyNoBranch(address.bus, address.toBus, address.circuit)
                 : element == Element::Generator ? lookup.whyNoGenerator(address.bus, address.circuit)
                 : element == Element::DcLine    ? "the case has no such DC line between these buses"
                                                 : "a bus has no circuit");
    }
    if (row.has(rowColumn)) {
        std::erase_if(rows, [&](int index) { return index + 1 != row.integer(rowColumn); });
    }
    if (rows.size() != 1) {
        row.fail(rows.empty() ? fmt::format("row {} of the case is not at these buses", row.integer(rowColumn))
                              : fmt::format("{} elements fit, so a circuit or a row must say which", rows.size()));
    }
    return rows.front();
}

std::array<std::string, 5> cellsOf(const Subject& subject, const Network& network, const NetworkLookup& lookup) {
    const Address address = addressOf(subject, network);
    // Without a row the table also fits a later edition of the case. But an id may be there twice, or read as an empty
    // cell.
    const bool needsRow =
        rowsAt(subject.kind, {address.bus, address.toBus}, network, lookup).size() > 1 &&
        (rowsAt(subject.kind, address, network, lookup).size() > 1 || std::ranges::none_of(address.circuit, isDigit));
    return {std::string(kElementNames.at(std::ranges::find(kElements, subject.kind) - kElements.begin())),
            std::to_string(network.buses[address.bus].number),
            address.toBus < 0 ? "" : std::to_string(network.buses[address.toBus].number), csvText(address.circuit),
            needsRow ? std::to_string(subject.index + 1) : ""};
}

}  // namespace gridsplit
