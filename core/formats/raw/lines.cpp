#include "core/formats/raw/lines.h"

#include <fmt/core.h>

#include "core/formats/raw/layouts.h"
#include "core/formats/raw/records.h"
#include "core/formats/text.h"

namespace gridsplit::raw {

bool Lines::advance() {
    while (!rest_.empty()) {
        content_ = trimmed(takeLine(rest_));
        builder_->moveTo(++number_);
        if (!content_.empty() && !content_.starts_with("@!") && content_[0] != '/') {
            return true;
        }
    }
    content_ = {};
    return false;
}

void Lines::advanceWithin(std::string_view section) {
    if (!advance()) {
        builder_->fail(fmt::format("the file ends inside the {} data; it may be cut short", section));
    }
}

void Lines::skipTitle() {
    takeLine(rest_);
    ++number_;
}

bool Lines::isQ() const {
    return (content_.starts_with('Q') || content_.starts_with('q')) &&
           trimmed(content_.substr(0, content_.find('/'))).size() == 1;
}

bool Lines::endsSection() const {
    if (!content_.starts_with('0')) {
        return false;
    }
    // A record may start with 0 too, but then a number or a quoted name follows.
    const std::size_t next = content_.find_first_not_of(" \t,", 1);
    return next == std::string_view::npos || content_[next] == '/' || (next > 1 && isLetter(content_[next]));
}

std::vector<std::string_view> Lines::fields() const {
    std::vector<std::string_view> fields;
    fields.reserve(32);
    if (!splitFields(content_, fields)) {
        builder_->moveTo(number_);
        builder_->fail("a quote opens here and never closes");
    }
    return fields;
}

namespace {

/// The 29 of "PSS/E-29.4" or of "RAWD VER 29"; 0 where there is none.
int versionInComment(std::string_view header) {
    const std::string comment = lowerCase(header);
    for (const std::string_view mark : {"pss/e-", "pss(tm)e-", "pss(r)e-", "ver ", "version "}) {
        const std::size_t at = comment.find(mark);
        if (at != std::string::npos) {
            const std::string_view figures = std::string_view(comment).substr(at + mark.size(), 2);
            if (figures.size() == 2 && isDigit(figures[0]) && isDigit(figures[1])) {
                return (figures[0] - '0') * 10 + figures[1] - '0';
            }
        }
    }
    return 0;
}

/// Whether a bus record could have its area and its voltage at those fields, with whole numbers between.
bool fitsBus(const std::vector<std::string_view>& fields, int area, int voltage) {
    const auto at = [&](int field) { return field < count(fields) ? parseNumber(fields[field]).value_or(1) : 1; };
    bool fits = at(3) >= -2 && at(3) <= 4 && at(area) >= 1 && at(voltage) > 0.5 && at(voltage) < 1.5;
    for (int field = area; field < voltage; ++field) {
        fits = fits && wholeNumber(at(field));
    }
    return fits;
}

}  // namespace

int guessVersion(std::string_view header, Lines lines, NetworkBuilder& builder) {
    const int stated = versionInComment(header);
    if (stated >= 20 && stated < kOldestVersion) {
        return stated;
    }
    // Up to version 30 a bus record holds the bus's shunt.
    int buses = 0;
    int withShunt = 0;
    int withoutShunt = 0;
    for (; lines.advance() && !lines.endsSection(); ++buses) {
        withShunt += fitsBus(lines.fields(), 6, 8) ? 1 : 0;
        withoutShunt += fitsBus(lines.fields(), 4, 7) ? 1 : 0;
    }
    if (2 * std::max(withShunt, withoutShunt) < buses) {
        builder.moveTo(1);
        builder.fail(fmt::format("the file names no version, and its buses fit none from {} on", kOldestVersion));
    }
    bool hasFixedShunts = false;
    while (lines.advance()) {
        const SectionKind* ended = lines.endsSection() ? sectionEndedBy(lines.content()) : nullptr;
        hasFixedShunts = hasFixedShunts || (ended != nullptr && ended->name == "fixshunt");
    }
    if (withoutShunt > withShunt || (withoutShunt == withShunt && hasFixedShunts)) {
        return stated >= 31 && stated <= kNewestVersion ? stated : 33;
    }
    return stated == 29 ? 29 : 30;
}

}  // namespace gridsplit::raw
