#include "core/formats/text.h"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <limits>

namespace gridsplit {
namespace {

constexpr char lower(char c) {
    return c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
}

/// No-break, narrow no-break, zero-width and ideographic spaces, and a stray byte-order mark.
constexpr std::array<std::string_view, 8> kSpaces = {
    " ", "\t", "\n", "\xC2\xA0", "\xE2\x80\xAF", "\xE2\x80\x8B", "\xE3\x80\x80", "\xEF\xBB\xBF"};

constexpr bool isVisibleAscii(char c) {
    return c > ' ' && c < 0x7F;
}

}  // namespace

std::string lowerCase(std::string_view text) {
    std::string result(text);
    std::transform(result.begin(), result.end(), result.begin(), lower);
    return result;
}

bool equalIgnoringCase(std::string_view one, std::string_view other) {
    return std::equal(one.begin(), one.end(), other.begin(), other.end(),
                      [](char a, char b) { return lower(a) == lower(b); });
}

std::string_view trimmed(std::string_view text) {
    for (std::size_t before = 0; !text.empty() && before != text.size();) {
        if (isVisibleAscii(text.front()) && isVisibleAscii(text.back())) {
            break;
        }
        before = text.size();
        for (const std::string_view space : kSpaces) {
            text.remove_prefix(text.starts_with(space) ? space.size() : 0);
            text.remove_suffix(text.ends_with(space) ? space.size() : 0);
        }
    }
    return text;
}

std::string_view takeLine(std::string_view& text) {
    const std::string_view line = text.substr(0, text.find('\n'));
    text.remove_prefix(std::min(line.size() + 1, text.size()));
    return line;
}

const char* scanNumber(const char* first, const char* last, double& value) {
    const bool negative = first != last && *first == '-';
    first += negative || (first != last && *first == '+') ? 1 : 0;

    // Up to 15 digits and their power of ten are exact as doubles, so one division rounds correctly.
    static constexpr std::array<double, 16> kPowers = {1e0, 1e1, 1e2,  1e3,  1e4,  1e5,  1e6,  1e7,
                                                       1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15};
    std::uint64_t mantissa = 0;
    const char* at = first;
    const auto takeDigits = [&] {
        const char* start = at;
        for (; at != last && isDigit(*at); ++at) {
            mantissa = mantissa * 10 + (*at - '0');
        }
        return at - start;
    };
    const std::ptrdiff_t whole = takeDigits();
    std::ptrdiff_t decimals = 0;
    if (at != last && *at == '.') {
        ++at;
        decimals = takeDigits();
    }
    if (whole + decimals == 0) {
        return nullptr;
    }
    if (whole + decimals <= 15 && (at == last || lower(*at) != 'e')) {
        value = static_cast<double>(mantissa) / kPowers[decimals];
    } else {
        const auto [end, error] = std::from_chars(first, last, value);
        if (error != std::errc()) {
            return nullptr;
        }
        at = end;
    }
    value = negative ? -value : value;
    return at;
}

std::optional<double> parseNumber(std::string_view text) {
    double value = 0;
    const char* first = text.data();
    const char* last = first + text.size();
    return !text.empty() && scanNumber(first, last, value) == last ? std::optional(value) : std::nullopt;
}

std::optional<int> wholeNumber(double value) {
    const bool fits = std::abs(value) <= std::numeric_limits<int>::max() && static_cast<int>(value) == value;
    return fits ? std::optional(static_cast<int>(value)) : std::nullopt;
}

}  // namespace gridsplit
