#include "ui/map/positions.h"

#include <cmath>

#include "core/formats/coordinates.h"
#include "core/study/run.h"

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

std::vector<Position> positionsOf(const Run& run) {
    std::vector<Position> given = positionsInCase(*run.network);
    if (const InputFile* file = run.request.find(Role::Coordinates)) {
        try {
            given = readPositions(*file, *run.network);
        } catch (const InputError&) {
            given.clear();  // The run did not need them, so its map makes do with an automatic layout.
        }
    }
    return layOut(*run.network, given);
}

}  // namespace gridsplit
