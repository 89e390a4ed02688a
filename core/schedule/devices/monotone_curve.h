#pragma once

#include <span>
#include <vector>

#include "core/schedule/devices/device.h"

namespace gridsplit::scheduling {

/// A polyline that never falls and may have vertical steps: the derivative of a convex piecewise-quadratic
/// function, whose domain runs from the first point to the last. The dynamic programs along time work on these.
class MonotoneCurve {
public:
    struct Point {
        double x = 0;
        double y = 0;
    };

    std::span<const Point> points() const { return points_; }
    void assign(std::span<const Point> points) { points_.assign(points.begin(), points.end()); }

    /// Adds another curve, and keeps the domain that the two share. That must not be empty.
    void add(std::span<const Point> other);
    /// Turns f into g(x) = min f(u) over |u − x| ≤ reach, and returns a minimiser of f.
    double spread(double reach);
    /// Where the curve crosses 0, or else the end that is nearest to doing so.
    double minimiser() const;
    /// Clips y to `range`, which it must meet. Returns the span of x that is left as it was.
    Interval clip(Interval range);

private:
    std::vector<Point> points_;
    std::vector<Point> spare_;
};

}  // namespace gridsplit::scheduling
