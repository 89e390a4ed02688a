#pragma once

#include <QStringList>
#include <memory>
#include <vector>

#include "core/grid/change.h"
#include "core/study/run.h"
#include "ui/session/places.h"

namespace gridsplit::ui {

/// A run with all that the window shows of it, made on a worker.
struct Outcome {
    Run run;
    Findings findings;
    Findings record;  ///< Tables of its warnings, files and settings.
    /// All whose state the map can show, those in trouble first.
    std::vector<Contingency> contingencies;
    std::vector<Change> edits;  ///< The what-if edits that its network holds.
    QStringList settings;       ///< What the study's fields held when it began.
    QString storeFailure;       ///< Why it could not be stored.

    /// Where the subject's contingency is among `contingencies`; -1 for the intact grid.
    int placeOfContingency(const Subject& subject) const;
};

std::shared_ptr<Outcome> outcomeOf(Run run);

/// Gives the run its id, or returns why not: a result is shown whether or not it can be stored.
QString tryToStore(Run& run, const Places& places);

}  // namespace gridsplit::ui
