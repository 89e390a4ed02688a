#include "ui/map/positions.h"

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

}  // namespace gridsplit
