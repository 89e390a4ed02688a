#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "core/base/input.h"
#include "core/formats/table/units.h"

namespace gridsplit {

/// A column that a reader looks for. Headings match in any case, with blanks or hyphens for underscores, and with or
/// without a unit.
struct InputColumn {
    enum Need { Optional, Required };
    std::string name;  ///< Lower case.
    Need need = Optional;
    std::vector<std::string> aliases;
    /// Of a column of figures: they are converted from the heading's unit, and any other kind of unit is refused.
    std::optional<Dimension> dimension;
    /// The heading may give any unit, which the reader takes from InputTable::unitText().
    bool anyUnit = false;

    static InputColumn of(Dimension dimension, std::string name, Need need = Optional,
                          std::vector<std::string> aliases = {}) {
        return {std::move(name), need, std::move(aliases), dimension};
    }
    static InputColumn inAnyUnit(std::string name, Need need = Optional, std::vector<std::string> aliases = {}) {
        return {std::move(name), need, std::move(aliases), std::nullopt, true};
    }
};

struct Timestamp {
    /// For taking differences: since 1970 for a date, in UTC where it has an offset; else since the first midnight.
    std::int64_t seconds = 0;
    /// "2024-03-31 02:00", "2024-03-31 03:00+02:00" or "14:30", however the file spelt it.
    std::string label;
};

class InputTable;
struct TableHeader;

/// One row of data. A column that the file lacks reads as empty cells. Every fault is an InputError at this row's line.
class InputRow {
public:
    int line() const { return line_; }
    /// False for an empty cell, and for the NA or NULL that stands for one.
    bool has(int column) const;
    /// Trimmed and unquoted UTF-8, which lives as long as the table.
    std::string_view text(int column) const;
    /// The position in `choices` of the cell's word, in any case.
    int choice(int column, std::initializer_list<std::string_view> choices) const;
    /// Finite, and in the unit of the column's dimension if it has one. An empty cell is a fault.
    double number(int column) const;
    double number(int column, double ifEmpty) const { return has(column) ? number(column) : ifEmpty; }
    /// A number that may also be written as a percentage: "90%" is 0.9.
    double share(int column) const;
    int integer(int column) const;
    int integer(int column, int ifEmpty) const { return has(column) ? integer(column) : ifEmpty; }
    [[noreturn]] void fail(const std::string& cause) const;

private:
    friend class InputTable;
    std::string_view cellAt(int position) const;
    [[noreturn]] void failUncalculated(int column) const;
    double numberIn(std::string_view cell, int column) const;

    const InputTable* table_ = nullptr;
    std::size_t firstCell_ = 0;
    int cells_ = 0;
    int line_ = 0;
};

/// A CSV file or a sheet of a workbook, as people, spreadsheets and historians save it: any usual encoding, separator
/// and decimal mark, columns in any order, title lines above the header, a row of units under it and empty rows below.
///
/// Columns are numbered as in `columns`, so a reader can name them with an enum. The file's other columns follow.
///
///     enum { kBus, kPrice };
///     const InputTable table(file, {{"bus", InputColumn::Required}, InputColumn::of(Dimension::Price, "price")});
///     for (const InputRow& row : table.rows()) { use(row.integer(kBus), row.number(kPrice, 0)); }
class InputTable {
public:
    /// Where several sheets have these columns, the one with one of `sheetWords` in its name is read.
    InputTable(const InputFile& file, const std::vector<InputColumn>& columns,
               const std::vector<std::string_view>& sheetWords = {});
    InputTable(const InputTable&) = delete;
    InputTable& operator=(const InputTable&) = delete;

    /// For messages: the file's name, and "book.xlsx#Sheet" for a sheet, whose rows are its lines.
    const std::string& name() const { return file_; }
    /// May be empty.
    const std::vector<InputRow>& rows() const { return rows_; }
    bool has(int column) const { return columns_[column].position >= 0; }
    /// The columns that were not asked for, such as "area:3".
    std::vector<int> otherColumns() const;
    /// In lower case, with underscores for blanks and none around a colon.
    const std::string& heading(int column) const { return columns_[column].heading; }
    /// As the file has it, with any unit from the row of units in brackets.
    const std::string& writtenHeading(int column) const { return columns_[column].written; }
    std::string_view unitText(int column) const { return splitHeading(writtenHeading(column)).unit; }
    /// Whether any cell of the column is a number.
    bool holdsNumbers(int column) const;
    /// A warning that names the other columns, for a reader that has no use for them; a misspelt heading shows in it.
    std::optional<std::string> ignoredColumnsWarning() const;
    /// Names the other sheets that have the columns too.
    const std::optional<std::string>& ignoredSheetsWarning() const { return ignoredSheets_; }
    /// A column of dates with times, of clock times or of hours: one for each row. The column as a whole settles
    /// whether the day or the month comes first. Clock times that pass midnight go on into the next day.
    std::vector<Timestamp> times(int column) const;
    /// Fails at the header's line.
    [[noreturn]] void fail(const std::string& cause) const;

private:
    friend class InputRow;
    struct Span {
        std::uint32_t start = 0;
        std::uint32_t size = 0;
    };
    struct FoundColumn {
        std::string heading;
        std::string written;
        int position = -1;  ///< In the file's rows; -1 where it is absent.
        double factor = 1;  ///< From the heading's unit.
    };
    /// The decimal mark by which to read a column's "1.234" and its "1,234"; 0 where the file does not settle it.
    struct DecimalMarks {
        char forPoint = 0;
        char forComma = 0;
    };

    void readRows(TableHeader& header);
    void takeRowOfUnits(TableHeader& header);
    void nameColumns(const TableHeader& header, const std::vector<InputColumn>& asked);
    void settleUnits(const std::vector<InputColumn>& asked);
    void settleDecimalMarks(const TableHeader& header);

    std::string file_;
    std::string text_;
    bool isSheet_ = false;
    std::optional<std::string> ignoredSheets_;
    int headerLine_ = 0;
    int asked_ = 0;
    std::vector<FoundColumn> columns_;
    std::vector<Span> cells_;
    std::vector<InputRow> rows_;
    std::vector<DecimalMarks> marks_;  ///< By position.
};

}  // namespace gridsplit
