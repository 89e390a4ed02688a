#include "core/formats/table/quality.h"

#include <fmt/core.h>

#include <algorithm>

#include "core/formats/table/ignored.h"
#include "core/formats/text.h"

namespace gridsplit {
namespace {

bool isGoodOpcCode(std::string_view cell) {
    const double code = parseNumber(cell).value_or(0);
    return code >= 192 && code <= 219;
}

}  // namespace

InputColumn qualityColumn() {
    return {"quality", InputColumn::Optional, {"qual", "quality_code", "quality_flag", "data_quality", "valid"}};
}

QualityMarks::QualityMarks(const InputTable& table, int column)
    : column_(column),
      saysValid_(hasWord(table.writtenHeading(column), {"valid"})),
      opcCodes_(table.has(column) && std::ranges::any_of(table.rows(), [column](const InputRow& row) {
                    return isGoodOpcCode(row.text(column));
                })) {}

bool QualityMarks::isGood(const InputRow& row) const {
    const std::string_view cell = row.text(column_);
    if (cell.empty() || equalIgnoringCase(cell, "good")) {
        return true;
    }
    const std::vector<std::string> words = wordsOf(cell);
    const std::optional<double> code = parseNumber(cell);
    if (saysValid_ && (code == 0 || code == 1 || hasWord(cell, {"true", "yes"}))) {
        return code != 0;
    }
    if (code && !opcCodes_) {
        row.fail(fmt::format("the quality is {}, which is good in some systems and bad in others; write good or bad",
                             inQuotes(cell)));
    }
    return code ? isGoodOpcCode(cell) : !words.empty() && hasWord(words[0], {"good", "ok", "valid", "normal"});
}

bool saysNoValue(std::string_view cell) {
    constexpr std::string_view kFullWidthForms = "\xEF\xBC";
    if (cell.find(kFullWidthForms) != std::string_view::npos) {
        return false;
    }
    // "#DIV/0!", "1.#QNAN" and "[-11059] No Good Data" have digits, but are no mistyped numbers.
    return std::ranges::none_of(cell, isDigit) || cell.find('#') != std::string_view::npos || cell.starts_with('[');
}

}  // namespace gridsplit
