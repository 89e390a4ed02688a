#include "ui/map/positions.h"

#include <cmath>

#include "core/formats/coordinates.h"

namespace gridsplit {

std::vector<Position> readPositions(const InputFile& file, const Network& network) {
    const Coordinates coordinates = readCoordinates(file, network);
    std::vector<Position> positions;
    positions.reserve(coordinates.ofBus.size());
    for (const auto& point : coordinates.ofBus) {
        positions.push_back(point ? Position{point->x, point->y} : Position{});
    }
    return coordinates.geographic ? projectDegrees(positions) : positions;
}

std::vector<Position> positionsInCase(const Network& network) {
    std::vector<Position> positions;
    bool anyPlaced = false;
    for (const Bus& bus : network.buses) {
        const bool placed = !std::isnan(bus.latitude);
        positions.push_back(placed ? Position{bus.longitude, bus.latitude} : Position{});
        anyPlaced = anyPlaced || placed;
    }
    return anyPlaced ? projectDegrees(positions) : std::vector<Position>();
}

}  // namespace gridsplit
