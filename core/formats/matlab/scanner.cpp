#include "core/formats/matlab/scanner.h"

#include <fmt/core.h>

#include <algorithm>

#include "core/formats/matlab/value.h"
#include "core/formats/text.h"

namespace gridsplit::matlab {
namespace {

constexpr std::size_t kLongestName = 200;

bool isNamePart(char c) {
    return isLetter(c) || isDigit(c) || c == '_';
}

}  // namespace

bool Scanner::followsBlank() const {
    return at_ != first_ && (isBlank(at_[-1]) || at_[-1] == '\n');
}

bool Scanner::followsOperand() const {
    return at_ != first_ && (isNamePart(at_[-1]) || std::string_view(")]}'.").find(at_[-1]) != std::string_view::npos);
}

bool Scanner::commaBeforeClosing() const {
    int depth = 0;
    for (const char* at = at_; at != last_ && depth >= 0; ++at) {
        if (*at == ',' && depth == 0) {
            return true;
        }
        depth += *at == '(' || *at == '[' ? 1 : *at == ')' || *at == ']' ? -1 : 0;
    }
    return false;
}

std::size_t Scanner::cellsAhead(std::size_t perLine) const {
    std::string_view ahead = rest().substr(0, rest().find(']'));
    const std::size_t most = ahead.size() / 2;
    std::size_t cells = 0;
    for (; !ahead.empty(); takeLine(ahead)) {
        cells += perLine;
    }
    return std::min(cells, most);
}

std::string_view Scanner::peekName() const {
    const char* end = at_;
    if (isLetter(*end)) {
        while (isNamePart(*end)) {
            ++end;
        }
    }
    return rest().substr(0, end - at_);
}

std::string_view Scanner::restOfLine() const {
    return rest().substr(0, rest().find('\n'));
}

void Scanner::advance() {
    if (!atEnd()) {
        line_ += *at_++ == '\n' ? 1 : 0;
    }
}

bool Scanner::take(std::string_view symbol) {
    const bool found = startsWith(symbol);
    at_ += found ? symbol.size() : 0;
    return found;
}

void Scanner::expect(std::string_view symbol) {
    skipBlanks();
    if (!take(symbol)) {
        refuse(inQuotes(symbol));
    }
}

void Scanner::skipComment() {
    const char* lineStart = at_;
    while (lineStart != first_ && isBlank(lineStart[-1])) {
        --lineStart;
    }
    // A block comment opens and closes on lines of their own, and may nest.
    const bool ownLine = lineStart == first_ || lineStart[-1] == '\n';
    const int opened = line_;
    for (int depth = 0;; advance()) {
        const std::string_view line = restOfLine();
        const std::string_view mark = trimmed(line);
        depth += ownLine && (mark == "%{" || mark == "#{") ? 1 : 0;
        depth -= depth > 0 && (mark == "%}" || mark == "#}") ? 1 : 0;
        at_ += line.size();
        if (depth == 0) {
            return;
        }
        if (atEnd()) {
            throw Refusal(fmt::format("the file ends inside the block comment that opens on line {}", opened));
        }
    }
}

void Scanner::skipBlanks() {
    while (true) {
        if (isBlank(*at_) || *at_ == '\f') {
            ++at_;
        } else if (*at_ == '%' || *at_ == '#') {
            skipComment();
        } else if (*at_ == '.' && startsWith("...")) {
            at_ += restOfLine().size();
            advance();
        } else {
            return;
        }
    }
}

std::string_view Scanner::takeName() {
    const std::string_view name = peekName();
    if (name.empty()) {
        refuse("a name");
    }
    at_ += name.size();
    return name;
}

std::string Scanner::takePath() {
    std::string path(takeName());
    while (peek() == '.' && isLetter(peek(1))) {
        advance();
        path.append(".").append(takeName());
    }
    if (path.size() > kLongestName) {
        throw Refusal(fmt::format("the name {} is too long", inQuotes(path)));
    }
    return path;
}

double Scanner::takeNumber() {
    double value = 0;
    const char* end = scanNumber(at_, last_, value);
    if (end == nullptr || isNamePart(*end) || (*end == '.' && isDigit(end[1]))) {
        refuse("a number");
    }
    // In "2./x" and "2..." the point belongs to what follows.
    const bool pointLeads = end[-1] == '.' && std::string_view("*/^.").find(*end) != std::string_view::npos;
    at_ = end - (pointLeads ? 1 : 0);
    return value;
}

std::string Scanner::takeString() {
    const char quote = *at_++;
    std::string text;
    while (*at_ != quote || at_[1] == quote) {
        if (atEnd() || *at_ == '\n') {
            throw Refusal(fmt::format("the text {} has no closing quote", inQuotes(text)));
        }
        text += *at_;
        at_ += *at_ == quote ? 2 : 1;
    }
    ++at_;
    return text;
}

bool Scanner::takePlainCells(std::vector<double>& cells) {
    const char* start = at_;
    double value = 0;
    while (const char* end = scanNumber(at_, last_, value)) {
        const char* next = end;
        while (isBlank(*next)) {
            ++next;
        }
        // Anything else may be an operator: "1 - 2" is one cell, and "1 -2" two.
        const bool anotherCell = next != end && (isDigit(*next) || (*next == '-' && isDigit(next[1])));
        if (!anotherCell && *next != ';' && *next != '\n' && *next != ',') {
            break;
        }
        cells.push_back(value);
        at_ = next;
    }
    return at_ != start;
}

void Scanner::refuse(std::string_view expected) const {
    const std::string found = atEnd()        ? "the end of the file"
                              : *at_ == '\n' ? "the end of the line"
                                             : inQuotes(restOfLine());
    throw Refusal(fmt::format("expected {}, but found {}", expected, found));
}

}  // namespace gridsplit::matlab
