#pragma once

#include <QString>
#include <vector>

#include "ui/map/scene.h"

namespace gridsplit {

/// What the scene knows about one element, in plain text, for a tooltip or the inspector.
struct Description {
    struct Fact {
        QString name;
        QString value;
        Severity severity = Severity::Normal;
    };
    QString title;
    std::vector<Fact> facts;
};

/// Empty for a subject that is not on the map.
Description describe(const MapScene& scene, const Subject& subject);

/// The buses whose number or name holds the text, best match first.
std::vector<int> findBuses(const Network& network, const QString& text, int most);

}  // namespace gridsplit
