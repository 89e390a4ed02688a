#pragma once

#include <deque>
#include <map>
#include <span>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "core/formats/network_builder.h"

namespace gridsplit::raw {

/// The fields of a line of a PSS/E file: parted by commas or blanks, unquoted, and without the comment after a slash.
/// False where a quote never closes.
bool splitFields(std::string_view line, std::vector<std::string_view>& fields);

/// The records of one kind, whose fields go by the names that RAWX gives them, whatever the file's version.
class Section {
public:
    /// Where a field stands within a record; both count from 0.
    struct Place {
        int line = 0;
        int field = 0;
    };
    void name(std::string_view field, Place place) { places_[field] = place; }
    /// Names parted by blanks, and lines by "|".
    void nameAll(std::string_view layout);
    void startRecord() { starts_.push_back(count(lines_)); }
    void addLine(int number, std::span<const std::string_view> fields);
    int size() const { return count(starts_); }

private:
    friend class Record;
    struct Line {
        int number = 0;
        int firstField = 0;
        int fieldCount = 0;
    };
    std::unordered_map<std::string_view, Place> places_;
    std::vector<std::string_view> fields_;
    std::vector<Line> lines_;
    std::vector<int> starts_;
};

/// A RAW or RAWX file, split into its sections. It points into the file's text.
struct Sections {
    std::map<std::string_view, Section> byName;
    std::deque<std::string> texts;  ///< Names and fields that are not in the file's text as they stand.
};

/// One record. Faults go to the builder, at the line of the field.
class Record {
public:
    /// Moves the builder to the record.
    Record(const Section& section, int index, NetworkBuilder& builder);

    /// The record with `suffix` added to every name that is asked for, as for one winding or converter.
    Record part(std::string_view suffix) const;
    [[noreturn]] void fail(std::string_view name, const std::string& cause) const;

    bool has(std::string_view name) const { return !text(name).empty(); }
    std::string_view text(std::string_view name) const;
    double number(std::string_view name) const;
    double number(std::string_view name, double ifAbsent) const;
    /// A figure that may be unbounded: a huge one is infinite, and NaN is absent.
    double limit(std::string_view name, double ifAbsent) const;
    int integer(std::string_view name, int ifAbsent) const;
    /// A code from `least` to `most`.
    int code(std::string_view name, int least, int most, int ifAbsent) const;
    bool isOn(std::string_view name = "stat") const { return code(name, 0, 1, 1) == 1; }
    /// The position of the bus that a field numbers. A minus sign marks the metered end, and is ignored.
    int bus(std::string_view name) const;
    /// A circuit's or unit's id.
    std::string id(std::string_view name) const { return has(name) ? std::string(text(name)) : "1"; }

private:
    /// Null where the layout or this record lacks the field's line.
    const Section::Place* find(std::string_view name) const;
    double parse(std::string_view name, std::string_view field) const;
    std::string shown(std::string_view name) const;

    const Section* section_;
    NetworkBuilder* builder_;
    std::span<const Section::Line> lines_;
    std::string_view suffix_;
};

}  // namespace gridsplit::raw
