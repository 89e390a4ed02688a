#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "core/formats/table.h"
#include "core/formats/table/dates.h"

namespace gridsplit {

/// `local` counts seconds from 1970 on the file's own clock.
Timestamp dated(std::int64_t local, const std::optional<int>& offsetMinutes = {});
/// A time without a date.
Timestamp undated(std::int64_t seconds);
/// Nothing for a date that the calendar lacks, or that lies outside 1900 to 2200.
std::optional<std::int64_t> midnightOf(int year, int month, int day);
/// Fails the row unless the cell is a date, a clock time or both.
SpeltTime speltTimeIn(const InputTable& table, const InputRow& row, int column);

}  // namespace gridsplit
