#pragma once

#include "core/estimation/scan.h"

namespace gridsplit::estimation {

/// Compares a scan's typical values with the case. Throws InputError where they can only be in other units, and adds
/// a warning where the units or the sign of the injections are in doubt.
void checkScale(Scan& scan, const Network& network);

}  // namespace gridsplit::estimation
