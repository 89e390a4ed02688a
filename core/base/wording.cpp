#include "core/base/wording.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace gridsplit {

std::string formatNumber(double value, int decimals) {
    if (std::isnan(value)) {
        return "n/a";
    }
    if (decimals < 0 || std::isinf(value)) {
        return fmt::format("{:.{}g}", value, std::abs(decimals));
    }
    std::string text = fmt::format("{:.{}f}", std::abs(value), decimals);
    const bool showsAsZero = text.find_first_of("123456789") == std::string::npos;
    for (int place = static_cast<int>(std::min(text.find('.'), text.size())) - 3; place > 0; place -= 3) {
        text.insert(place, 1, ',');
    }
    return value < 0 && !showsAsZero ? "-" + text : text;
}

std::string formatCell(const Cell& cell, const Column& column) {
    if (const auto* whole = std::get_if<std::int64_t>(&cell)) {
        return std::to_string(*whole);
    }
    if (const auto* measure = std::get_if<double>(&cell)) {
        return std::isnan(*measure) ? "" : formatNumber(*measure, column.decimals);
    }
    const auto* text = std::get_if<std::string>(&cell);
    return text != nullptr ? *text : "";
}

std::string columnHeading(const Column& column) {
    return column.unit.empty() ? column.title : fmt::format("{} ({})", column.title, column.unit);
}

std::string counted(long number, std::string_view singular, std::string_view plural) {
    const std::string figure = formatNumber(static_cast<double>(number), 0);
    if (number == 1) {
        return fmt::format("{} {}", figure, singular);
    }
    return plural.empty() ? fmt::format("{} {}s", figure, singular) : fmt::format("{} {}", figure, plural);
}

std::string unsolvedVerdict(const Summary& summary) {
    return "Not solved: " + (summary.message.empty() ? std::string(statusName(summary.status)) : summary.message);
}

}  // namespace gridsplit
