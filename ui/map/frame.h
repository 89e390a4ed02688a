#pragma once

#include <QLineF>
#include <QSizeF>
#include <optional>

#include "ui/map/geometry.h"

namespace gridsplit {

/// Which part of a geometry is in view.
struct Camera {
    QSizeF size;  ///< Of the picture, in pixels.
    QPointF centre;
    double scale = 1;  ///< Pixels for a unit of the geometry.

    QPointF middle() const { return {size.width() / 2, size.height() / 2}; }
    QPointF toScreen(QPointF point) const { return (point - centre) * scale + middle(); }
    QPointF toGeometry(QPointF pixel) const { return (pixel - middle()) / scale + centre; }

    /// Changes the scale and keeps what is under `pixel` there.
    void zoomAt(QPointF pixel, double newScale) {
        centre = toGeometry(pixel) - (pixel - middle()) / newScale;
        scale = newScale;
    }
};

/// A scene as a camera sees it: where each element is in pixels, and how much detail there is room for.
/// Painting and picking both go by it. It refers to the scene and the geometry.
class MapFrame {
public:
    MapFrame(const MapScene& scene, const MapGeometry& geometry, const Camera& camera);

    const MapScene& scene;
    const MapGeometry& geometry;
    const Camera camera;
    const QRectF reach;  ///< The picture, and as much beyond as a symbol spans.
    std::vector<QPointF> points;
    std::vector<int> busesInView;
    double spacing = 0;  ///< Pixels between neighbours, less where the view is crowded.
    double size = 1;     ///< The scale of symbols and line widths.

    // The limits on the number in view bound the time of a frame on a large screen.
    bool showsSymbols() const { return spacing >= 22 && count(busesInView) <= 380; }
    bool showsNames() const { return spacing >= 19 && count(busesInView) <= 560; }
    bool showsFigures() const { return spacing >= 95; }
    bool shows(const Fixture& fixture) const;

    double busRadius(int bus) const;
    QLineF branchLine(int branch) const;
    QLineF dcLine(int line) const;
    /// The line of a branch or a DC line.
    std::optional<QLineF> lineOf(const Subject& drawn) const;
    QPointF fixturePoint(const Fixture& fixture) const;
    Subject subjectOf(const Fixture& fixture) const;

    /// Of a drawnSubject(): the middle of a line, and a symbol's bus while the symbol is hidden.
    QPointF pointOf(const Subject& drawn) const;
    Subject subjectAt(QPointF pixel) const;

    /// The part within reach, if any.
    std::optional<QLineF> clipped(const QLineF& line) const;

private:
    QLineF inLane(int from, int to, double lane) const;

    std::vector<int> fixtureOfUnit_;
};

}  // namespace gridsplit
