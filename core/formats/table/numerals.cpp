#include "core/formats/table/numerals.h"

#include <algorithm>
#include <string>

#include "core/formats/text.h"

namespace gridsplit {
namespace {

constexpr std::string_view kMinusSign = "\xE2\x88\x92";

constexpr char otherMark(char mark) {
    return mark == '.' ? ',' : '.';
}

std::string_view withoutSign(std::string_view cell) {
    const bool asciiSign = cell.starts_with('-') || cell.starts_with('+');
    return cell.substr(asciiSign ? 1 : cell.starts_with(kMinusSign) ? kMinusSign.size() : 0);
}

/// The decimal mark of a cell that is not doubtful: its last mark, unless that comes twice. 0 for no marks.
char evidentDecimalMark(std::string_view cell) {
    const std::size_t last = cell.find_last_of(".,");
    if (last == std::string_view::npos) {
        return 0;
    }
    return cell.find(cell[last]) == last ? cell[last] : otherMark(cell[last]);
}

/// The length of the thousands separator that starts the text, or 0.
std::size_t groupingLength(std::string_view text, char decimalMark) {
    // Plain, narrow and thin spaces, and the Swiss apostrophe.
    for (const std::string_view mark : {" ", "'", "\xE2\x80\xAF", "\xE2\x80\x89", "\xE2\x80\x99"}) {
        if (text.starts_with(mark)) {
            return mark.size();
        }
    }
    return text.starts_with(otherMark(decimalMark)) ? 1 : 0;
}

std::size_t leadingDigits(std::string_view text) {
    return std::find_if_not(text.begin(), text.end(), isDigit) - text.begin();
}

}  // namespace

char doubtfulMark(std::string_view cell) {
    if (cell.size() < 5 || (cell[cell.size() - 4] != '.' && cell[cell.size() - 4] != ',')) {
        return 0;
    }
    const std::string_view digits = withoutSign(cell);
    const std::size_t lead = leadingDigits(digits);
    const bool doubtful = lead >= 1 && lead <= 3 && digits[0] != '0' && digits.size() == lead + 4 &&
                          leadingDigits(digits.substr(lead + 1)) == 3;
    return doubtful ? digits[lead] : '\0';
}

std::optional<double> parseNumeral(std::string_view cell, char decimalMark) {
    if (doubtfulMark(cell) == 0) {
        if (const std::optional<double> plain = parseNumber(cell)) {
            return plain;
        }
        decimalMark = evidentDecimalMark(cell) == ',' ? ',' : '.';
    }
    std::string_view rest = withoutSign(cell);
    std::string plain = rest.size() == cell.size() || cell[0] == '+' ? "+" : "-";
    for (bool first = true;; first = false) {
        const std::size_t digits = leadingDigits(rest);
        const std::size_t grouping = groupingLength(rest.substr(digits), decimalMark);
        const bool misplaced = first ? grouping > 0 && (digits == 0 || digits > 3 || rest[0] == '0') : digits != 3;
        if (misplaced) {
            return std::nullopt;
        }
        plain += rest.substr(0, digits);
        rest.remove_prefix(digits + grouping);
        if (grouping == 0) {
            break;
        }
    }
    if (rest.starts_with(decimalMark)) {
        plain += '.';
        rest.remove_prefix(1);
    }
    return parseNumber(plain.append(rest));
}

void NumeralEvidence::note(std::string_view cell) {
    const char mark = evidentDecimalMark(cell);
    if (mark == 0) {
        return;
    }
    MarkEvidence& decimal = mark == '.' ? point : comma;
    MarkEvidence& grouping = mark == '.' ? comma : point;
    const bool grouped = cell.find(otherMark(mark)) != std::string_view::npos;
    const bool news = !decimal.decimal || (grouped && !grouping.grouping);
    if (news && doubtfulMark(cell) == 0 && parseNumeral(cell, mark)) {
        decimal.decimal = true;
        grouping.grouping = grouping.grouping || grouped;
    }
}

void NumeralEvidence::add(const NumeralEvidence& other) {
    point = {point.decimal || other.point.decimal, point.grouping || other.point.grouping};
    comma = {comma.decimal || other.comma.decimal, comma.grouping || other.comma.grouping};
}

char settleDecimalMark(char mark, const NumeralEvidence& column, const NumeralEvidence& file, char separator) {
    const NumeralEvidence& evidence = column.point.decimal || column.comma.decimal ? column : file;
    const MarkEvidence& own = mark == '.' ? evidence.point : evidence.comma;
    const MarkEvidence& other = mark == '.' ? evidence.comma : evidence.point;
    // Semicolons part the cells where the comma is the decimal mark.
    const char customary = separator == ';' ? ',' : '.';
    if (!other.decimal) {
        return own.decimal || mark == customary ? mark : '\0';
    }
    // A lone "1.050" among decimal commas may as well be a typed correction, so it takes proof that the file groups.
    const bool groups =
        own.grouping || (mark == '.' ? file.point : file.comma).grouping || (mark == ',' && separator != ';');
    return !own.decimal && groups ? otherMark(mark) : '\0';
}

}  // namespace gridsplit
