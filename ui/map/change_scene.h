#pragma once

#include <optional>

#include "ui/map/scene.h"

namespace gridsplit {

/// The later scene, with what changed since the earlier: flows, outputs, switching and overloads.
/// Empty unless both show flows on the same buses, branches and units.
std::optional<MapScene> sceneOfChange(const MapScene& earlier, MapScene later);

}  // namespace gridsplit
