#pragma once

#include <QLineF>
#include <QRectF>
#include <cstdint>
#include <vector>

#include "ui/map/frame.h"

namespace gridsplit {

/// Which parts of a picture are taken, in cells of a few pixels that move with the network so that labels hold still.
class Space {
public:
    Space(const Camera& camera, const QRectF& usable);

    /// Nothing may be placed over this.
    void take(const QRectF& box);
    void take(QPointF centre, double radius);
    /// Labels avoid this where they can.
    void cross(const QLineF& line);

    /// How many cells of the box a line crosses; infinite if any is taken or the box leaves the usable part.
    double costOf(const QRectF& box) const;

private:
    int column(double x) const;
    int row(double y) const;

    QRectF usable_;
    QPointF origin_;
    int columns_;
    int rows_;
    std::vector<std::uint8_t> cells_;
};

}  // namespace gridsplit
