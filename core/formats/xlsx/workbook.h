#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "core/formats/archive.h"
#include "core/formats/xlsx/number_formats.h"

namespace gridsplit {

/// Stands for a cell whose formula has no stored value, which must not pass for an empty one.
inline constexpr std::string_view kUncalculated = "#UNCALCULATED";

/// The worksheets of an .xlsx file (ECMA-376, part 1). Every fault is an InputError.
class Workbook {
public:
    struct Sheet {
        std::string name;
        std::string path;
        bool hidden = false;
    };

    /// `file` must outlive the workbook.
    explicit Workbook(const InputFile& file);

    const std::vector<Sheet>& sheets() const { return sheets_; }
    /// The sheet as comma-separated text whose lines are its rows, named "FILE#SHEET". A formula gives its stored
    /// value, a date is written as 2024-03-31 14:30, and a cell that is merged downwards fills its rows.
    InputFile read(const Sheet& sheet) const;

private:
    InputFile part(const std::string& path) const;
    void readStrings(const std::string& path);

    std::string name_;
    Archive archive_;
    std::vector<Sheet> sheets_;
    std::vector<std::string> strings_;
    xlsx::NumberFormats formats_;
};

}  // namespace gridsplit
