#pragma once

#include "ui/map/describe.h"
#include "ui/theme/theme.h"

namespace gridsplit {

/// Rich text for a tooltip or a label, in which the user's names stay text.
QString cardOf(const Description& description, const Theme& theme);

}  // namespace gridsplit
