// What the columns of a table are called, and the units of their figures.
#include <fmt/core.h>

#include <algorithm>

#include "core/base/numbers.h"
#include "core/base/wording.h"
#include "core/formats/table.h"
#include "core/formats/table/header.h"
#include "core/formats/table/numerals.h"
#include "core/formats/text.h"

namespace gridsplit {
namespace {

std::string_view withoutBrackets(std::string_view cell) {
    const bool bracketed =
        cell.size() > 1 && (cell[0] == '(' || cell[0] == '[') && (cell.back() == ')' || cell.back() == ']');
    return bracketed ? trimmed(cell.substr(1, cell.size() - 2)) : cell;
}

}  // namespace

// A heading that is merged over both rows comes again in the second.
void InputTable::takeRowOfUnits(TableHeader& header) {
    if (rows_.empty()) {
        return;
    }
    std::vector<std::string> headings = header.cells;
    for (int position = 0; position < rows_[0].cells_; ++position) {
        const std::string_view cell = withoutBrackets(rows_[0].cellAt(position));
        if (cell.empty() || cell == "-" || cell == headings[position]) {
            continue;
        }
        if (!parseUnit(cell)) {
            return;
        }
        headings[position] += fmt::format(" ({})", cell);
    }
    if (headings != header.cells) {
        header.cells = std::move(headings);
        rows_.erase(rows_.begin());
    }
}

void InputTable::nameColumns(const TableHeader& header, const std::vector<InputColumn>& asked) {
    for (int column = 0; column < count(asked); ++column) {
        const int position = header.positions[column];
        columns_.push_back({asked[column].name, position < 0 ? "" : header.cells[position], position});
    }
    std::vector<bool> filled(header.cells.size());
    if (std::ranges::any_of(header.cells, &std::string::empty)) {
        for (const InputRow& row : rows_) {
            // A data frame numbers its rows in a first column without a heading.
            for (int position = 1; position < row.cells_; ++position) {
                filled[position] = filled[position] || !row.cellAt(position).empty();
            }
        }
    }
    for (int position = 0; position < count(header.cells); ++position) {
        const std::string& cell = header.cells[position];
        if (std::ranges::find(header.positions, position) == header.positions.end() &&
            (!cell.empty() || filled[position])) {
            const std::string written = cell.empty() ? fmt::format("column {}", position + 1) : cell;
            columns_.push_back({plainHeading(written), written, position});
        }
    }
}

void InputTable::settleUnits(const std::vector<InputColumn>& asked) {
    std::string_view currency;
    for (int column = 0; column < count(asked); ++column) {
        const std::optional<Dimension>& dimension = asked[column].dimension;
        const auto [name, text] = splitHeading(writtenHeading(column));
        if (!dimension || text.empty()) {
            continue;
        }
        const std::optional<MeasureUnit> unit = parseUnit(text);
        if (!unit || unit->dimension != *dimension) {
            fail(fmt::format("the column {} is in {}, which cannot be converted to {}",
                             inQuotes(writtenHeading(column)), inQuotes(text), unitName(*dimension)));
        }
        // A word of another dimension is no unit: "emergency_min" is not in minutes.
        if (const auto inName = parseUnit(splitHeading(name).unit);
            inName && inName->dimension == *dimension && inName->factor != unit->factor) {
            fail(fmt::format("the column {} gives two different units", inQuotes(writtenHeading(column))));
        }
        if (!unit->currency.empty() && !currency.empty() && unit->currency != currency) {
            fail(fmt::format("the columns are in two currencies, {} and {}", currency, unit->currency));
        }
        currency = unit->currency.empty() ? currency : unit->currency;
        columns_[column].factor = unit->factor;
    }
}

std::vector<int> InputTable::otherColumns() const {
    std::vector<int> columns;
    for (int column = asked_; column < count(columns_); ++column) {
        columns.push_back(column);
    }
    return columns;
}

bool InputTable::holdsNumbers(int column) const {
    return std::ranges::any_of(rows_, [column](const InputRow& row) {
        std::string_view cell = row.text(column);
        cell.remove_prefix(cell.starts_with('$') ? 1 : 0);
        cell.remove_suffix(cell.ends_with('%') ? 1 : 0);
        return parseNumeral(trimmed(cell), '.').has_value();
    });
}

std::optional<std::string> InputTable::ignoredColumnsWarning() const {
    std::vector<std::string> names;
    for (const int column : otherColumns()) {
        names.push_back(inQuotes(heading(column)));
    }
    if (names.empty()) {
        return std::nullopt;
    }
    return fmt::format("{} has {} that Gridsplit does not use: {}.", file_, counted(count(names), "column"),
                       shortList(names));
}

}  // namespace gridsplit
