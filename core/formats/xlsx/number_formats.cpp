#include "core/formats/xlsx/number_formats.h"

#include <fmt/core.h>

#include <cmath>
#include <map>

#include "core/formats/csv.h"
#include "core/formats/table/times.h"
#include "core/formats/text.h"
#include "core/formats/xml.h"

namespace gridsplit::xlsx {
namespace {

using Shows = NumberFormats::Shows;

/// The formats that a workbook need not spell out (ECMA-376, part 1, 18.8.30).
Shows builtIn(int id) {
    const auto within = [id](int first, int last) { return id >= first && id <= last; };
    if (within(18, 21) || within(32, 35) || within(45, 47)) {
        return Shows::Clock;
    }
    if (within(14, 22) || within(27, 36) || within(50, 58)) {
        return Shows::Date;
    }
    return within(9, 10) ? Shows::Percentage : Shows::Number;
}

/// A format's code without its literal text, colours and locales; "[h]" stays.
std::string symbolsOf(std::string_view code) {
    std::string symbols;
    for (std::size_t at = 0; at < code.size(); ++at) {
        const char c = code[at];
        if (c == '\\' || c == '_' || c == '*') {
            ++at;
        } else if (c == '"' || c == '[') {
            const std::size_t end = std::min(code.find(c == '"' ? '"' : ']', at + 1), code.size());
            const std::string_view inner = code.substr(at + 1, end - at - 1);
            symbols += c == '[' && inner.find_first_not_of("hms") == std::string_view::npos ? inner : "";
            at = end;
        } else {
            symbols += c;
        }
    }
    return symbols;
}

Shows spelt(std::string_view code) {
    const std::string symbols = symbolsOf(lowerCase(code));
    const auto hasAny = [&](const char* letters) { return symbols.find_first_of(letters) != std::string::npos; };
    if (hasAny("0#?") && !hasAny(":")) {
        return hasAny("%") ? Shows::Percentage : Shows::Number;
    }
    return hasAny("dy") ? Shows::Date : hasAny("hs") ? Shows::Clock : Shows::Number;
}

}  // namespace

NumberFormats::NumberFormats(InputFile styles, bool datesFrom1904) : datesFrom1904_(datesFrom1904) {
    const XmlDocument xml(std::move(styles));
    std::map<int, Shows> own;
    for (const pugi::xml_node format : childNamed(xml.root(), "numFmts")) {
        own[format.attribute("numFmtId").as_int()] = spelt(attributeNamed(format, "formatCode"));
    }
    for (const pugi::xml_node style : childNamed(xml.root(), "cellXfs")) {
        const int id = style.attribute("numFmtId").as_int();
        ofStyle_.push_back(own.contains(id) ? own[id] : builtIn(id));
    }
}

std::string NumberFormats::text(double value, std::size_t style) const {
    constexpr double kSecondsADay = 86'400;
    // A day number below this is a span of time or lies in the years before any grid was metered.
    constexpr double kFirstDate = 1000;
    constexpr double kLastDate = 110'000;
    const Shows shows = style < ofStyle_.size() ? ofStyle_[style] : Shows::Number;
    if (shows == Shows::Percentage) {
        return fmt::format("{:.15g}%", 100 * value);
    }
    if (shows == Shows::Number || value < 0 || value > kLastDate) {
        return csvNumber(value);
    }
    const double dayOf1970 = datesFrom1904_ ? 24'107 : 25'569;
    return value < kFirstDate ? undated(std::llround(value * kSecondsADay)).label
                              : dated(std::llround((value - dayOf1970) * kSecondsADay)).label;
}

}  // namespace gridsplit::xlsx
