#pragma once

#include "core/estimation/scan.h"

namespace gridsplit::estimation {

/// The current of 1 p.u. at a bus; 0 where the case gives it no base voltage.
double baseKiloamperes(const Network& network, int bus);

/// Compares a scan's typical values with the case. Throws InputError where they can only be in other units, and adds
/// a warning where the units or the sign of the injections are in doubt.
void checkScale(Scan& scan, const Network& network);

}  // namespace gridsplit::estimation
