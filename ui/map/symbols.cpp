#include "ui/map/symbols.h"

#include <algorithm>
#include <array>

#include "ui/map/geometry.h"

namespace gridsplit {
namespace {

bool names(std::string_view fuel, const char* word) {
    return QLatin1String(fuel.data(), static_cast<qsizetype>(fuel.size()))
        .contains(QLatin1String(word), Qt::CaseInsensitive);
}

QPointF towards(double degrees) {
    return {std::sin(degrees * kRadiansPerDegree), -std::cos(degrees * kRadiansPerDegree)};
}

struct Shape {
    int corners = 3;
    double turn = 0;  ///< Degrees from having a corner at the top.
    double radius = 1;
};

constexpr std::array<Shape, 3> kAlarmShapes{{{3, 0, 10.5}, {4, 0, 9}, {3, 180, 10.5}}};
constexpr std::array<Shape, 3> kNoticeShapes{{{4, 45, 8}, {6, 0, 7.5}, {5, 0, 7.5}}};

}  // namespace

QPen Symbols::pen(const QColor& colour, double width) const {
    return {colour, width * size_, Qt::SolidLine, Qt::FlatCap, Qt::MiterJoin};
}

void Symbols::stroke(QPointF at, std::initializer_list<QLineF> lines, const QColor& colour, double width) const {
    painter_.setPen(pen(colour, width));
    for (const QLineF& line : lines) {
        painter_.drawLine(at + line.p1() * size_, at + line.p2() * size_);
    }
}

void Symbols::unit(QPointF at, std::string_view fuel, const QColor& colour) const {
    painter_.setPen(pen(colour, 1.1));
    painter_.setBrush(theme_.surface);
    painter_.drawEllipse(at, 6.8 * size_, 6.8 * size_);
    if (names(fuel, "wind")) {
        stroke(at, {{{}, towards(0) * 5}, {{}, towards(120) * 5}, {{}, towards(240) * 5}}, colour, 1.4);
    } else if (names(fuel, "solar")) {
        for (int ray = 0; ray < 8; ++ray) {
            stroke(at, {{towards(45 * ray) * 3.1, towards(45 * ray) * 5}}, colour, 0.9);
        }
        painter_.setBrush(colour);
        painter_.drawEllipse(at, 1.5 * size_, 1.5 * size_);
    } else {
        std::array<QPointF, 9> wave;
        for (int step = 0; step < count(wave); ++step) {
            wave[step] = at + QPointF(step - 4, -2 * towards(45 * step).x()) * size_;
        }
        painter_.drawPolyline(wave.data(), count(wave));
    }
}

void Symbols::arrow(QPointF at, QPointF direction, double length, const QColor& colour) const {
    const QPointF half = direction * (length * size_ / 2);
    const std::array corners{at + half, at - half + across(half) * 0.9, at - half - across(half) * 0.9};
    painter_.setPen(Qt::NoPen);
    painter_.setBrush(colour);
    painter_.drawConvexPolygon(corners.data(), count(corners));
}

void Symbols::storage(QPointF at, double fullness) const {
    const QRectF body(at - QPointF(7, 4.5) * size_, QSizeF(13, 9) * size_);
    painter_.setPen(pen(theme_.text, 1.1));
    painter_.setBrush(theme_.surface);
    painter_.drawRect(body);
    stroke(at, {{7.2, -2, 7.2, 2}}, theme_.text, 1.6);
    if (fullness > 0) {
        QRectF charge = body.adjusted(1.5 * size_, 1.5 * size_, -1.5 * size_, -1.5 * size_);
        charge.setWidth(charge.width() * std::min(fullness, 1.0));
        painter_.fillRect(charge, theme_.good);
    }
}

void Symbols::transformer(QPointF at, QPointF direction, const QColor& colour) const {
    const QPointF offset = direction * (2.3 * size_);
    const double radius = 3.5 * size_;
    painter_.setPen(pen(colour, 1.1));
    painter_.setBrush(theme_.surface);
    painter_.drawEllipse(at - offset, radius, radius);
    painter_.drawEllipse(at + offset, radius, radius);
    painter_.setBrush(Qt::NoBrush);
    painter_.drawEllipse(at - offset, radius, radius);
}

void Symbols::converter(QPointF at, const QColor& colour) const {
    painter_.setPen(pen(colour, 1.2));
    painter_.setBrush(theme_.surface);
    painter_.drawRect(QRectF(at - QPointF(6, 6) * size_, QSizeF(12, 12) * size_));
    stroke(at, {{-3.5, -1.6, 3.5, -1.6}, {-3.5, 1.6, 3.5, 1.6}}, colour, 1.2);
}

void Symbols::outage(QPointF at) const {
    painter_.setPen(pen(theme_.surface, 1.5));
    painter_.setBrush(theme_.text);
    painter_.drawEllipse(at, 8 * size_, 8 * size_);
    stroke(at, {{-3.5, -3.5, 3.5, 3.5}, {-3.5, 3.5, 3.5, -3.5}}, theme_.surface, 2);
}

void Symbols::mark(QPointF at, Severity severity, int variant) const {
    if (severity == Severity::Normal) {
        painter_.setPen(pen(theme_.accent, 1.6));
        painter_.setBrush(Qt::NoBrush);
        painter_.drawEllipse(at, 7.5 * size_, 7.5 * size_);
        return;
    }
    const bool isAlarm = severity == Severity::Alarm;
    const Shape& shape = (isAlarm ? kAlarmShapes : kNoticeShapes)[variant % kAlarmShapes.size()];
    QPolygonF outline;
    for (int corner = 0; corner < shape.corners; ++corner) {
        outline << at + towards(shape.turn + 360.0 * corner / shape.corners) * (shape.radius * size_);
    }
    painter_.setPen(isAlarm ? pen(theme_.surface, 1) : pen(theme_.notice, 1.8));
    painter_.setBrush(isAlarm ? theme_.alarm : theme_.tint(severity));
    painter_.drawConvexPolygon(outline);
    if (isAlarm) {
        stroke(at, {{0, -4.2, 0, 0.8}, {0, 2, 0, 3.7}}, theme_.surface, 1.7);
    }
}

}  // namespace gridsplit
