// Sums and infimal convolutions of convex functions of one variable, done on their derivatives, as in dynamic
// programming for the fused lasso (Johnson, 2013).

#include "core/schedule/devices/monotone_curve.h"

#include <algorithm>

namespace gridsplit::scheduling {
namespace {

using Point = MonotoneCurve::Point;

/// Passes the points of one curve that lie left of the other's next point, and writes their sums with the other.
/// Before the other begins there is nothing to write.
inline void passPoints(const Point*& next, const Point* end, const Point* other, bool otherHasBegun, Point*& out) {
    if (!otherHasBegun) {
        ++next;
        return;
    }
    const Point left = other[-1];
    const Point right = *other;
    const double slope = (right.y - left.y) / (right.x - left.x);
    for (; next != end && next->x < right.x; ++next) {
        *out++ = {next->x, next->y + (left.y + slope * (next->x - left.x))};
    }
}

double xAt(const Point& left, const Point& right, double y) {
    return std::min(right.x, left.x + (right.x - left.x) * ((y - left.y) / (right.y - left.y)));
}

int firstReaching(const std::vector<Point>& points, double y) {
    return static_cast<int>(std::ranges::find_if(points, [y](const Point& p) { return p.y >= y; }) - points.begin());
}

/// The x at which the curve reaches y, given the first point that does.
double crossing(const std::vector<Point>& points, int first, double y) {
    if (first == 0) {
        return points.front().x;
    }
    return first == count(points) ? points.back().x : xAt(points[first - 1], points[first], y);
}

}  // namespace

void MonotoneCurve::add(std::span<const Point> other) {
    spare_.resize(points_.size() + other.size());
    Point* out = spare_.data();
    const Point* a = points_.data();
    const Point* b = other.data();
    const Point* const aEnd = a + points_.size();
    const Point* const bEnd = b + other.size();
    while (a != aEnd && b != bEnd) {
        if (a->x < b->x) {
            passPoints(a, aEnd, b, b != other.data(), out);
        } else if (b->x < a->x) {
            passPoints(b, bEnd, a, a != points_.data(), out);
        } else {
            *out++ = {a->x, a->y + b->y};
            // A curve waits here while the other climbs a vertical step.
            const bool aClimbs = a + 1 != aEnd && a[1].x == a->x;
            const bool bClimbs = b + 1 != bEnd && b[1].x == b->x;
            a += aClimbs || !bClimbs ? 1 : 0;
            b += bClimbs || !aClimbs ? 1 : 0;
        }
    }
    spare_.resize(out - spare_.data());
    points_.swap(spare_);
}

double MonotoneCurve::minimiser() const {
    return crossing(points_, firstReaching(points_, 0), 0);
}

double MonotoneCurve::spread(double reach) {
    const int first = firstReaching(points_, 0);
    const double best = crossing(points_, first, 0);
    if (reach > 0) {
        const int size = count(points_);
        points_.resize(size + 2);
        for (int i = size - 1; i >= first; --i) {
            points_[i + 2] = {points_[i].x + reach, points_[i].y};
        }
        points_[first] = {best - reach, 0};
        points_[first + 1] = {best + reach, 0};
        for (int i = 0; i < first; ++i) {
            points_[i].x -= reach;
        }
    }
    return best;
}

Interval MonotoneCurve::clip(Interval range) {
    const int size = count(points_);
    const int first = std::min(firstReaching(points_, range.lower), size - 1);
    int last = size - 1;
    while (last > 0 && points_[last].y > range.upper) {
        --last;
    }
    Interval kept{points_.front().x, points_.back().x};
    spare_.clear();
    if (first > 0) {
        kept.lower = xAt(points_[first - 1], points_[first], range.lower);
        spare_.push_back({points_.front().x, range.lower});
        spare_.push_back({kept.lower, range.lower});
    }
    if (last >= first) {
        spare_.insert(spare_.end(), points_.begin() + first, points_.begin() + last + 1);
    }
    if (last < size - 1) {
        kept.upper = std::max(kept.lower, xAt(points_[last], points_[last + 1], range.upper));
        spare_.push_back({kept.upper, range.upper});
        spare_.push_back({points_.back().x, range.upper});
    }
    points_.swap(spare_);
    return kept;
}

}  // namespace gridsplit::scheduling
