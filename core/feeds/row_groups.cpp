#include "core/feeds/row_groups.h"

#include <algorithm>
#include <array>

#include "core/formats/files.h"
#include "core/formats/limits.h"
#include "core/formats/text.h"

namespace gridsplit::feeds {
namespace {

constexpr std::string_view kByteOrderMark = "\xEF\xBB\xBF";

}  // namespace

RowGroups::RowGroups(const std::string& path) : file_(pathFromUtf8(path), std::ios::binary) {
    if (!readLine()) {
        return;
    }
    header_ = line_.substr(line_.starts_with(kByteOrderMark) ? kByteOrderMark.size() : 0);
    separator_ =
        std::ranges::max(std::array{',', ';', '\t'}, {}, [&](char mark) { return std::ranges::count(header_, mark); });
    for (std::string_view rest = header_; !rest.empty();) {
        const std::string_view cell = cellOf(rest, 0);
        std::erase(headings_.emplace_back(lowerCase(trimmed(cell))), '"');
        rest.remove_prefix(std::min(rest.size(), cell.size() + 1));
    }
    if (columnOf("date") < 0) {
        timeColumn_ = std::max({columnOf("time"), columnOf("timestamp"), columnOf("datetime")});
    }
    readLine();
}

int RowGroups::columnOf(std::string_view heading) const {
    const auto found = std::ranges::find(headings_, heading);
    return found == headings_.end() ? -1 : static_cast<int>(found - headings_.begin());
}

std::string_view RowGroups::cellOf(std::string_view row, int column) const {
    size_t start = 0;
    bool isQuoted = false;
    for (size_t at = 0; at < row.size(); ++at) {
        isQuoted = isQuoted != (row[at] == '"');
        if (row[at] == separator_ && !isQuoted) {
            if (column-- == 0) {
                return row.substr(start, at - start);
            }
            start = at + 1;
        }
    }
    return row.substr(column == 0 ? start : row.size());
}

bool RowGroups::readLine() {
    ++lineNumber_;
    if (!std::getline(file_, line_)) {
        return false;
    }
    if (line_.ends_with('\r')) {
        line_.pop_back();
    }
    return true;
}

std::optional<RowGroups::Group> RowGroups::next() {
    Group group{.firstLine = lineNumber_ - 1};
    for (; file_ && group.rows.size() < kMaxFileBytes / 2; readLine()) {
        // A row with no time, be it blank or cut short, stays with those above it.
        const std::string_view time = line_.starts_with('#') ? "" : cellOf(line_, timeColumn_);
        if (!time.empty() && group.size > 0 && time != group.time) {
            break;
        }
        if (!time.empty() && group.size++ == 0) {
            group.time = time;
        }
        group.rows.append(line_).push_back('\n');
    }
    return group.size > 0 ? std::optional(std::move(group)) : std::nullopt;
}

}  // namespace gridsplit::feeds
