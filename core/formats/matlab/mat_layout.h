#pragma once

#include <string_view>

namespace gridsplit::matlab {

/// Checks that a .mat file holds all that its sizes announce, and throws a Refusal if not. matio trusts those sizes: it
/// reads a file that is cut short as if zeros followed, and one damaged byte can make it allocate gigabytes.
/// A version 7.3 file is HDF5 within, and is left to that library.
void checkMatLayout(std::string_view bytes);

}  // namespace gridsplit::matlab
