#pragma once

#include <string>
#include <string_view>

#include "core/base/findings.h"
#include "core/base/summary.h"

namespace gridsplit {

/// "12,345.6" under every locale; "n/a" for NaN. Negative `decimals` ask for significant digits.
std::string formatNumber(double value, int decimals);
/// A cell as its column shows it; an unknown number is empty.
std::string formatCell(const Cell& cell, const Column& column);
/// "Flow (MW)"
std::string columnHeading(const Column& column);
/// "1 bus", "2,869 buses". The plural defaults to the singular with an s.
std::string counted(long number, std::string_view singular, std::string_view plural = {});
/// The verdict of a run that has no answer: "Not solved: " and the reason.
std::string unsolvedVerdict(const Summary& summary);

}  // namespace gridsplit
