#include "ui/report/axes.h"

#include <QFontMetricsF>
#include <algorithm>
#include <array>
#include <cmath>

#include "core/base/numbers.h"
#include "ui/map/text.h"

namespace gridsplit::report {
namespace {

constexpr int kFontPixels = 10;
constexpr double kLine = 15;

/// Returns its height.
double paintKey(QPainter& painter, double width, const std::vector<KeyEntry>& key, const Theme& theme) {
    const QFontMetricsF metrics(painter.font());
    QPointF at(0, kLine / 2);
    for (const KeyEntry& entry : key) {
        const QString name = metrics.elidedText(entry.name, Qt::ElideRight, 220);
        const double sample = entry.sample == KeyEntry::Sample::Line ? 24 : 12;
        const double span = sample + 5 + metrics.horizontalAdvance(name);
        if (at.x() > 0 && at.x() + span > width) {
            at = {0, at.y() + kLine};
        }
        painter.setPen(entry.pen);
        painter.setBrush(entry.brush);
        if (entry.sample == KeyEntry::Sample::Line) {
            painter.drawLine(at, at + QPointF(sample, 0));
        } else if (entry.sample == KeyEntry::Sample::Fill) {
            painter.drawRect(QRectF(at + QPointF(0.5, -4.5), QSizeF(sample, 9)));
        } else {
            paintMarker(painter, at + QPointF(sample / 2, 0), entry.marker, 3, entry.pen.color());
        }
        painter.setPen(theme.text);
        painter.drawText(at + QPointF(sample + 5, 3.5), name);
        at.rx() += span + 14;
    }
    return at.y() + kLine / 2;
}

}  // namespace

Axis linearAxis(double low, double high, const QString& title, double leastStep) {
    if (!std::isfinite(high - low)) {
        low = high = 0;
    }
    if (high - low <= 1e-6 * std::abs(high)) {
        const double pad = high == 0 ? 1 : 0.05 * std::abs(high);
        low -= high == 0 ? 0 : pad;
        high += pad;
    }
    const double rough = std::max((high - low) / 7, leastStep);
    const double power = std::pow(10, std::floor(std::log10(rough)));
    const double step = power * (rough <= power ? 1 : rough <= 2 * power ? 2 : rough <= 5 * power ? 5 : 10);
    const double first = std::floor(low / step + 1e-6);
    const int steps = static_cast<int>(std::ceil(high / step - 1e-6) - first);
    const int decimals = step >= 1e9 || step < 1e-6 ? -3 : std::max(0, -static_cast<int>(std::floor(std::log10(step))));
    Axis axis{first * step, (first + steps) * step, {}, title};
    for (int index = 0; index <= steps; ++index) {
        axis.ticks.push_back({(first + index) * step, numberText((first + index) * step, decimals)});
    }
    return axis;
}

Axis decadeAxis(double lowPower, double highPower, const QString& title) {
    Axis axis = linearAxis(std::floor(lowPower), std::floor(highPower) + 1, title, 1);
    for (Tick& tick : axis.ticks) {
        tick.label = tick.value == 0 ? QStringLiteral("1") : QStringLiteral("1e%1").arg(std::lround(tick.value));
    }
    return axis;
}

QPen linePen(const QColor& colour, int index) {
    static const std::array<QList<qreal>, 7> kDashes{
        {{5, 2}, {1, 1.5}, {6, 1.5, 1, 1.5}, {2.5, 2.5}, {9, 2}, {5, 1.5, 1, 1.5, 1, 1.5}, {1, 3.5}}};
    QPen pen(colour, 1.5, Qt::SolidLine, Qt::FlatCap, Qt::RoundJoin);
    if (index > 0) {
        pen.setDashPattern(kDashes[(index - 1) % kDashes.size()]);
    }
    return pen;
}

void paintMarker(QPainter& painter, QPointF at, int shape, double radius, const QColor& colour) {
    painter.setPen(shape % 3 == 0 ? QPen(Qt::NoPen) : QPen(colour, 1.2));
    painter.setBrush(shape % 3 == 0 ? colour : QColor(Qt::white));
    if (shape % 3 == 0) {
        painter.drawEllipse(at, radius, radius);
    } else if (shape % 3 == 1) {
        const double r = 1.2 * radius;
        painter.drawPolygon(QPolygonF({{0, -r}, {r, 0}, {0, r}, {-r, 0}}).translated(at));
    } else {
        painter.drawLine(at - QPointF(radius, radius), at + QPointF(radius, radius));
        painter.drawLine(at - QPointF(radius, -radius), at + QPointF(radius, -radius));
    }
}

PlotFrame::PlotFrame(QPainter& painter, QSizeF size, Axis x, Axis y, const std::vector<KeyEntry>& key)
    : x_(std::move(x)), y_(std::move(y)) {
    const Theme theme = Theme::light();
    painter.setRenderHint(QPainter::Antialiasing);
    painter.setFont(drawingFont(kFontPixels));
    const QFontMetricsF metrics(painter.font());
    double labelWidth = 0;
    for (Tick& tick : y_.ticks) {
        tick.label = metrics.elidedText(tick.label, Qt::ElideMiddle, size.width() / 3);
        labelWidth = std::max(labelWidth, metrics.horizontalAdvance(tick.label));
    }
    const double top = paintKey(painter, size.width(), key, theme) + 9;
    const double left = labelWidth + 7 + (y_.title.isEmpty() ? 0 : kLine + 2);
    plot_ = QRectF(QPointF(left, top), QPointF(size.width() - 16, size.height() - 2 * kLine - 3));

    const auto label = [&](QPointF point, double share, const QString& text) {
        painter.setPen(theme.mutedText);
        painter.drawText(point - QPointF(share * metrics.horizontalAdvance(text), 0), text);
    };
    for (const Tick& tick : y_.ticks) {
        const double level = at(0, tick.value).y();
        painter.setPen(QPen(y_.hasRules && tick.value == 0 ? theme.quiet : theme.grid, 0.7));
        if (y_.hasRules) {
            painter.drawLine(QPointF(plot_.left(), level), QPointF(plot_.right(), level));
        }
        label({plot_.left() - 6, level + 3.5}, 1, tick.label);
    }
    // Every nth label is set, n being the least at which none touch.
    double widest = 0;
    for (Tick& tick : x_.ticks) {
        tick.label = metrics.elidedText(tick.label, Qt::ElideMiddle, 130);
        widest = std::max(widest, metrics.horizontalAdvance(tick.label) + 10);
    }
    const double pitch = count(x_.ticks) > 1 ? at(x_.ticks[1].value, 0).x() - at(x_.ticks[0].value, 0).x() : widest;
    for (int index = 0; index < count(x_.ticks); index += std::max(1, static_cast<int>(std::ceil(widest / pitch)))) {
        const Tick& tick = x_.ticks[index];
        const double place = at(tick.value, 0).x();
        painter.setPen(QPen(x_.hasRules ? theme.grid : theme.quiet, 0.7));
        painter.drawLine(QPointF(place, x_.hasRules ? plot_.top() : plot_.bottom()),
                         QPointF(place, plot_.bottom() + 3));
        const double half = metrics.horizontalAdvance(tick.label) / 2;
        label({std::min(std::max(place, half), size.width() - half), plot_.bottom() + kLine}, 0.5, tick.label);
    }
    painter.setPen(QPen(theme.quiet, 0.7));
    painter.drawLine(plot_.bottomLeft(), plot_.bottomRight());
    label({plot_.center().x(), size.height() - 3}, 0.5, x_.title);
    painter.save();
    painter.rotate(-90);
    label({-plot_.center().y(), kFontPixels}, 0.5, y_.title);
    painter.restore();
}

QPointF PlotFrame::at(double x, double y) const {
    return {plot_.left() + x_.share(x) * plot_.width(), plot_.bottom() - y_.share(y) * plot_.height()};
}

}  // namespace gridsplit::report
