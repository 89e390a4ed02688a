#include "core/formats/table.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "core/base/numbers.h"
#include "core/base/wording.h"
#include "core/formats/archive.h"
#include "core/formats/limits.h"
#include "core/formats/table/header.h"
#include "core/formats/table/numerals.h"
#include "core/formats/table/records.h"
#include "core/formats/table/sheet_choice.h"
#include "core/formats/text.h"
#include "core/formats/xlsx/workbook.h"

namespace gridsplit {

InputTable::InputTable(const InputFile& file, const std::vector<InputColumn>& columns,
                       const std::vector<std::string_view>& sheetWords)
    : file_(file.name), isSheet_(isZip(file.bytes)), asked_(count(columns)) {
    TableHeader header;
    if (isSheet_) {
        ChosenSheet sheet = chooseSheet(file, columns, sheetWords);
        file_ = std::move(sheet.text.name);
        text_ = std::move(sheet.text.bytes);
        header = std::move(sheet.header);
        ignoredSheets_ = std::move(sheet.warning);
    } else {
        text_ = decodeText(file);
        header = findHeader(file_, text_, columns);
    }
    headerLine_ = header.line;
    readRows(header);
    takeRowOfUnits(header);
    nameColumns(header, columns);
    settleUnits(columns);
    settleDecimalMarks(header);
}

void InputTable::readRows(TableHeader& header) {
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
        // In a sheet no cell can slip into the next column, so one beyond the header is a column without a heading.
        if (isSheet_ && cells.size() > header.cells.size()) {
            header.cells.resize(cells.size());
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
    if (isSheet_) {
        // Its numbers have a point, and say nothing of what a comma means in a text that was typed.
        marks_.assign(header.cells.size(), {'.', 0});
        return;
    }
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

void InputRow::failUncalculated(int column) const {
    fail(fmt::format("{} is a formula that was never calculated; open the workbook in a spreadsheet and save it",
                     table_->heading(column)));
}

std::string_view InputRow::text(int column) const {
    const std::string_view cell = cellAt(table_->columns_[column].position);
    if (table_->isSheet_ && cell == kUncalculated && column < table_->asked_) {
        failUncalculated(column);
    }
    return cell;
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
    if (cell == kUncalculated) {
        failUncalculated(column);
    }
    char decimalMark = '.';
    if (const char mark = doubtfulMark(cell); mark != 0) {
        const InputTable::DecimalMarks& marks = table_->marks_[table_->columns_[column].position];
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
    const double value = numberIn(cell.size() > 1 && cell.front() == '$' ? trimmed(cell.substr(1)) : cell, column) *
                         table_->columns_[column].factor;
    if (!std::isfinite(value)) {
        fail(fmt::format("{} is {}, which is too large", table_->heading(column), inQuotes(cell)));
    }
    return value;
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
