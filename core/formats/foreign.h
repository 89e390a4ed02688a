#pragma once

#include "core/base/input.h"

namespace gridsplit {

/// Refuses a file in a known format that we do not read, by the format's name and with the way to export one that we
/// do.
void refuseForeignFormat(const InputFile& file);

}  // namespace gridsplit
