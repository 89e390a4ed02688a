#include "ui/map/space.h"

#include <algorithm>

namespace gridsplit {
namespace {

constexpr double kCell = 2;
constexpr std::uint8_t kCrossed = 1;
constexpr std::uint8_t kTaken = 2;

}  // namespace

Space::Space(const Camera& camera, const QRectF& usable)
    : usable_(usable),
      columns_(static_cast<int>(std::max(0.0, camera.size.width()) / kCell) + 6),
      rows_(static_cast<int>(std::max(0.0, camera.size.height()) / kCell) + 6),
      cells_(static_cast<std::size_t>(columns_) * rows_) {
    const QPointF zero = camera.toScreen({});
    origin_ = {std::fmod(zero.x(), kCell) - 2 * kCell, std::fmod(zero.y(), kCell) - 2 * kCell};
}

int Space::column(double x) const {
    return static_cast<int>(std::clamp((x - origin_.x()) / kCell, 0.0, columns_ - 1.0));
}

int Space::row(double y) const {
    return static_cast<int>(std::clamp((y - origin_.y()) / kCell, 0.0, rows_ - 1.0));
}

void Space::take(const QRectF& box) {
    const int left = column(box.left());
    const int width = column(box.right()) - left + 1;
    for (int y = row(box.top()), last = row(box.bottom()); y <= last; ++y) {
        std::fill_n(cells_.begin() + y * columns_ + left, width, kTaken);
    }
}

void Space::take(QPointF centre, double radius) {
    take(QRectF(centre.x() - radius, centre.y() - radius, 2 * radius, 2 * radius));
}

void Space::cross(const QLineF& line) {
    const int steps = static_cast<int>(std::max(std::abs(line.dx()), std::abs(line.dy())) / kCell) + 1;
    for (int step = 0; step <= steps; ++step) {
        const QPointF point = line.pointAt(static_cast<double>(step) / steps);
        cells_[row(point.y()) * columns_ + column(point.x())] |= kCrossed;
    }
}

double Space::costOf(const QRectF& box) const {
    if (!usable_.contains(box)) {
        return kInfinity;
    }
    const int left = column(box.left());
    const int right = column(box.right());
    int crossed = 0;
    for (int y = row(box.top()), last = row(box.bottom()); y <= last; ++y) {
        for (int x = left; x <= right; ++x) {
            const std::uint8_t cell = cells_[y * columns_ + x];
            if (cell >= kTaken) {
                return kInfinity;
            }
            crossed += cell;
        }
    }
    return crossed;
}

}  // namespace gridsplit
