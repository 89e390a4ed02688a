#pragma once

#include <QStringList>
#include <memory>
#include <vector>

#include "core/study/run.h"
#include "ui/session/edit.h"
#include "ui/session/places.h"

namespace gridsplit::ui {

/// A run with all that the window shows of it, made on a worker.
struct Outcome {
    Run run;
    Findings findings;
    Findings record;  ///< Tables of its warnings, files and settings.
    /// Of a dispatch: those that its result reports, in that order, and then the others that it secures.
    std::vector<Contingency> contingencies;
    std::vector<Edit> edits;  ///< The what-if edits that its network holds.
    QStringList settings;     ///< What the study's fields held when it began.
    QString storeFailure;     ///< Why it could not be stored.
};

std::shared_ptr<Outcome> outcomeOf(Run run);

/// Gives the run its id, or returns why not: a result is shown whether or not it can be stored.
QString tryToStore(Run& run, const Places& places);

}  // namespace gridsplit::ui
