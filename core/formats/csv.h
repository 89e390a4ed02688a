#pragma once

#include <string>
#include <string_view>

namespace gridsplit {

/// Text as one CSV cell, quoted where needed. Text that a spreadsheet would run as a formula gets a leading apostrophe,
/// which InputTable takes off again.
std::string csvText(std::string_view text);
/// Whether csvText puts that apostrophe before the text.
bool needsFormulaGuard(std::string_view text);
/// The shortest digits that read back as the same number, under every locale; empty for NaN.
std::string csvNumber(double value);

}  // namespace gridsplit
