#include "core/formats/table/ignored.h"

#include <fmt/core.h>

#include <algorithm>

#include "core/formats/names.h"
#include "core/formats/text.h"

namespace gridsplit {

std::vector<std::string> wordsOf(std::string_view text) {
    const auto isWordLetter = [](char c) { return isLetter(c) || (c & 0x80) != 0; };
    std::vector<std::string> words;
    char last = ' ';
    for (const char c : text) {
        const bool capitalWithin = last >= 'a' && last <= 'z' && c >= 'A' && c <= 'Z' && words.back().size() > 1;
        const bool goesOn = (isDigit(c) && isDigit(last)) || (isWordLetter(c) && isWordLetter(last) && !capitalWithin);
        if (goesOn) {
            words.back() += c;
        } else if (isDigit(c) || isWordLetter(c)) {
            words.emplace_back(1, c);
        }
        last = c;
    }
    std::ranges::transform(words, words.begin(), foldedName);
    return words;
}

bool hasWord(std::string_view text, std::initializer_list<std::string_view> words) {
    const std::vector<std::string> own = wordsOf(text);
    return std::ranges::find_first_of(own, words) != own.end();
}

bool looksLikeLoadOrPrice(const InputTable& table, int column) {
    const std::string& heading = table.heading(column);
    const auto holds = [&](std::string_view part) { return heading.find(part) != std::string::npos; };
    const auto parts = {"load",  "demand", "consum", "power", "energy", "price", "cost", "tariff", "bid",
                        "offer", "lmp",    "kw",     "mw",    "gw",     "$",     "€",    "£"};
    return (std::ranges::any_of(parts, holds) || hasWord(heading, {"p", "pd", "pmax", "pmin", "eur", "usd"})) &&
           table.holdsNumbers(column);
}

void warnOfIgnored(const InputTable& table, std::vector<std::string>& warnings) {
    for (const auto& warning : {table.ignoredColumnsWarning(), table.ignoredSheetsWarning()}) {
        if (warning) {
            warnings.push_back(*warning);
        }
    }
}

void listAsNotChecked(const InputTable& table, const std::vector<int>& columns, std::string_view mayBe,
                      std::vector<std::string>& notChecked) {
    std::vector<std::string> names(columns.size());
    std::ranges::transform(columns, names.begin(), [&](int column) { return inQuotes(table.writtenHeading(column)); });
    if (table.ignoredSheetsWarning()) {
        notChecked.push_back(fmt::format("the sheets beside {} that have its columns", table.name()));
    }
    if (!names.empty()) {
        const bool several = names.size() > 1;
        notChecked.push_back(fmt::format("column{} {} of {}, which may be {} and {} not read", several ? "s" : "",
                                         shortList(names), table.name(), mayBe, several ? "are" : "is"));
    }
}

}  // namespace gridsplit
