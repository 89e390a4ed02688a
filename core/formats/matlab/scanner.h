#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace gridsplit::matlab {

/// A place in MATLAB text. Blanks matter inside brackets, so nothing is skipped unasked. Faults are Refusals.
class Scanner {
public:
    /// The text must outlive the scanner.
    explicit Scanner(const std::string& text) : first_(text.c_str()), at_(first_), last_(first_ + text.size()) {}

    int line() const { return line_; }
    bool atEnd() const { return at_ == last_; }
    /// Zero past the end.
    char peek(int ahead = 0) const { return ahead < last_ - at_ ? at_[ahead] : '\0'; }
    bool followsBlank() const;
    /// Whether a quote here is a transpose rather than the start of a string.
    bool followsOperand() const;
    bool startsWith(std::string_view symbol) const { return rest().starts_with(symbol); }
    /// Whether the subscript that starts here is followed by another.
    bool commaBeforeClosing() const;
    /// A guess at the cells from here to the next closing bracket, if each line has `perLine`.
    std::size_t cellsAhead(std::size_t perLine) const;
    /// The name that starts here, or nothing.
    std::string_view peekName() const;

    void advance();
    bool take(std::string_view symbol);
    void expect(std::string_view symbol);
    /// Skips blanks, comments and continued line ends, up to a true line end.
    void skipBlanks();

    std::string_view takeName();
    /// A name with its fields, such as "mpc.bus".
    std::string takePath();
    double takeNumber();
    std::string takeString();
    /// Takes the table cells ahead that are plain numbers, which is nearly all of a case. False for none.
    bool takePlainCells(std::vector<double>& cells);

    /// "expected WHAT, but found ..."
    [[noreturn]] void refuse(std::string_view expected) const;

private:
    std::string_view rest() const { return {at_, static_cast<std::size_t>(last_ - at_)}; }
    std::string_view restOfLine() const;
    void skipComment();

    const char* first_;
    const char* at_;
    const char* last_;
    int line_ = 1;
};

}  // namespace gridsplit::matlab
