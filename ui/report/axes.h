#pragma once

#include <QPainter>
#include <vector>

#include "ui/theme/theme.h"

namespace gridsplit::report {

struct Tick {
    double value = 0;
    QString label;
};

struct Axis {
    double low = 0;
    double high = 1;
    std::vector<Tick> ticks;
    QString title;
    bool hasRules = true;

    double share(double value) const { return (value - low) / (high - low); }
};

/// Widened to round numbers.
Axis linearAxis(double low, double high, const QString& title, double leastStep = 0);
/// Its values are the powers of ten.
Axis decadeAxis(double lowPower, double highPower, const QString& title);

/// How a series looks in the key above a plot.
struct KeyEntry {
    enum class Sample { Line, Fill, Marker };
    QString name;
    Sample sample = Sample::Line;
    QPen pen;
    QBrush brush;
    int marker = 0;
};

/// Lines differ in their dashes as well as their colours, for printing in grey.
QPen linePen(const QColor& colour, int index);
/// A dot, a diamond or a cross, by `shape`.
void paintMarker(QPainter& painter, QPointF at, int shape, double radius, const QColor& colour);

/// Draws the key, the rules and the labels of a plot, and maps values into the space that is left.
class PlotFrame {
public:
    PlotFrame(QPainter& painter, QSizeF size, Axis x, Axis y, const std::vector<KeyEntry>& key);

    QPointF at(double x, double y) const;

private:
    Axis x_;
    Axis y_;
    QRectF plot_;
};

}  // namespace gridsplit::report
