#pragma once

#include <span>

#include "ui/map/colouring.h"
#include "ui/map/space.h"

namespace gridsplit {

struct MapLabel {
    QString text;
    QRectF box;
    Subject subject;
    bool isUrgent = false;  ///< Of a selected or marked element. Set in bold.
};

inline constexpr int kLabelPixels = 10;

/// Finds free places for as many labels as there is room for: those of `urgent` elements first and at any zoom, then
/// high loadings, bus names, and close up the figures of branches and units. No two overlap.
std::vector<MapLabel> placeLabels(const MapFrame& frame, MapLayer layer, std::span<const Subject> urgent, Space& space);

}  // namespace gridsplit
