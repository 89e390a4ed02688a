#include "core/formats/table/header.h"

#include <fmt/core.h>

#include <algorithm>
#include <tuple>

#include "core/formats/table/records.h"
#include "core/formats/text.h"

namespace gridsplit {
namespace {

constexpr int kLinesSearched = 100;

/// "To Bus", "to_bus" and "toBus" have the same key.
std::string keyOf(std::string_view cell) {
    std::string key = plainHeading(cell);
    std::erase(key, '_');
    return key;
}

struct Candidate {
    TableHeader header;
    std::vector<std::string> missing;
    std::string repeated;
    int matches = 0;
    bool commentedOut = false;

    auto merit() const {
        return std::tuple(missing.empty() && matches > 0, matches, !commentedOut, header.cells.size());
    }
};

void match(const InputColumn& column, const std::vector<std::string>& keys, Candidate& candidate) {
    auto found = std::find(keys.begin(), keys.end(), keyOf(column.name));
    for (auto alias = column.aliases.begin(); found == keys.end() && alias != column.aliases.end(); ++alias) {
        found = std::find(keys.begin(), keys.end(), keyOf(*alias));
    }
    candidate.header.positions.push_back(found == keys.end() ? -1 : static_cast<int>(found - keys.begin()));
    if (found != keys.end()) {
        ++candidate.matches;
        if (std::find(found + 1, keys.end(), *found) != keys.end()) {
            candidate.repeated = column.name;
        }
    } else if (column.need == InputColumn::Required) {
        candidate.missing.push_back(inQuotes(column.name));
    }
}

Candidate candidateOf(std::string_view line, char separator, const std::vector<InputColumn>& columns) {
    Candidate candidate{.header = {.separator = separator}, .commentedOut = line.starts_with('#')};
    std::string copy(line.substr(candidate.commentedOut ? 1 : 0));
    std::vector<std::string_view> cells;
    if (!RecordSplitter(copy, separator).take(cells).empty()) {
        cells.clear();
    }
    candidate.header.cells.assign(cells.begin(), cells.end());
    std::vector<std::string> keys(cells.size());
    std::transform(cells.begin(), cells.end(), keys.begin(), keyOf);
    for (const InputColumn& column : columns) {
        match(column, keys, candidate);
    }
    return candidate;
}

}  // namespace

std::string plainHeading(std::string_view cell) {
    std::string heading;
    bool gap = false;
    for (const char c : lowerCase(cell)) {
        if (isBlank(c) || c == '-' || c == '_') {
            gap = true;
            continue;
        }
        const bool keepGap = gap && !heading.empty() && heading.back() != ':' && c != ':';
        heading.append(keepGap ? 1 : 0, '_').push_back(c);
        gap = false;
    }
    return heading;
}

TableHeader findHeader(const std::string& fileName, std::string_view text, const std::vector<InputColumn>& columns) {
    Candidate best;
    std::string_view rest = text;
    for (int line = 1, searched = 0; !rest.empty() && searched < kLinesSearched; ++line) {
        const std::string_view content = takeLine(rest);
        searched += content.empty() ? 0 : 1;
        if (std::none_of(content.begin(), content.end(), isLetter)) {
            continue;
        }
        for (const char separator : {',', ';', '\t', '|'}) {
            if (Candidate candidate = candidateOf(content, separator, columns); candidate.merit() > best.merit()) {
                best = std::move(candidate);
                best.header.line = line;
                best.header.bodyOffset = text.size() - rest.size();
            }
        }
    }
    if (best.matches == 0) {
        std::vector<std::string> names(columns.size());
        std::transform(columns.begin(), columns.end(), names.begin(), [](const InputColumn& c) { return c.name; });
        throw InputError(fileName, 1,
                         "there is no header: a line of column names, parted by commas, semicolons or tabs, such as " +
                             shortList(names));
    }
    if (!best.missing.empty()) {
        std::transform(best.header.cells.begin(), best.header.cells.end(), best.header.cells.begin(), inQuotes);
        throw InputError(fileName, best.header.line,
                         fmt::format("the header has no column {}; it has {}", shortList(best.missing),
                                     shortList(best.header.cells)));
    }
    if (!best.repeated.empty()) {
        throw InputError(fileName, best.header.line,
                         fmt::format("the column {} is there twice", inQuotes(best.repeated)));
    }
    return std::move(best.header);
}

}  // namespace gridsplit
