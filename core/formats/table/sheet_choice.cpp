#include "core/formats/table/sheet_choice.h"

#include <fmt/core.h>

#include <algorithm>

#include "core/formats/files.h"
#include "core/formats/names.h"
#include "core/formats/text.h"
#include "core/formats/xlsx/workbook.h"

namespace gridsplit {
namespace {

using Sheets = std::vector<Workbook::Sheet>;

std::string namesOf(const Sheets& sheets) {
    std::vector<std::string> names(sheets.size());
    std::ranges::transform(sheets, names.begin(), [](const Workbook::Sheet& sheet) { return inQuotes(sheet.name); });
    return shortList(names);
}

bool hasInName(const Workbook::Sheet& sheet, const std::vector<std::string_view>& words) {
    const std::string name = foldedName(sheet.name);
    return std::ranges::any_of(words, [&](std::string_view word) { return name.find(word) != std::string::npos; });
}

ChosenSheet open(InputFile text, const std::vector<InputColumn>& columns) {
    TableHeader header = findHeader(text.name, text.bytes, columns, ",");
    return {std::move(text), std::move(header)};
}

/// One sheet's text is held at a time.
Sheets sheetsWith(const std::vector<InputColumn>& columns, const Workbook& book, const Sheets& sheets) {
    Sheets found;
    std::size_t bytes = 0;
    for (const Workbook::Sheet& sheet : sheets) {
        const InputFile text = book.read(sheet);
        checkFileSize(text.name, bytes += text.bytes.size());
        if (hasHeader(text.bytes, columns, ",")) {
            found.push_back(sheet);
        }
    }
    return found;
}

}  // namespace

ChosenSheet chooseSheet(const InputFile& workbook, const std::vector<InputColumn>& columns,
                        const std::vector<std::string_view>& words) {
    const Workbook book(workbook);
    const SheetPath path = splitSheetPath(workbook.name);
    Sheets sheets = book.sheets();
    std::erase_if(sheets, [&](const Workbook::Sheet& sheet) {
        return path.sheet.empty() ? sheet.hidden : foldedName(sheet.name) != foldedName(path.sheet);
    });
    if (sheets.empty()) {
        throw InputError(path.file, 0,
                         fmt::format("the workbook has no {}; it has {}",
                                     path.sheet.empty() ? "visible sheet" : "sheet " + inQuotes(path.sheet),
                                     namesOf(book.sheets())));
    }
    if (sheets.size() == 1) {
        return open(book.read(sheets[0]), columns);
    }
    const auto isNamedSo = [&](const Workbook::Sheet& sheet) { return hasInName(sheet, words); };
    Sheets fitting = sheetsWith(columns, book, sheets);
    if (std::ranges::any_of(fitting, isNamedSo)) {
        const std::vector<std::string_view> anyTable{"scan", "export",     "point",  "profile",    "device",
                                                     "cost", "contingenc", "outage", "coordinate", "change"};
        std::erase_if(fitting,
                      [&](const Workbook::Sheet& sheet) { return !isNamedSo(sheet) && hasInName(sheet, anyTable); });
    }
    if (fitting.size() <= 1) {
        // Where none fits, the likeliest sheet says which column it lacks.
        const auto likeliest = std::ranges::find_if(sheets, isNamedSo);
        return open(book.read(!fitting.empty()            ? fitting[0]
                              : likeliest != sheets.end() ? *likeliest
                                                          : sheets[0]),
                    columns);
    }
    if (std::ranges::count_if(fitting, isNamedSo) != 1) {
        throw InputError(path.file, 0,
                         fmt::format("the table may be on any of the sheets {}; name one, as in {}#{}",
                                     namesOf(fitting), path.file, fitting[0].name));
    }
    const auto named = std::ranges::find_if(fitting, isNamedSo);
    ChosenSheet chosen = open(book.read(*named), columns);
    fitting.erase(named);
    chosen.warning =
        fmt::format("{} is read, and not {}, which may hold such a table too.", chosen.text.name, namesOf(fitting));
    return chosen;
}

}  // namespace gridsplit
