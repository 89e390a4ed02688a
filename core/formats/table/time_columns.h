#pragma once

#include <string>
#include <vector>

#include "core/formats/table.h"

namespace gridsplit {

/// The time of each row of a table, from one column or from several: a date and a clock time, or a year, month and day
/// with a period or an hour.
class TimeColumns {
public:
    /// A reader's own columns, with those of times after them.
    static std::vector<InputColumn> after(std::vector<InputColumn> columns);

    /// `first` is the number of the reader's own columns.
    TimeColumns(const InputTable& table, int first) : table_(table), first_(first) {}

    bool present() const;
    /// Whether the rows count periods within a day.
    bool byPeriod() const;
    /// One for each row. Adds a warning where the length of a period had to be assumed.
    std::vector<Timestamp> read(std::vector<std::string>& warnings) const;

private:
    enum Part { Time, Date, Year, Month, Day, Period, Hour, Minute };

    bool has(Part part) const { return table_.has(first_ + part); }
    bool hasDays() const { return has(Date) || (has(Year) && has(Month) && has(Day)); }
    std::vector<Timestamp> days() const;
    std::vector<std::int64_t> secondsOfPeriods(const std::vector<Timestamp>& days,
                                               std::vector<std::string>& warnings) const;
    std::vector<std::int64_t> secondsOfHours() const;

    const InputTable& table_;
    int first_;
};

}  // namespace gridsplit
