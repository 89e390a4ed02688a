#pragma once

#include <optional>
#include <string_view>

namespace gridsplit {

// Numbers as spreadsheets write them: "1234.5", "1234,5", "1,234.5", "1.234,5", "1 234,5". Only the likes of "1,234"
// and "1.234" can be read in two ways, and the other cells of the file settle those.

/// What a column's cells show beyond doubt about one of the two marks.
struct MarkEvidence {
    bool decimal = false;
    bool grouping = false;
};

struct NumeralEvidence {
    MarkEvidence point;
    MarkEvidence comma;

    void note(std::string_view cell);
    void add(const NumeralEvidence& other);
};

/// The mark of a cell that can be read in two ways; 0 for any other cell.
char doubtfulMark(std::string_view cell);
/// The decimal mark by which to read a doubtful `mark` in this column; 0 where the file does not settle it.
char settleDecimalMark(char mark, const NumeralEvidence& column, const NumeralEvidence& file, char separator);
/// `decimalMark` matters for a doubtful cell only.
std::optional<double> parseNumeral(std::string_view cell, char decimalMark);

}  // namespace gridsplit
