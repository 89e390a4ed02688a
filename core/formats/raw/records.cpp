#include "core/formats/raw/records.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "core/formats/text.h"

namespace gridsplit::raw {

void Section::nameAll(std::string_view layout) {
    Place place;
    while (!layout.empty()) {
        const std::string_view field = layout.substr(0, layout.find(' '));
        layout.remove_prefix(std::min(field.size() + 1, layout.size()));
        if (field == "|") {
            place = {place.line + 1, 0};
        } else if (!field.empty()) {
            name(field, place);
            ++place.field;
        }
    }
}

void Section::addLine(int number, std::span<const std::string_view> fields) {
    lines_.push_back({number, count(fields_), count(fields)});
    fields_.insert(fields_.end(), fields.begin(), fields.end());
}

Record::Record(const Section& section, int index, NetworkBuilder& builder) : section_(&section), builder_(&builder) {
    const int end = index + 1 < section.size() ? section.starts_[index + 1] : count(section.lines_);
    lines_ = std::span(section.lines_).subspan(section.starts_[index], end - section.starts_[index]);
    builder.moveTo(lines_[0].number);
}

Record Record::part(std::string_view suffix) const {
    Record part = *this;
    part.suffix_ = suffix;
    return part;
}

const Section::Place* Record::find(std::string_view name) const {
    const auto& places = section_->places_;
    const auto found = suffix_.empty() ? places.find(name) : places.find(std::string(name).append(suffix_));
    return found == places.end() || found->second.line >= count(lines_) ? nullptr : &found->second;
}

std::string_view Record::text(std::string_view name) const {
    const Section::Place* place = find(name);
    if (place == nullptr || place->field >= lines_[place->line].fieldCount) {
        return {};
    }
    return section_->fields_[lines_[place->line].firstField + place->field];
}

std::string Record::shown(std::string_view name) const {
    std::string capitals = std::string(name).append(suffix_);
    for (char& c : capitals) {
        c = isLetter(c) ? static_cast<char>(c & ~0x20) : c;
    }
    return capitals;
}

void Record::fail(std::string_view name, const std::string& cause) const {
    const Section::Place* place = find(name);
    builder_->moveTo(lines_[place != nullptr ? place->line : 0].number);
    builder_->fail(shown(name) + " " + cause);
}

double Record::parse(std::string_view name, std::string_view field) const {
    std::optional<double> value = parseNumber(field);
    if (!value) {
        // Fortran writes 1.0D-3.
        std::string spelt = lowerCase(field);
        std::replace(spelt.begin(), spelt.end(), 'd', 'e');
        value = parseNumber(spelt);
    }
    if (!value) {
        fail(name, field.empty() ? "is missing" : fmt::format("is {}, which is not a number", inQuotes(field)));
    }
    return *value;
}

double Record::number(std::string_view name, double ifAbsent) const {
    const std::string_view field = text(name);
    const double value = field.empty() ? ifAbsent : parse(name, field);
    if (std::abs(value) >= kLargestFigure) {
        fail(name, fmt::format("is too large: {}", value));
    }
    return value;
}

double Record::number(std::string_view name) const {
    if (!has(name)) {
        fail(name, "is missing");
    }
    return number(name, 0);
}

double Record::limit(std::string_view name, double ifAbsent) const {
    const std::string_view field = text(name);
    if (field.empty() || equalIgnoringCase(field, "nan")) {
        return ifAbsent;
    }
    const std::string_view size = field.substr(field[0] == '-' || field[0] == '+' ? 1 : 0);
    // The largest double, rounded up to fewer digits, is no double any more.
    const bool unbounded = equalIgnoringCase(size, "inf") || equalIgnoringCase(size, "infinity") ||
                           size.ends_with("E+308") || size.ends_with("e+308") || size.ends_with("E308") ||
                           size.ends_with("e308");
    const double value = unbounded ? kInfinity : parse(name, field);
    return std::abs(value) < kLargestFigure ? value : field[0] == '-' ? -kInfinity : kInfinity;
}

int Record::integer(std::string_view name, int ifAbsent) const {
    const double value = number(name, ifAbsent);
    const std::optional<int> whole = wholeNumber(value);
    if (!whole) {
        fail(name, fmt::format("must be a whole number below 2^31, but is {}", value));
    }
    return *whole;
}

int Record::code(std::string_view name, int least, int most, int ifAbsent) const {
    const int value = integer(name, ifAbsent);
    if (value < least || value > most) {
        fail(name, fmt::format("must be from {} to {}, but is {}", least, most, value));
    }
    return value;
}

int Record::bus(std::string_view name) const {
    const double number = std::abs(this->number(name));
    builder_->moveTo(lines_[find(name)->line].number);
    const int position = builder_->busNumbered(number);
    builder_->moveTo(lines_[0].number);
    return position;
}

}  // namespace gridsplit::raw
