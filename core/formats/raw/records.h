#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "core/formats/network_builder.h"

namespace gridsplit::raw {

/// The fields of a line of a PSS/E file: parted by commas or blanks, unquoted, and without the comment after a slash.
/// False where a quote never closes.
bool splitFields(std::string_view line, std::vector<std::string_view>& fields);

/// Walks the lines of a RAW file, section by section. Fields count from 0, and faults go to the builder.
class Records {
public:
    Records(std::string_view text, NetworkBuilder& builder) : rest_(text), builder_(builder) {}

    /// Moves to the next line that is neither blank nor a comment. It is a fault if the file ends first.
    void nextLine(std::string_view within);
    /// Passes over a line of free text.
    void skipTitle();
    /// Moves to the next record of a section. False at the section's end, and ever after once the data has ended.
    bool next(std::string_view section);
    /// Has `next` give the present line again.
    void stepBack() { again_ = true; }

    /// The file ended between two sections, with no Q to say that this was meant.
    bool endedWithoutQ() const { return ended_ && !sawQ_; }
    int line() const { return line_; }
    bool has(int field) const { return !text(field).empty(); }
    std::string_view text(int field) const { return field < count(fields_) ? fields_[field] : std::string_view(); }
    /// `name` is the field's name in PSS/E's manual.
    double number(int field, std::string_view name) const;
    double number(int field, std::string_view name, double ifAbsent) const;
    int integer(int field, std::string_view name, int ifAbsent) const;
    /// A code from `least` to `most`.
    int code(int field, std::string_view name, int least, int most, int ifAbsent) const;
    /// The position of the bus that a field numbers. A minus sign marks the metered end, and is ignored.
    int bus(int field) const;
    /// A circuit's or unit's id.
    std::string id(int field) const { return has(field) ? std::string(text(field)) : "1"; }

private:
    bool advance();

    std::string_view rest_;
    NetworkBuilder& builder_;
    std::string_view content_;
    std::vector<std::string_view> fields_;
    int line_ = 0;
    bool again_ = false;
    bool inSection_ = false;
    bool ended_ = false;
    bool sawQ_ = false;
};

}  // namespace gridsplit::raw
