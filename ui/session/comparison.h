#pragma once

#include <QStringList>
#include <vector>

#include "ui/session/job_runner.h"
#include "ui/session/order.h"
#include "ui/session/places.h"

namespace gridsplit {
struct MapScene;
}

namespace gridsplit::ui {

/// Several runs side by side, made on a worker. Each has a lane, numbered like the rows of the main table.
struct Comparison {
    std::vector<Run> runs;
    std::vector<int> lanes;  ///< One for each run. A method that refused the problem has a lane and no run.
    QStringList labels;      ///< By lane.
    Findings findings;
    QString storeFailure;
    std::shared_ptr<const MapScene>
        change;  ///< From the first to the second of two stored runs of one grid; else null.
};

/// The labels of the lanes that compareMethods() will report to.
QStringList laneLabels(const Request& request, const std::vector<std::string>& methods,
                       const std::vector<double>& rhos);

/// Runs and stores the variations one after another, so that each has the whole machine and the times compare.
/// A stop ends the present one and leaves out the rest. Throws InputError if every variation is refused.
Comparison compareMethods(const Assignment& assignment, const std::vector<std::string>& methods,
                          const std::vector<double>& rhos, const Places& places, Job& job);

Comparison compareStored(const std::vector<RunId>& ids, const Places& places);

}  // namespace gridsplit::ui
