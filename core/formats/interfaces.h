#pragma once

#include <optional>
#include <vector>

#include "core/base/input.h"
#include "core/grid/network.h"

namespace gridsplit {

/// Gives the network the interfaces of a table. Throws InputError with the line, and then changes nothing.
void applyInterfaces(const InputFile& file, Network& network);

/// The CSV text that applyInterfaces() takes.
std::string writeInterfaces(const Network& network);

/// The branches that leave an area, each metered on its side; with `toArea`, only those to that one.
std::vector<Interface::Term> tiesOf(const Network& network, int area, std::optional<int> toArea = {});

}  // namespace gridsplit
