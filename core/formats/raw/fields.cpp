#include <algorithm>

#include "core/formats/raw/records.h"
#include "core/formats/text.h"

namespace gridsplit::raw {
namespace {

bool endsField(char c) {
    return isBlank(c) || c == ',' || c == '/';
}

/// PSS/E does not escape the quote in 'O'BRIEN', so a quote closes a field only where the field can end. With
/// `pairing`, it must also leave no odd quote before the next comma, as the inner one of 'MILE 7' TAP' does.
std::size_t closingQuote(std::string_view field, bool pairing) {
    const auto closes = [&](std::size_t at) {
        const std::string_view rest = field.substr(at + 1);
        if (rest.empty() || !endsField(rest[0])) {
            return rest.empty();
        }
        return !pairing || std::ranges::count(rest.substr(0, rest.find_first_of(",/")), field[0]) % 2 == 0;
    };
    std::size_t close = field.find(field[0], 1);
    while (close != std::string_view::npos && !closes(close)) {
        close = field.find(field[0], close + 1);
    }
    return close;
}

enum class Split { Clean, StrayQuote, Unclosed };

Split split(std::string_view line, bool pairing, std::vector<std::string_view>& fields) {
    fields.clear();
    Split outcome = Split::Clean;
    for (line = trimmed(line); !line.empty() && line[0] != '/';) {
        const bool quoted = line[0] == '\'' || line[0] == '"';
        const std::size_t end =
            quoted ? closingQuote(line, pairing) : std::find_if(line.begin(), line.end(), endsField) - line.begin();
        if (end == std::string_view::npos) {
            return Split::Unclosed;
        }
        fields.push_back(trimmed(quoted ? line.substr(1, end - 1) : line.substr(0, end)));
        if (!quoted && (fields.back().ends_with('\'') || fields.back().ends_with('"'))) {
            outcome = Split::StrayQuote;
        }
        line.remove_prefix(quoted ? end + 1 : end);
        for (bool comma = false; !line.empty() && (isBlank(line[0]) || (line[0] == ',' && !comma));
             line.remove_prefix(1)) {
            comma = comma || line[0] == ',';
        }
    }
    return outcome;
}

}  // namespace

bool splitFields(std::string_view line, std::vector<std::string_view>& fields) {
    // Pairing looks ahead from each quote, which takes too long on a line that no program wrote.
    constexpr std::size_t kLongestPairedLine = 2000;
    const Split plain = split(line, false, fields);
    if (plain == Split::Clean || line.size() > kLongestPairedLine) {
        return plain != Split::Unclosed;
    }
    return split(line, true, fields) != Split::Unclosed || split(line, false, fields) != Split::Unclosed;
}

}  // namespace gridsplit::raw
