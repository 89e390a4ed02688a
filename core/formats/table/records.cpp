#include "core/formats/table/records.h"

#include "core/formats/csv.h"
#include "core/formats/limits.h"
#include "core/formats/text.h"

namespace gridsplit {

std::string_view RecordSplitter::takeQuoted(std::string_view& cell) {
    const std::size_t start = ++at_;
    std::size_t end = start;
    while (text_[at_] != '"' || text_[at_ + 1] == '"') {
        if (atEnd()) {
            return "a quote opens here and never closes";
        }
        const char c = text_[at_];
        nextLine_ += c == '\n' ? 1 : 0;
        at_ += c == '"' ? 2 : 1;
        text_[end++] = c;
    }
    cell = std::string_view(text_).substr(start, end - start);
    for (++at_; text_[at_] != separator_ && isBlank(text_[at_]);) {
        ++at_;
    }
    const bool cellEnds = atEnd() || text_[at_] == separator_ || text_[at_] == '\n';
    return cellEnds ? "" : "text follows a cell's closing quote; a quote inside a quoted cell must be doubled";
}

std::string_view RecordSplitter::take(std::vector<std::string_view>& cells) {
    cells.clear();
    line_ = nextLine_++;
    std::string_view rest = std::string_view(text_).substr(at_);
    if (rest.starts_with('#')) {
        // "#12,p,..." is a row whose first cell starts with the sign.
        const std::string_view line = takeLine(rest);
        if (line.starts_with("# ") || line.find(separator_) == std::string_view::npos) {
            at_ += line.size() + 1;
            return {};
        }
    }
    for (char ending = separator_; ending == separator_; ending = text_[at_++]) {
        while (text_[at_] == ' ') {
            ++at_;
        }
        std::string_view cell;
        if (text_[at_] == '"') {
            if (const std::string_view fault = takeQuoted(cell); !fault.empty()) {
                return fault;
            }
        } else {
            const char* first = text_.data() + at_;
            const char* last = first;
            while (*last != separator_ && *last != '\n' && *last != '\0') {
                ++last;
            }
            cell = {first, static_cast<std::size_t>(last - first)};
            at_ += cell.size();
        }
        cell = trimmed(cell);
        cell.remove_prefix(!cell.empty() && cell.front() == '\'' && needsFormulaGuard(cell) ? 1 : 0);
        cells.push_back(cell);
        if (cells.size() > kMaxTableColumns) {
            static_assert(kMaxTableColumns == 200'000);
            return "the row has more than the limit of 200,000 columns";
        }
    }
    while (!cells.empty() && cells.back().empty()) {
        cells.pop_back();
    }
    return {};
}

}  // namespace gridsplit
