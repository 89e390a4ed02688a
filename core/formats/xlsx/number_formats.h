#pragma once

#include <string>
#include <vector>

#include "core/base/input.h"

namespace gridsplit::xlsx {

/// A workbook stores dates, clock times and percentages as plain numbers. Only a cell's style tells them apart.
class NumberFormats {
public:
    enum class Shows { Number, Percentage, Clock, Date };

    NumberFormats() = default;
    NumberFormats(InputFile styles, bool datesFrom1904);

    /// The number as the table reader takes it: "12.5", "90%", "14:30" or "2024-03-31 14:30".
    std::string text(double value, std::size_t style) const;

private:
    std::vector<Shows> ofStyle_;
    bool datesFrom1904_ = false;
};

}  // namespace gridsplit::xlsx
