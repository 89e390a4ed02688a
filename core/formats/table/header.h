#pragma once

#include <string>
#include <vector>

#include "core/formats/table.h"

namespace gridsplit {

struct TableHeader {
    char separator = ',';
    int line = 0;
    std::size_t bodyOffset = 0;
    std::vector<std::string> cells;  ///< As written.
    std::vector<int> positions;      ///< Of each column asked for; -1 where it is absent.
};

/// Finds the line near the top, and the separator, that give the most of these columns.
/// It is an InputError if a required one is missing or any is there twice.
TableHeader findHeader(const std::string& fileName, std::string_view text, const std::vector<InputColumn>& columns,
                       std::string_view separators = ",;\t|");
/// Whether findHeader() would find one of several cells with every required column.
bool hasHeader(std::string_view text, const std::vector<InputColumn>& columns, std::string_view separators);

/// In lower case, with underscores for blanks and hyphens, and none around a colon.
std::string plainHeading(std::string_view cell);

}  // namespace gridsplit
