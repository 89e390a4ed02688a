#pragma once

#include <optional>
#include <string>
#include <vector>

#include "core/base/input.h"
#include "core/grid/network.h"

namespace gridsplit {

struct Coordinates {
    /// x grows to the east and y to the north.
    struct Point {
        double x = 0;
        double y = 0;
    };
    std::vector<std::optional<Point>> ofBus;  ///< One for each bus; empty where the file does not place it.
    bool geographic = false;                  ///< x is longitude and y latitude, in degrees.
    std::vector<std::string> warnings;
};

/// A table of `bus` with `latitude` and `longitude`, or with `x` and `y`.
Coordinates readCoordinates(const InputFile& file, const Network& network);

/// The path of the coordinates that lie beside a case NAME.m: NAME-coordinates.csv, or a like name.
std::optional<std::string> findCoordinatesFile(const std::string& casePath);

}  // namespace gridsplit
