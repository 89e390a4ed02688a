#pragma once

#include "ui/map/run_scene.h"

namespace gridsplit {

/// Fills the scene of a run's case with the chosen state of its dispatch, in DC or in AC.
void showDispatch(MapScene& scene, const Run& run, const SceneChoice& choice);

}  // namespace gridsplit
