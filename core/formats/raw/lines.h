#pragma once

#include <string_view>
#include <vector>

#include "core/formats/network_builder.h"

namespace gridsplit::raw {

/// Walks the lines of a RAW file. A copy looks ahead.
class Lines {
public:
    Lines(std::string_view text, NetworkBuilder& builder) : rest_(text), builder_(&builder) {}

    /// Moves to the next line that is neither blank nor a comment. False where the file has ended.
    bool advance();
    /// The same within a record, where the file's end is a fault.
    void advanceWithin(std::string_view section);
    /// Passes over a line of free text.
    void skipTitle();

    int number() const { return number_; }
    std::string_view content() const { return content_; }
    bool isQ() const;
    bool endsSection() const;
    /// Splits the line; a quote that never closes is a fault.
    std::vector<std::string_view> fields() const;

private:
    std::string_view rest_;
    NetworkBuilder* builder_;
    std::string_view content_;
    int number_ = 0;
};

/// The version of a file whose header names none, by the comment in it and the shape of the buses that follow `lines`.
int guessVersion(std::string_view header, Lines lines, NetworkBuilder& builder);

}  // namespace gridsplit::raw
