#pragma once

#include <vector>

#include "ui/map/scene.h"
#include "ui/theme/theme.h"

namespace gridsplit {

/// How one class of elements is drawn.
struct Ink {
    QColor colour;
    QString label;      ///< Empty for an ink that the legend does not list.
    double weight = 1;  ///< Of a line. Above 1 it stays bold however far out the view is.
    Qt::PenStyle style = Qt::SolidLine;
};

/// A layer's classes and the class of each element. Later inks are drawn over earlier ones.
struct Colouring {
    Colouring(const MapScene& scene, MapLayer layer, const Theme& theme);

    /// Consecutive inks that the legend shows as one bar.
    struct Ramp {
        int first = 0;
        int steps = 0;
        QString low;
        QString high;
    };

    MapLayer layer;
    std::vector<Ink> inks;
    std::vector<int> ofBus;
    std::vector<int> ofBranch;
    Ramp ramp;

    static constexpr int kOutOfService = 0;
};

inline bool isLoading(MapLayer layer) {
    return layer == MapLayer::Loading || layer == MapLayer::WorstLoading;
}

/// From this share of its rating a branch is highlighted.
inline constexpr double kHighLoading = 0.8;

/// The marks of one meaning, which share a shape.
struct MarkGroup {
    QString meaning;
    Severity severity = Severity::Alarm;
    int variant = 0;                ///< Tells apart the groups of one severity.
    std::vector<Subject> subjects;  ///< As drawn, each once, in the order of the scene's marks.
};

/// The most severe first.
std::vector<MarkGroup> markGroupsOf(const MapScene& scene);

}  // namespace gridsplit
