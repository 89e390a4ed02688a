#pragma once

#include "core/schedule/result.h"

namespace gridsplit::scheduling {

/// Less than this, in MW or MWh, shows as 0.0 and is not remarked on.
inline constexpr double kVisibleMw = 0.05;

/// Sums over the grid in each period, in MW or $/MWh. A list is empty where the study has nothing of its kind.
struct Totals {
    PerPeriod generation;
    std::vector<Series> supply;  ///< The generation by fuel, or in a case without fuels by kind of unit.
    PerPeriod curtailed;
    PerPeriod charge;
    PerPeriod discharge;
    PerPeriod flexibleLoad;
    PerPeriod unserved;
    PerPeriod energyPrice;  ///< The mean over the buses of their islands' prices.
    PerPeriod lowestPrice;
    PerPeriod highestPrice;
};

Totals totalsOf(const ScheduleResult& result, const Network& network);
double energyOf(const PerPeriod& mw, const ScheduleResult& result);
/// The times, without the date where all share one.
std::vector<std::string> periodLabels(const ScheduleResult& result);

inline Severity noticeIf(bool condition) {
    return condition ? Severity::Notice : Severity::Normal;
}

/// The findings without figures, charts and tables, which take far longer.
Findings verdictAlone(const ScheduleResult& result, const Network& network);
std::vector<Chart> chartsOf(const ScheduleResult& result, const Totals& totals);
std::vector<Table> tablesOf(const ScheduleResult& result, const Network& network, const Totals& totals);
/// The tables with a column for each period, of any size. tablesOf() gives a notice in place of a very large one.
std::vector<Table> wholeTimeTables(const ScheduleResult& result, const Network& network);

}  // namespace gridsplit::scheduling
