#include "core/formats/changes.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "core/base/wording.h"
#include "core/formats/csv.h"
#include "core/formats/element_columns.h"
#include "core/formats/table/ignored.h"
#include "core/formats/text.h"
#include "core/grid/controls.h"
#include "core/grid/labels.h"

namespace gridsplit {
namespace {

using Element = Subject::Kind;

enum {
    kChange,
    kKind,
    kBus,
    kToBus,
    kCircuit,
    kRow,
    kMw,
    kMvar,
    kMva,
    kEmergencyMva,
    kFactor,
    kArea,
    kPrice,
    kC2,
    kVm,
    kPosition,
    kRatio,
    kDegrees,
    kBank,
    kColumns
};
constexpr std::array<std::string_view, kColumns> kHeadings = {
    "change", "kind", "bus",   "to_bus", "circuit", "row",      "mw",    "mvar",    "mva", "emergency_mva",
    "factor", "area", "price", "c2",     "vm",      "position", "ratio", "degrees", "bank"};
constexpr int kNoColumn = -1;

/// The columns of a change's figures.
struct Layout {
    int first = kNoColumn;
    int second = kNoColumn;
};

Layout layoutOf(Change::Kind kind) {
    using enum Change::Kind;
    switch (kind) {
        case TakeOut:
        case PutBack:
            break;
        case Load:
            return {kMw, kMvar};
        case Rating:
            return {kMva, kEmergencyMva};
        case ScaleLoads:
            return {kFactor};
        case ScaleArea:
            return {kFactor, kArea};
        case Output:
        case Transfer:
        case Pin:
        case Derate:
            return {kMw};
        case Cost:
            return {kPrice, kC2};
        case SetPoint:
            return {kVm};
        case Tap:
        case PhaseTap:
            return {kPosition};
        case Ratio:
            return {kRatio};
        case Shift:
            return {kDegrees};
        case Shunt:
            return {kMvar, kBank};
    }
    return {};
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

/// Without a `kind`, a change that takes a unit or a DC line is of the one with as many buses as the row gives.
Element elementKindIn(const InputRow& row, Change::Kind kind) {
    const std::span<const Element> possible = elementsOf(kind);
    if (!row.has(kKind) && possible.size() == 1) {
        return possible.front();
    }
    if (!row.has(kKind) && possible.size() == 2 && row.has(kBus)) {
        return row.has(kToBus) ? Element::DcLine : Element::Generator;
    }
    return elementKindAt(row, kKind);
}

/// A bank goes by its place among those of its bus, from 1, or by its name or id.
int bankIn(const InputRow& row, int bus, const Network& network) {
    if (!row.has(kBank) || parseNumber(row.text(kBank))) {
        return row.integer(kBank, 0);
    }
    const std::vector<int> banks = shuntsAt(network, bus);
    const auto isNamed = [&](int bank) {
        const Shunt& shunt = network.shunts[bank];
        return std::ranges::any_of(std::array{shunt.id, shunt.name, shunt.fileId},
                                   [&](const std::string& name) { return equalIgnoringCase(name, row.text(kBank)); });
    };
    if (std::ranges::count_if(banks, isNamed) != 1) {
        row.fail(fmt::format("bus {} has {} called {}; give the place of one of its {}, from 1", busLabel(network, bus),
                             std::ranges::any_of(banks, isNamed) ? "several banks" : "no bank",
                             inQuotes(row.text(kBank)), counted(count(banks), "bank")));
    }
    return static_cast<int>(std::ranges::find_if(banks, isNamed) - banks.begin()) + 1;
}

Change changeIn(const InputRow& row, const Network& network, const NetworkLookup& lookup) {
    Change change{atRow(row, [&] { return changeNamed(lowerCase(row.text(kChange))); })};
    const Layout layout = layoutOf(change.kind);
    const Element element = elementKindIn(row, change.kind);
    for (int column = element == Element::None ? kBus : kMw; column < kColumns; ++column) {
        if (row.has(column) && column != layout.first && column != layout.second) {
            row.fail(fmt::format("{} takes no {}", changeName(change.kind), kHeadings.at(column)));
        }
    }
    if (element != Element::None) {
        change.subject = {element, elementAt(row, kBus, element, network, lookup)};
    }
    if (layout.first != kNoColumn) {
        change.first = layout.first == kFactor ? row.share(kFactor) : row.number(layout.first);
    }
    if (layout.second == kArea) {
        change.second = row.integer(kArea);
    } else if (layout.second == kBank) {
        change.second = element == Element::Bus && !subjectLabel(change.subject, network).empty()
                            ? bankIn(row, change.subject.index, network)
                            : 0;
    } else if (layout.second != kNoColumn) {
        change.second = row.number(layout.second, usualSecond(change, network));
    }
    return change;
}

using Cells = std::array<std::string, kColumns>;

/// The columns of figures that no row uses are left out.
std::string tableOf(const std::vector<Cells>& rows) {
    std::vector<std::string> lines(rows.size() + 1);
    for (int column = 0; column < kColumns; ++column) {
        if (column < kMw || std::ranges::any_of(rows, [&](const Cells& cells) { return !cells.at(column).empty(); })) {
            (lines[0] += kHeadings.at(column)) += ',';
            for (size_t row = 0; row < rows.size(); ++row) {
                (lines[row + 1] += rows[row].at(column)) += ',';
            }
        }
    }
    std::string text;
    for (std::string& line : lines) {
        line.back() = '\n';
        text += line;
    }
    return text;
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
    for (const int column : {kFactor, kVm, kRatio}) {
        columns[column].dimension = Dimension::Ratio;
    }
    columns[kPrice].dimension = Dimension::Price;
    columns[kPrice].aliases = {"c1"};
    columns[kC2].dimension = Dimension::Curvature;
    columns[kDegrees].dimension = Dimension::Angle;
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
    std::vector<Cells> rows;
    for (const Change& change : changes) {
        Cells& cells = rows.emplace_back(Cells{std::string(changeName(change.kind))});
        if (const Subject& subject = change.subject; subject.kind != Element::None) {
            std::ranges::move(cellsOf(subject, network, lookup), &cells[kKind]);
        }
        const Layout layout = layoutOf(change.kind);
        for (const auto& [column, value] : {std::pair{layout.first, change.first}, {layout.second, change.second}}) {
            if (column != kNoColumn && (column != kBank || value != 0)) {
                cells.at(column) = csvNumber(value);
            }
        }
    }
    return tableOf(rows);
}

}  // namespace gridsplit
