#pragma once

#include <QPainter>

#include "ui/map/colouring.h"
#include "ui/map/space.h"

namespace gridsplit {

/// Draws the lines, buses and symbols of a frame, and notes in `space` where they are.
void paintEquipment(QPainter& painter, const MapFrame& frame, const Colouring& colouring, const Theme& theme,
                    Space& space);

}  // namespace gridsplit
