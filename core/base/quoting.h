#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace gridsplit {

// A user's text within a message.

/// Text pasted from a web page has no-break spaces, which look the same as blanks and should match them.
inline constexpr std::string_view kNoBreakSpace = "\xC2\xA0";
void replaceNoBreakSpaces(std::string& text);
/// With blanks for line ends, other control characters and no-break spaces.
std::string onOneLine(std::string_view text);
/// A user's text in quotes for a message, cut short if long and free of control characters.
std::string inQuotes(std::string_view text);
/// "a, b, c" for a message; a long list ends in "and 12 more".
std::string shortList(const std::vector<std::string>& items);

}  // namespace gridsplit
