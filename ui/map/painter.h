#pragma once

#include <span>

#include "ui/map/labels.h"
#include "ui/map/legend.h"

namespace gridsplit {

/// Draws a scene with its caption and legend, on a screen, a picture or a page alike.
class MapPainter {
public:
    /// Starts on the scene's preferred layer.
    explicit MapPainter(MapScene scene = {}, const Theme& theme = Theme::light());

    const MapScene& scene() const { return scene_; }
    const MapGeometry& geometry() const { return geometry_; }
    const Theme& theme() const { return theme_; }
    MapLayer layer() const { return colouring_.layer; }

    /// A layer that the scene lacks gives the voltage levels.
    void setStyle(MapLayer layer, const Theme& theme);
    void moveBus(int bus, const Position& position);

    /// The part of a picture that the caption and the legend leave free.
    QRectF clearArea(QSizeF size) const;
    /// The camera that shows the whole network.
    Camera fitted(QSizeF size) const;
    MapFrame frame(const Camera& camera) const { return {scene_, geometry_, camera}; }

    /// Fills the camera's size from the painter's origin, and returns the labels that found room.
    /// `selection` and `hovered` hold drawnSubject()s.
    std::vector<MapLabel> paint(QPainter& painter, const Camera& camera, std::span<const Subject> selection = {},
                                const Subject& hovered = {}) const;

private:
    void paintMarks(QPainter& painter, const MapFrame& frame, Space& space) const;
    void paintCaption(QPainter& painter, double width) const;

    MapScene scene_;
    Theme theme_;
    MapGeometry geometry_;
    std::vector<MarkGroup> marks_;
    Colouring colouring_;
    Legend legend_;
};

}  // namespace gridsplit
