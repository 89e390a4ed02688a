#pragma once

#include <filesystem>
#include <string>
#include <string_view>

#include "core/base/input.h"

namespace gridsplit {

// Paths are UTF-8 on every system. Each failure is an InputError that names the path and the cause.

/// "book.xlsx#Costs" is a sheet of a workbook. Any other path has an empty `sheet`.
struct SheetPath {
    std::string file;
    std::string sheet;
};
SheetPath splitSheetPath(std::string_view path);

/// The whole file, up to kMaxFileBytes. For a sheet that is its workbook, under the sheet's path.
InputFile readFile(const std::string& path);
/// Writes beside `path` and renames, so that a failure leaves the old file as it was.
void writeFile(const std::string& path, std::string_view bytes);

std::filesystem::path pathFromUtf8(std::string_view path);
std::string utf8FromPath(const std::filesystem::path& path);
/// ".raw" for "grids/North.RAW"; empty where there is none.
std::string fileExtension(std::string_view path);
/// "North" for "grids/North.RAW", and "demo" for "example:demo.m".
std::string fileStem(std::string_view path);

}  // namespace gridsplit
