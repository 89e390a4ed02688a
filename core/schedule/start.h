#pragma once

#include "core/schedule/forms/form.h"

namespace gridsplit::scheduling {

/// Whether `earlier` is a schedule with the same rows, devices and number of periods.
bool fits(const Network& network, const ScheduleInputs& inputs, const ScheduleResult& earlier);

/// Whether the day's inputs have an earlier result that fits.
bool resumes(const Day& day);

/// Where the iteration begins: at the earlier result if the day resumes, else at `plan`.
Point startingPoint(const Day& day, Plan plan, NetworkForm form);

/// The day's own form of a limit that a result for the same rows lists. Null where it has none.
const Limit* limitOf(const Day& day, const ScheduleResult& earlier, const PeriodLimit& listed);

/// A device's power in a result for the same rows.
const PerPeriod& powerIn(const ScheduleResult& earlier, Day::Origin origin);

}  // namespace gridsplit::scheduling
