#include "core/formats/table.h"

#include <fmt/core.h>

#include <algorithm>

#include "core/base/numbers.h"
#include "core/base/wording.h"
#include "core/formats/limits.h"
#include "core/formats/table/header.h"
#include "core/formats/table/numerals.h"
#include "core/formats/table/records.h"
#include "core/formats/text.h"

namespace gridsplit {

InputTable::InputTable(const InputFile& file, const std::vector<InputColumn>& columns)
    : file_(file.name), text_(decodeText(file)), asked_(count(columns)) {
    const TableHeader header = findHeader(file_, text_, columns);
    headerLine_ = header.line;
    positions_ = header.positions;
    for (const InputColumn& column : columns) {
        headings_.push_back(column.name);
    }
    for (int position = 0; position < count(header.cells); ++position) {
        const bool asked =
            std::find(header.positions.begin(), header.positions.end(), position) != header.positions.end();
        if (!asked && !header.cells[position].empty()) {
            headings_.push_back(plainHeading(header.cells[position]));
            positions_.push_back(position);
        }
    }
    readRows(header);
    settleDecimalMarks(header);
}

void InputTable::readRows(const TableHeader& header) {
    RecordSplitter splitter(text_, header.separator, header.bodyOffset, header.line + 1);
    const std::size_t lines = std::min<std::size_t>(std::count(text_.begin(), text_.end(), '\n'), kMaxTableRows);
    rows_.reserve(lines);
    cells_.reserve(std::min(lines * header.cells.size(), text_.size()));
    std::vector<std::string_view> cells;
    while (!splitter.atEnd()) {
        const std::string_view fault = splitter.take(cells);
        InputRow row;
        row.table_ = this;
        row.firstCell_ = cells_.size();
        row.cells_ = count(cells);
        row.line_ = splitter.line();
        if (!fault.empty()) {
            row.fail(std::string(fault));
        }
        // The header comes again where files have been joined.
        if (cells.empty() || std::equal(cells.begin(), cells.end(), header.cells.begin(), header.cells.end())) {
            continue;
        }
        if (cells.size() > header.cells.size()) {
            row.fail(fmt::format(
                "this row has {} cells, but the header has {}; a cell that holds the separator needs quotes",
                cells.size(), header.cells.size()));
        }
        if (count(rows_) == kMaxTableRows) {
            row.fail(fmt::format("the table has more than the limit of {} rows", formatNumber(kMaxTableRows, 0)));
        }
        for (const std::string_view cell : cells) {
            cells_.push_back(
                {static_cast<std::uint32_t>(cell.data() - text_.data()), static_cast<std::uint32_t>(cell.size())});
        }
        rows_.push_back(row);
    }
}

void InputTable::settleDecimalMarks(const TableHeader& header) {
    // In a plain comma-separated file no cell can hold a comma, so there is nothing to weigh.
    const bool plain = header.separator == ',' && text_.find('"') == std::string::npos;
    std::vector<NumeralEvidence> evidence(header.cells.size());
    for (auto row = rows_.begin(); !plain && row != rows_.end(); ++row) {
        for (int position = 0; position < row->cells_; ++position) {
            evidence[position].note(row->cellAt(position));
        }
    }
    NumeralEvidence whole;
    for (const NumeralEvidence& column : evidence) {
        whole.add(column);
    }
    for (const NumeralEvidence& column : evidence) {
        marks_.push_back({settleDecimalMark('.', column, whole, header.separator),
                          settleDecimalMark(',', column, whole, header.separator)});
    }
}

std::vector<int> InputTable::otherColumns() const {
    std::vector<int> columns;
    for (int column = asked_; column < count(headings_); ++column) {
        columns.push_back(column);
    }
    return columns;
}

std::optional<std::string> InputTable::ignoredColumnsWarning() const {
    std::vector<std::string> names(headings_.size() - asked_);
    std::transform(headings_.begin() + asked_, headings_.end(), names.begin(), inQuotes);
    if (names.empty()) {
        return std::nullopt;
    }
    return fmt::format("{} has {} that Gridsplit does not use: {}.", file_, counted(count(names), "column"),
                       shortList(names));
}

void InputTable::fail(const std::string& cause) const {
    throw InputError(file_, headerLine_, cause);
}

std::string_view InputRow::cellAt(int position) const {
    if (position < 0 || position >= cells_) {
        return {};
    }
    const InputTable::Span span = table_->cells_[firstCell_ + position];
    return {table_->text_.data() + span.start, span.size};
}

std::string_view InputRow::text(int column) const {
    return cellAt(table_->positions_[column]);
}

bool InputRow::has(int column) const {
    // R and databases write a word for an empty cell.
    const std::string_view cell = text(column);
    return !cell.empty() && cell != "NA" && cell != "NULL" && cell != "\\N";
}

int InputRow::choice(int column, std::initializer_list<std::string_view> choices) const {
    const std::string_view cell = text(column);
    const auto* found =
        std::find_if(choices.begin(), choices.end(), [&](auto word) { return equalIgnoringCase(word, cell); });
    if (found == choices.end()) {
        fail(fmt::format("{} is {}, but must be one of: {}", table_->heading(column),
                         cell.empty() ? "empty" : inQuotes(cell), shortList({choices.begin(), choices.end()})));
    }
    return static_cast<int>(found - choices.begin());
}

double InputRow::numberIn(std::string_view cell, int column) const {
    const std::string& heading = table_->heading(column);
    if (cell.empty()) {
        fail(table_->has(column) ? fmt::format("{} is empty, but needs a number", heading)
                                 : fmt::format("this row needs a column {}", inQuotes(heading)));
    }
    char decimalMark = '.';
    if (const char mark = doubtfulMark(cell); mark != 0) {
        const InputTable::DecimalMarks& marks = table_->marks_[table_->positions_[column]];
        decimalMark = mark == '.' ? marks.forPoint : marks.forComma;
        if (decimalMark == 0) {
            fail(
                fmt::format("{} is {}, in which the {} may mark decimals or thousands; write it without a thousands "
                            "separator, or with a fourth decimal",
                            heading, inQuotes(cell), mark == '.' ? "point" : "comma"));
        }
    }
    const std::optional<double> value = parseNumeral(cell, decimalMark);
    if (!value) {
        fail(fmt::format("{} is {}, which is not a number", heading, inQuotes(cell)));
    }
    return *value;
}

double InputRow::number(int column) const {
    // A spreadsheet saves a price as it shows it.
    const std::string_view cell = text(column);
    return numberIn(cell.size() > 1 && cell.front() == '$' ? trimmed(cell.substr(1)) : cell, column);
}

double InputRow::share(int column) const {
    const std::string_view cell = text(column);
    return cell.ends_with('%') ? numberIn(trimmed(cell.substr(0, cell.size() - 1)), column) / 100 : number(column);
}

int InputRow::integer(int column) const {
    const std::optional<int> value = wholeNumber(number(column));
    if (!value) {
        fail(fmt::format("{} is {}, but must be a whole number below 2^31", table_->heading(column),
                         inQuotes(text(column))));
    }
    return *value;
}

void InputRow::fail(const std::string& cause) const {
    throw InputError(table_->file_, line_, cause);
}

}  // namespace gridsplit
