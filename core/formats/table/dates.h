#pragma once

#include <optional>
#include <string_view>

namespace gridsplit {

/// A date, a clock time or both, as one cell spells them.
struct SpeltTime {
    bool hasDate = false;
    int year = 0;
    int month = 0;
    int day = 0;
    bool monthOrDayFirst = false;  ///< "01/02/2024": `month` holds the first number and `day` the second.
    bool yearInDoubt = false;      ///< "24-03-31" may start or end with its year.
    int seconds = 0;               ///< Since midnight.
    std::optional<int> offsetMinutes;
};

/// Checks the clock, but not the calendar.
std::optional<SpeltTime> parseTime(std::string_view cell);

}  // namespace gridsplit
