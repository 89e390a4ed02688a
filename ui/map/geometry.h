#pragma once

#include <QPointF>
#include <QRectF>
#include <vector>

#include "ui/map/scene.h"

namespace gridsplit {

/// A symbol on a stalk beside its bus.
struct Fixture {
    enum class Kind { Unit, Load, Storage };
    Kind kind = Kind::Load;
    int bus = 0;
    int index = 0;      ///< Into the network's generators or the scene's storage.
    int order = 0;      ///< The units of a bus line up on one stalk, the largest first.
    QPointF direction;  ///< Of length 1, into a gap between the branches.
};

/// What follows from a scene's positions and holds at every zoom. Its y points down, like a screen's.
struct MapGeometry {
    explicit MapGeometry(const MapScene& scene);

    std::vector<QPointF> points;
    QRectF bounds;
    double spacing = 1;        ///< The usual distance between neighbours.
    std::vector<double> room;  ///< From each bus to the nearest other.
    std::vector<int> tier;     ///< Of each bus: 0 at the highest voltages, to kTiers - 1.
    std::vector<double> lane;  ///< How many lanes each branch, then each DC line, lies beside the straight way.
    std::vector<Fixture> fixtures;
    std::vector<int> byImportance;  ///< The buses, in the order in which they get labels.

    static constexpr int kTiers = 3;
};

/// Whether a branch is drawn as a transformer.
bool isTransformer(const Network& network, const Branch& branch);

inline double lengthOf(QPointF step) {
    return std::sqrt(QPointF::dotProduct(step, step));
}

/// Of length 1; to the right for a step of no length.
inline QPointF directionOf(QPointF step) {
    const double length = lengthOf(step);
    return length > 0 ? step / length : QPointF(1, 0);
}

inline QPointF across(QPointF step) {
    return {-step.y(), step.x()};
}

}  // namespace gridsplit
