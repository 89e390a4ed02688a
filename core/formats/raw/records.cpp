#include "core/formats/raw/records.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "core/formats/text.h"

namespace gridsplit::raw {
namespace {

bool endsField(char c) {
    return isBlank(c) || c == ',' || c == '/';
}

/// PSS/E does not escape the quote in 'O'BRIEN', so a quote closes a field only where the field can end.
std::size_t closingQuote(std::string_view field) {
    std::size_t close = field.find(field[0], 1);
    while (close != std::string_view::npos && close + 1 < field.size() && !endsField(field[close + 1])) {
        close = field.find(field[0], close + 1);
    }
    return close;
}

}  // namespace

bool splitFields(std::string_view line, std::vector<std::string_view>& fields) {
    fields.clear();
    for (line = trimmed(line); !line.empty() && line[0] != '/';) {
        const bool quoted = line[0] == '\'' || line[0] == '"';
        const std::size_t end =
            quoted ? closingQuote(line) : std::find_if(line.begin(), line.end(), endsField) - line.begin();
        if (end == std::string_view::npos) {
            return false;
        }
        fields.push_back(trimmed(quoted ? line.substr(1, end - 1) : line.substr(0, end)));
        line.remove_prefix(quoted ? end + 1 : end);
        for (bool comma = false; !line.empty() && (isBlank(line[0]) || (line[0] == ',' && !comma));
             line.remove_prefix(1)) {
            comma = comma || line[0] == ',';
        }
    }
    return true;
}

bool Records::advance() {
    while (!rest_.empty()) {
        content_ = trimmed(takeLine(rest_));
        builder_.moveTo(++line_);
        if (!content_.empty() && !content_.starts_with("@!") && content_[0] != '/') {
            if (!splitFields(content_, fields_)) {
                builder_.fail("a quote opens here and never closes");
            }
            return true;
        }
    }
    return false;
}

void Records::nextLine(std::string_view within) {
    if (!advance()) {
        builder_.fail(fmt::format("the file ends inside {}; it may be cut short", within));
    }
}

void Records::skipTitle() {
    takeLine(rest_);
    ++line_;
}

bool Records::next(std::string_view section) {
    if (std::exchange(again_, false)) {
        builder_.moveTo(line_);
        return true;
    }
    if (!ended_ && !advance()) {
        if (inSection_) {
            builder_.fail(fmt::format("the file ends inside the {} data; it may be cut short", section));
        }
        ended_ = true;
    }
    if (!ended_ && count(fields_) == 1 && (content_[0] == 'Q' || content_[0] == 'q') && text(0).size() == 1) {
        ended_ = sawQ_ = true;
    }
    // A record may start with 0 too, but then a number follows.
    const bool closes = content_.starts_with('0') && text(0) == "0" && (!has(1) || isLetter(text(1)[0]));
    inSection_ = !ended_ && !closes;
    return inSection_;
}

double Records::number(int field, std::string_view name) const {
    std::optional<double> value = parseNumber(text(field));
    if (!value) {
        // Fortran writes 1.0D-3.
        std::string spelt = lowerCase(text(field));
        std::replace(spelt.begin(), spelt.end(), 'd', 'e');
        value = parseNumber(spelt);
    }
    if (!value) {
        builder_.fail(has(field) ? fmt::format("{} is {}, which is not a number", name, inQuotes(text(field)))
                                 : fmt::format("{} is missing", name));
    }
    return builder_.finite(*value, name);
}

double Records::number(int field, std::string_view name, double ifAbsent) const {
    return has(field) ? number(field, name) : ifAbsent;
}

int Records::integer(int field, std::string_view name, int ifAbsent) const {
    return builder_.whole(number(field, name, ifAbsent), name);
}

int Records::code(int field, std::string_view name, int least, int most, int ifAbsent) const {
    const int value = integer(field, name, ifAbsent);
    if (value < least || value > most) {
        builder_.fail(fmt::format("{} must be from {} to {}, but is {}", name, least, most, value));
    }
    return value;
}

int Records::bus(int field) const {
    return builder_.busNumbered(std::abs(number(field, "a bus number")));
}

}  // namespace gridsplit::raw
