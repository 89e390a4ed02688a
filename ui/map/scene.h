#pragma once

#include <QString>
#include <memory>
#include <string>
#include <vector>

#include "core/base/findings.h"
#include "core/layout/layout.h"

namespace gridsplit {

/// What the map's colours stand for.
enum class MapLayer { VoltageLevel, Area, Voltage, Loading, WorstLoading, Price, Change };

/// A loading above this is an overload. The margin keeps a limit that binds from showing as one through rounding.
inline constexpr double kFullLoading = 1.0001;

struct MapStorage {
    int device = 0;  ///< The index of its Subject.
    int bus = 0;
    std::string name;
    double injectionMw = kUnknown;
    double fullness = kUnknown;  ///< 0 to 1.
};

/// All that the map shows. A list by network row is empty where the study does not give it, and may hold unknowns.
struct MapScene {
    std::shared_ptr<const Network> network;
    std::vector<Position> positions;
    QString caption;  ///< The state that is shown, such as "After the loss of ...". Plain text.
    MapLayer preferredLayer = MapLayer::VoltageLevel;

    std::vector<int> areas;  ///< By bus.
    std::vector<double> loadMw;
    std::vector<double> voltagePu;
    std::vector<double> price;  ///< $/MWh

    std::vector<double> flowMw;           ///< By branch, leaving its `from` bus.
    std::vector<double> loading;          ///< Flow over the rating that holds in this state.
    std::vector<double> worstLoading;     ///< The highest after any contingency.
    bool worstIsOfOverloadsOnly = false;  ///< Then a branch with no worst loading was overloaded in no state.

    std::vector<double> flowChangeMw;  ///< By branch: how much more it carries than in another run.

    std::vector<double> generatorMw;
    std::vector<double> redispatchMw;  ///< By generator: its move after the contingency shown, or since another run.
    std::vector<double> dcLineMw;
    std::vector<MapStorage> storage;
    std::vector<Subject> outages;   ///< Lost in the contingency that is shown.
    std::vector<int> readingBuses;  ///< Where each Subject of kind Reading is metered.
    std::vector<int> deviceBuses;   ///< Where each Subject of kind Device stands.
    std::vector<Mark> marks;

    /// There is a network, with a position for each bus.
    bool isDrawable() const { return network && !positions.empty() && positions.size() == network->buses.size(); }
};

/// The entry of one of a scene's lists; unknown where the list is empty.
inline double valueAt(const std::vector<double>& values, int index) {
    return index < count(values) ? values[index] : kUnknown;
}

/// The element that stands for a subject on the map: a reading's bus, or that of a device other than storage.
/// It has no contingency, and its kind is None if the scene has no such element.
Subject drawnSubject(const MapScene& scene, const Subject& subject);

/// A case before any run, with its stored outputs and voltages.
MapScene sceneOfCase(std::shared_ptr<const Network> network, std::vector<Position> positions);

/// Those for which the scene has values, in the order of a menu.
std::vector<MapLayer> layersOf(const MapScene& scene);
QString layerTitle(MapLayer layer);

}  // namespace gridsplit
