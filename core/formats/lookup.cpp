#include "core/formats/lookup.h"

#include <fmt/core.h>

#include <algorithm>
#include <mutex>

#include "core/base/wording.h"
#include "core/formats/names.h"
#include "core/formats/table.h"
#include "core/formats/table/numerals.h"
#include "core/formats/text.h"

namespace gridsplit {
namespace {

std::uint64_t pairKey(int bus, int otherBus) {
    return static_cast<std::uint64_t>(std::min(bus, otherBus)) << 32 |
           static_cast<std::uint32_t>(std::max(bus, otherBus));
}

template <class Index>
auto firstWithKey(const Index& index, std::uint64_t key) {
    return std::lower_bound(index.begin(), index.end(), std::pair(key, 0));
}

template <class Index>
std::vector<int> allWithKey(const Index& index, std::uint64_t key) {
    std::vector<int> positions;
    for (auto entry = firstWithKey(index, key); entry != index.end() && entry->first == key; ++entry) {
        positions.push_back(entry->second);
    }
    return positions;
}

/// A spreadsheet turns the id "01" into "1", and a data frame "1" into "1.0".
bool sameNumber(std::string_view one, std::string_view other) {
    const std::optional<double> number = parseNumeral(one, '.');
    return number && number == parseNumeral(other, '.');
}

template <class Index, class Element>
std::optional<int> findById(const Index& index, std::uint64_t key, const std::vector<Element>& elements,
                            std::string Element::*id, std::string_view wanted) {
    const auto first = firstWithKey(index, key);
    for (const auto matches : {equalIgnoringCase, sameNumber}) {
        for (auto entry = first; entry != index.end() && entry->first == key; ++entry) {
            if (wanted.empty() || matches(wanted, elements[entry->second].*id)) {
                return entry->second;
            }
        }
    }
    std::vector<int> named = allWithKey(index, key);
    std::erase_if(named, [&, folded = foldedName(wanted)](int position) {
        return foldedName(elements[position].name) != folded && foldedName(elements[position].fileId) != folded;
    });
    return named.size() == 1 ? std::optional(named[0]) : std::nullopt;
}

/// `numberOf` tells the user's number of a position.
template <class NumberOf>
Found onlyOne(const std::vector<int>& positions, std::string_view what, std::string_view text, NumberOf numberOf) {
    if (positions.size() == 1) {
        return {positions[0]};
    }
    if (positions.empty()) {
        return {std::nullopt,
                fmt::format("the case has no {} {}", what, parseNumber(text) ? std::string(text) : inQuotes(text))};
    }
    std::vector<std::string> numbers(positions.size());
    std::ranges::transform(positions, numbers.begin(),
                           [&](int position) { return std::to_string(numberOf(position)); });
    return {std::nullopt, fmt::format("more than one {} is called {}: {}", what, inQuotes(text), shortList(numbers))};
}

std::optional<int> numberIn(std::string_view text) {
    return wholeNumber(parseNumeral(text, '.').value_or(kUnknown));
}

int rowOf(int position) {
    return position + 1;
}

}  // namespace

int Found::orFail(const InputRow& row) const {
    if (!position) {
        row.fail(whyNot);
    }
    return *position;
}

struct NetworkLookup::LazyNames {
    std::once_flag made;
    std::unique_ptr<NameIndex> index;
};

const NameIndex& NetworkLookup::names() const {
    std::call_once(names_->made, [this] { names_->index = std::make_unique<NameIndex>(network_); });
    return *names_->index;
}

NetworkLookup::NetworkLookup(const Network& network) : network_(network), names_(std::make_shared<LazyNames>()) {
    buses_.reserve(network.buses.size());
    for (int i = 0; i < count(network.buses); ++i) {
        buses_.emplace(network.buses[i].number, i);
    }
    for (const Branch& branch : network.branches) {
        branches_.emplace_back(pairKey(branch.from, branch.to), count(branches_));
    }
    for (const Generator& unit : network.generators) {
        generators_.emplace_back(unit.bus, count(generators_));
    }
    std::sort(branches_.begin(), branches_.end());
    std::sort(generators_.begin(), generators_.end());
}

std::optional<int> NetworkLookup::bus(int number) const {
    const auto found = buses_.find(number);
    return found == buses_.end() ? std::nullopt : std::optional(found->second);
}

std::vector<int> NetworkLookup::branchesBetween(int bus, int otherBus) const {
    return allWithKey(branches_, pairKey(bus, otherBus));
}

std::vector<int> NetworkLookup::generatorsAt(int bus) const {
    return allWithKey(generators_, bus);
}

std::optional<int> NetworkLookup::branch(int bus, int otherBus, std::string_view circuit) const {
    return findById(branches_, pairKey(bus, otherBus), network_.branches, &Branch::circuit, circuit);
}

std::optional<int> NetworkLookup::generator(int bus, std::string_view id) const {
    return findById(generators_, bus, network_.generators, &Generator::id, id);
}

Found NetworkLookup::busCalled(std::string_view text) const {
    const std::optional<int> number = numberIn(text);
    if (const std::optional<int> numbered = number ? bus(*number) : std::nullopt) {
        return {numbered};
    }
    return onlyOne(names().buses(text), "bus", text, [this](int bus) { return network_.buses[bus].number; });
}

Found NetworkLookup::generatorCalled(std::string_view text) const {
    const std::optional<int> row = numberIn(text);
    if (row && *row >= 1 && *row <= count(network_.generators)) {
        return {*row - 1};
    }
    Found found = onlyOne(names().generators(text), "unit", text, rowOf);
    if (row && !found.position) {
        found.whyNot += "; it has " + counted(count(network_.generators), "unit");
    }
    return found;
}

Found NetworkLookup::branchCalled(std::string_view text) const {
    return onlyOne(names().branches(text), "branch", text, rowOf);
}

int NetworkLookup::bus(const InputRow& row, int column) const {
    // Whether "1,234" is a whole number, only the table can tell.
    if (const std::string_view cell = row.text(column); cell.empty() || doubtfulMark(cell) != 0) {
        return busCalled(std::to_string(row.integer(column))).orFail(row);
    }
    return busCalled(row.text(column)).orFail(row);
}

int NetworkLookup::branch(const InputRow& row, int busColumn, int toBusColumn, int circuitColumn) const {
    const int from = bus(row, busColumn);
    const int to = bus(row, toBusColumn);
    const std::string_view circuit = row.has(circuitColumn) ? row.text(circuitColumn) : "";
    const std::optional<int> found = branch(from, to, circuit);
    if (!found) {
        row.fail(whyNoBranch(from, to, circuit));
    }
    return *found;
}

std::string NetworkLookup::whyNoBranch(int bus, int otherBus, std::string_view circuit) const {
    const std::string ends =
        fmt::format("between buses {} and {}", network_.buses[bus].number, network_.buses[otherBus].number);
    std::vector<std::string> circuits;
    for (const int branch : branchesBetween(bus, otherBus)) {
        circuits.push_back(network_.branches[branch].circuit);
    }
    return circuits.empty()
               ? "the case has no branch " + ends
               : fmt::format("the case has no circuit {} {}, only {}", inQuotes(circuit), ends, shortList(circuits));
}

std::string NetworkLookup::whyNoGenerator(int bus, std::string_view id) const {
    const int number = network_.buses[bus].number;
    std::vector<std::string> ids;
    for (const int unit : generatorsAt(bus)) {
        ids.push_back(network_.generators[unit].id);
    }
    return ids.empty()
               ? fmt::format("the case has no unit at bus {}", number)
               : fmt::format("the case has no unit {} at bus {}, only {}", inQuotes(id), number, shortList(ids));
}

}  // namespace gridsplit
