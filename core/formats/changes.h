#pragma once

#include <span>
#include <string>
#include <vector>

#include "core/base/input.h"
#include "core/grid/change.h"

namespace gridsplit {

/// Reads a table of what-ifs and makes them, in its order. Throws InputError with the line, and then changes nothing.
std::vector<Change> applyChanges(const InputFile& file, Network& network);

/// The CSV text that applyChanges() takes.
std::string writeChanges(std::span<const Change> changes, const Network& network);

}  // namespace gridsplit
