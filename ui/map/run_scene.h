#pragma once

#include <optional>

#include "core/dispatch/aftermath.h"
#include "ui/map/scene.h"

namespace gridsplit {

struct Run;
struct ScanResult;
struct Snapshot;

/// Which of a run's states to show.
struct SceneChoice {
    std::optional<Contingency> contingency;  ///< Of a dispatch or a security analysis. Unset: the intact grid.
    Moment moment = Moment::AfterRedispatch;
    std::optional<int> period;  ///< Of a schedule, from 0. Unset: each branch's and bus's highest values of the day.
    bool ofAcCheck = true;      ///< Of a DC dispatch that was checked in AC: the check's figures, else its own.
};

/// The state of the grid that a run found, with `marks` from its Findings. A contingency's or a period's scene marks
/// its own overloads instead. A run with no answer gives the scene of its case, and one with no network an empty one.
MapScene sceneOfRun(const Run& run, std::vector<Position> positions, std::vector<Mark> marks,
                    const SceneChoice& choice = {});

/// One scan of a monitor, with its alarms. One without a state has no figure at all, and is drawn on `network`.
MapScene sceneOfScan(const ScanResult& scan, const Snapshot& snapshot, const std::shared_ptr<const Network>& network,
                     std::vector<Position> positions);

}  // namespace gridsplit
