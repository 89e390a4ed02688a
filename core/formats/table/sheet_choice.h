#pragma once

#include <optional>
#include <string>
#include <vector>

#include "core/formats/table/header.h"

namespace gridsplit {

struct ChosenSheet {
    InputFile text;
    TableHeader header;
    std::optional<std::string>
        warning;  ///< Of other sheets that have the columns, and are not named after another table.
};

/// The sheet that the file's name gives, as in "book.xlsx#Costs"; else the only visible one that has the columns; else
/// the only one of those with one of `words` in its name. Any further doubt is an InputError.
ChosenSheet chooseSheet(const InputFile& workbook, const std::vector<InputColumn>& columns,
                        const std::vector<std::string_view>& words);

}  // namespace gridsplit
