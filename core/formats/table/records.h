#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace gridsplit {

/// Splits CSV text into records. It unquotes cells in place, and they are views of the text.
class RecordSplitter {
public:
    /// Starts at `offset`, which is on line `line`.
    RecordSplitter(std::string& text, char separator, std::size_t offset = 0, int line = 1)
        : text_(text), separator_(separator), at_(offset), nextLine_(line) {}

    bool atEnd() const { return at_ >= text_.size(); }
    /// Where the last record started.
    int line() const { return line_; }
    /// Takes the next record: its trimmed cells, less the empty ones at its end. A comment has none.
    /// Returns the cause where its quotes are at fault, else nothing.
    std::string_view take(std::vector<std::string_view>& cells);

private:
    std::string_view takeQuoted(std::string_view& cell);

    std::string& text_;
    char separator_;
    std::size_t at_;
    int nextLine_;
    int line_ = 0;
};

}  // namespace gridsplit
