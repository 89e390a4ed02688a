#include "core/formats/table/header.h"

#include <fmt/core.h>

#include <algorithm>
#include <tuple>

#include "core/base/wording.h"
#include "core/formats/limits.h"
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

/// A heading as a whole, and without its unit.
struct Key {
    std::string whole;
    std::string name;
    bool knownUnit = false;

    explicit Key(std::string_view cell) : whole(keyOf(cell)) {
        if (const SplitHeading split = splitHeading(cell); split.name != cell) {
            name = keyOf(split.name);
            knownUnit = parseUnit(split.unit).has_value();
        }
    }
};

/// The positions that bear the name. "p_max (kW)" bears the name p_max_mw, but "bus (kV)" does not give buses.
std::vector<int> positionsOf(const std::string& name, const InputColumn& column, const std::vector<Key>& keys) {
    const bool takesUnit = column.dimension || column.anyUnit;
    const Key wanted(name);
    std::vector<int> exact;
    std::vector<int> withUnit;
    for (int position = 0; position < count(keys); ++position) {
        const Key& key = keys[position];
        if (key.whole == wanted.whole) {
            exact.push_back(position);
        } else if (!key.name.empty() && (takesUnit || !key.knownUnit) &&
                   (key.name == wanted.whole || (key.name == wanted.name && column.dimension))) {
            withUnit.push_back(position);
        }
    }
    // Two columns of one figure are refused, whereas "bus (name)" may stand beside "bus".
    if (exact.empty() || column.dimension) {
        exact.insert(exact.end(), withUnit.begin(), withUnit.end());
    }
    return exact;
}

void match(const InputColumn& column, const std::vector<Key>& keys, Candidate& candidate) {
    std::vector<int> found = positionsOf(column.name, column, keys);
    for (auto alias = column.aliases.begin(); found.empty() && alias != column.aliases.end(); ++alias) {
        found = positionsOf(*alias, column, keys);
    }
    candidate.header.positions.push_back(found.empty() ? -1 : found[0]);
    if (!found.empty()) {
        ++candidate.matches;
        if (found.size() > 1) {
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
    if (!RecordSplitter(copy, separator).take(cells).empty() && cells.size() <= kMaxTableColumns) {
        cells.clear();
    }
    candidate.header.cells.assign(cells.begin(), cells.end());
    const std::vector<Key> keys(cells.begin(), cells.end());
    for (const InputColumn& column : columns) {
        match(column, keys, candidate);
    }
    return candidate;
}

Candidate bestCandidate(std::string_view text, const std::vector<InputColumn>& columns, std::string_view separators) {
    Candidate best;
    std::string_view rest = text;
    for (int line = 1, searched = 0; !rest.empty() && searched < kLinesSearched; ++line) {
        const std::string_view content = takeLine(rest);
        searched += content.empty() ? 0 : 1;
        if (std::none_of(content.begin(), content.end(), isLetter)) {
            continue;
        }
        for (const char separator : separators) {
            if (Candidate candidate = candidateOf(content, separator, columns); candidate.merit() > best.merit()) {
                best = std::move(candidate);
                best.header.line = line;
                best.header.bodyOffset = text.size() - rest.size();
            }
        }
    }
    return best;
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

bool hasHeader(std::string_view text, const std::vector<InputColumn>& columns, std::string_view separators) {
    const Candidate best = bestCandidate(text, columns, separators);
    return best.matches > 0 && best.missing.empty() && best.header.cells.size() > 1;
}

TableHeader findHeader(const std::string& fileName, std::string_view text, const std::vector<InputColumn>& columns,
                       std::string_view separators) {
    Candidate best = bestCandidate(text, columns, separators);
    if (best.header.cells.size() > kMaxTableColumns) {
        throw InputError(fileName, best.header.line,
                         "the header has more than the limit of " + counted(kMaxTableColumns, "column"));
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
