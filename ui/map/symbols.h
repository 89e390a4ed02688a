#pragma once

#include <QPainter>
#include <string_view>

#include "ui/theme/theme.h"

namespace gridsplit {

/// Draws the symbols of the map and its legend, each centred on a point. At size 1 they span about 14 pixels.
class Symbols {
public:
    Symbols(QPainter& painter, const Theme& theme, double size) : painter_(painter), theme_(theme), size_(size) {}

    /// A circle with a wave, or with blades or a sun where the fuel says so.
    void unit(QPointF at, std::string_view fuel, const QColor& colour) const;
    /// An arrowhead: a load on its stalk, or the direction of a flow.
    void arrow(QPointF at, QPointF direction, double length, const QColor& colour) const;
    /// A battery, filled from 0 to 1.
    void storage(QPointF at, double fullness) const;
    void transformer(QPointF at, QPointF direction, const QColor& colour) const;
    void converter(QPointF at, const QColor& colour) const;
    /// The cross on equipment that is lost.
    void outage(QPointF at) const;
    /// Alarms are solid, pointed shapes; notices are hollow and blunt; the rest are rings.
    void mark(QPointF at, Severity severity, int variant) const;

private:
    QPen pen(const QColor& colour, double width) const;
    /// In units of the size.
    void stroke(QPointF at, std::initializer_list<QLineF> lines, const QColor& colour, double width) const;

    QPainter& painter_;
    const Theme& theme_;
    double size_;
};

}  // namespace gridsplit
