#include "core/base/quoting.h"

#include <algorithm>

namespace gridsplit {

void replaceNoBreakSpaces(std::string& text) {
    std::size_t kept = std::min(text.find(kNoBreakSpace), text.size());
    for (std::size_t i = kept; i < text.size(); ++i) {
        const bool found = text[i] == kNoBreakSpace[0] && text[i + 1] == kNoBreakSpace[1];
        text[kept++] = found ? ' ' : text[i];
        i += found ? 1 : 0;
    }
    text.resize(kept);
}

std::string onOneLine(std::string_view text) {
    std::string result(text);
    replaceNoBreakSpaces(result);
    std::replace_if(
        result.begin(), result.end(), [](unsigned char c) { return c < ' ' || c == 0x7F; }, ' ');
    return result;
}

std::string inQuotes(std::string_view text) {
    std::size_t kept = std::min<std::size_t>(text.size(), 60);
    while (kept > 0 && kept < text.size() && (text[kept] & 0xC0) == 0x80) {
        --kept;
    }
    return '"' + onOneLine(text.substr(0, kept)) + (kept < text.size() ? "...\"" : "\"");
}

std::string shortList(const std::vector<std::string>& items) {
    const std::size_t shown = items.size() > 10 ? 8 : items.size();
    std::string list;
    for (std::size_t i = 0; i < shown; ++i) {
        list.append(i > 0 ? ", " : "").append(items[i]);
    }
    return shown < items.size() ? list + " and " + std::to_string(items.size() - shown) + " more" : list;
}

}  // namespace gridsplit
