#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "core/base/input.h"

namespace gridsplit {

// The files of cases/, built into the program. "example:demo-scan.csv" addresses one; the extension may be left out.

inline constexpr std::string_view kExamplePrefix = "example:";
/// Profiles that suit any grid: an invented day whose peak is the case's own load.
inline constexpr const char* kTypicalDay = "example:typical-day.csv";

/// An entry of the catalogue. Its files are given by address, and are empty where it has none for that role.
struct Example {
    enum class Kind { Grid, Problem };
    std::string name;  ///< "demo"
    Kind kind = Kind::Grid;
    std::string title;
    std::string description;  ///< One line.
    std::string file;         ///< "example:demo.m"
    std::string coordinates;
    std::string scan;
    std::string scanTruth;
    std::string profiles;
    std::string devices;
    std::string contingencies;
    std::string events;  ///< Of a simulated day for the monitor.
};

/// The demonstration grid first.
const std::vector<Example>& examples();
/// The entry that "example:demo" or "example:demo.m" addresses; null for any other text.
const Example* findExample(std::string_view address);
/// The names of all bundled files, such as "demo.m".
std::vector<std::string> bundledFiles();

/// A bundled file for an "example:" address, named by its full address, else the file at that path.
InputFile openInput(const std::string& pathOrAddress);
/// The same for a case or a boundary set, which may be a folder or one of several loose files.
InputFile openCase(const std::string& pathOrAddress);
/// The path or address of the coordinates that belong to a case, bundled or not.
std::optional<std::string> findCoordinates(const std::string& pathOrAddress);

}  // namespace gridsplit
