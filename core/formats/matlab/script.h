#pragma once

#include <string>

#include "core/formats/matlab/value.h"

namespace gridsplit::matlab {

/// Runs the small part of MATLAB that case files use: assignments, arithmetic, subscripts, MATPOWER's column names and
/// `if`. Any other statement that would run is an InputError at its line; none is skipped.
Workspace runScript(const std::string& fileName, const std::string& text);

}  // namespace gridsplit::matlab
