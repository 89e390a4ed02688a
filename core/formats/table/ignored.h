#pragma once

#include <initializer_list>
#include <string>
#include <string_view>
#include <vector>

#include "core/formats/table.h"

namespace gridsplit {

// A column that no reader takes is a warning. One that may hold what the study is about must lower the verdict too.

/// The runs of letters and of digits in a text, in lower case: "NorthLoad_2" has north, load and 2.
std::vector<std::string> wordsOf(std::string_view text);
bool hasWord(std::string_view text, std::initializer_list<std::string_view> words);

/// A column of numbers whose heading speaks of power, energy or money.
bool looksLikeLoadOrPrice(const InputTable& table, int column);

/// Adds the table's warnings of other columns and sheets.
void warnOfIgnored(const InputTable& table, std::vector<std::string>& warnings);
/// Adds a phrase such as `column "demand" of day.csv, which may be load and is not read`, unless there are no columns,
/// and one for any sheets that were passed over.
void listAsNotChecked(const InputTable& table, const std::vector<int>& columns, std::string_view mayBe,
                      std::vector<std::string>& notChecked);

}  // namespace gridsplit
