#include "core/formats/csv.h"

#include <fmt/core.h>

#include <cmath>

#include "core/formats/text.h"

namespace gridsplit {

bool needsFormulaGuard(std::string_view text) {
    // Apostrophes are looked past, so that text which already starts with a guard comes back whole.
    const std::size_t first = text.find_first_not_of("' \t\r\n");
    return first != std::string_view::npos && std::string_view("=+-@").find(text[first]) != std::string_view::npos;
}

std::string csvText(std::string_view text) {
    const std::string guard = needsFormulaGuard(text) ? "'" : "";
    if (text.find_first_of(",;\t\"\r\n") == std::string_view::npos && !text.starts_with('#') && trimmed(text) == text) {
        return guard + std::string(text);
    }
    std::string cell = '"' + guard;
    for (const char c : text) {
        cell.append(c == '"' ? 2 : 1, c);
    }
    return cell + '"';
}

std::string csvNumber(double value) {
    // Most figures of a case are small whole numbers, which need no search for the shortest digits.
    if (const std::optional<int> whole = wholeNumber(value); whole && !std::signbit(value)) {
        return std::to_string(*whole);
    }
    return std::isnan(value) ? "" : fmt::format("{}", value);
}

}  // namespace gridsplit
