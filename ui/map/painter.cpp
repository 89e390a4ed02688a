#include "ui/map/painter.h"

#include <QFontMetricsF>
#include <algorithm>

#include "ui/map/equipment.h"
#include "ui/map/text.h"

namespace gridsplit {
namespace {

constexpr double kCaptionHeight = 24;
constexpr int kMostBadges = 250;
constexpr int kMostDiscs = 500;  ///< More are drawn as squares, which is many times faster.

/// A band under each line, and a disc under each bus or symbol.
void paintGlow(QPainter& painter, const MapFrame& frame, std::span<const Subject> subjects, const QColor& colour,
               double size) {
    const QPen band(colour, 10 * size, Qt::SolidLine, Qt::FlatCap);
    const bool round = count(subjects) <= kMostDiscs || count(frame.busesInView) <= kMostDiscs;
    painter.setRenderHint(QPainter::Antialiasing, round);
    painter.setBrush(colour);
    for (const Subject& subject : subjects) {
        if (const auto line = frame.lineOf(subject)) {
            if (const auto inView = frame.clipped(*line)) {
                painter.setPen(band);
                painter.drawLine(*inView);
            }
        } else if (const QPointF at = frame.pointOf(subject); frame.reach.contains(at)) {
            if (round) {
                painter.setPen(Qt::NoPen);
                painter.drawEllipse(at, 12 * size, 12 * size);
            } else {
                painter.fillRect(QRectF(at - QPointF(7, 7) * size, QSizeF(14, 14) * size), colour);
            }
        }
    }
    painter.setRenderHint(QPainter::Antialiasing);
}

/// Rings that find the selection however small it is drawn.
void paintRings(QPainter& painter, const MapFrame& frame, std::span<const Subject> selection, const Theme& theme,
                Space& space) {
    if (selection.size() > 40) {
        return;  // So many are seen by their glow.
    }
    const double radius = 12 * std::max(0.8, frame.size);
    painter.setPen(QPen(theme.accent, 2));
    painter.setBrush(Qt::NoBrush);
    for (const Subject& subject : selection) {
        const auto line = frame.lineOf(subject);
        if (const QPointF at = frame.pointOf(subject); frame.reach.contains(at) && (!line || line->length() < 24)) {
            painter.drawEllipse(at, radius, radius);
            space.take(at, 0.85 * radius);
        }
    }
}

void paintLabels(QPainter& painter, const std::vector<MapLabel>& labels, const Theme& theme) {
    QColor ground = theme.surface;
    ground.setAlpha(205);
    for (const MapLabel& label : labels) {
        painter.fillRect(label.box, ground);
    }
    for (const bool urgent : {false, true}) {
        painter.setFont(drawingFont(kLabelPixels, urgent));
        for (const MapLabel& label : labels) {
            if (label.isUrgent == urgent) {
                painter.setPen(urgent || label.subject.kind != Subject::Kind::Bus ? theme.text : theme.mutedText);
                painter.drawText(label.box.bottomLeft() + QPointF(1, -2.5), label.text);
            }
        }
    }
}

}  // namespace

MapPainter::MapPainter(MapScene scene, const Theme& theme)
    : scene_(std::move(scene)),
      theme_(theme),
      geometry_(scene_),
      marks_(markGroupsOf(scene_)),
      colouring_(scene_, scene_.preferredLayer, theme),
      legend_(scene_, colouring_, marks_, theme) {}

void MapPainter::setStyle(MapLayer layer, const Theme& theme) {
    theme_ = theme;
    colouring_ = Colouring(scene_, layer, theme_);
    legend_ = Legend(scene_, colouring_, marks_, theme_);
}

void MapPainter::moveBus(int bus, const Position& position) {
    scene_.positions[bus] = position;
    geometry_ = MapGeometry(scene_);
}

QRectF MapPainter::clearArea(QSizeF size) const {
    const double top = scene_.caption.isEmpty() ? 0 : kCaptionHeight;
    return {0, top, size.width(), std::max(1.0, size.height() - top - legend_.height(size))};
}

Camera MapPainter::fitted(QSizeF size) const {
    const QRectF area = clearArea(size);
    const auto scaleFor = [&](double pixels, double margin, double span) {
        return std::max(pixels - 2 * margin, pixels / 2 + 1) / std::max(span, 1e-3 * geometry_.spacing);
    };
    const bool hasSymbols = count(geometry_.points) < 400;
    const double scale =
        std::min({scaleFor(area.width(), hasSymbols ? 50 : 14, geometry_.bounds.width()),
                  scaleFor(area.height(), hasSymbols ? 26 : 12, geometry_.bounds.height()), 170 / geometry_.spacing});
    Camera camera{size, geometry_.bounds.center(), scale};
    camera.centre -= (area.center() - camera.middle()) / scale;
    return camera;
}

std::vector<MapLabel> MapPainter::paint(QPainter& painter, const Camera& camera, std::span<const Subject> selection,
                                        const Subject& hovered) const {
    painter.fillRect(QRectF({}, camera.size), theme_.surface);
    if (!scene_.isDrawable()) {
        return {};
    }
    painter.save();
    painter.setRenderHint(QPainter::Antialiasing);
    const MapFrame view = frame(camera);
    Space space(camera, clearArea(camera.size));

    std::vector<Subject> urgent(selection.begin(), selection.end());
    for (auto group = marks_.rbegin(); group != marks_.rend(); ++group) {
        paintGlow(painter, view, group->subjects,
                  blend(theme_.surface,
                        group->severity == Severity::Normal ? theme_.accent : theme_.severity(group->severity), 0.22),
                  std::max(0.45, view.size));
    }
    for (const MarkGroup& group : marks_) {
        urgent.insert(urgent.end(), group.subjects.begin(), group.subjects.end());
    }
    const double glowSize = std::max(0.7, view.size);
    if (hovered.kind != Subject::Kind::None) {
        paintGlow(painter, view, {&hovered, 1}, blend(theme_.surface, theme_.accent, 0.2), glowSize);
    }
    paintGlow(painter, view, selection, blend(theme_.surface, theme_.accent, 0.38), glowSize);

    paintEquipment(painter, view, colouring_, theme_, space);
    paintMarks(painter, view, space);
    paintRings(painter, view, selection, theme_, space);
    std::vector<MapLabel> labels = placeLabels(view, layer(), urgent, space);
    paintLabels(painter, labels, theme_);
    paintCaption(painter, camera.size.width());
    legend_.paint(painter, camera.size, view.showsSymbols());
    painter.restore();
    return labels;
}

void MapPainter::paintMarks(QPainter& painter, const MapFrame& frame, Space& space) const {
    const double size = std::clamp(frame.size, 0.7, 1.15);
    const Symbols symbols(painter, theme_, size);
    Space badges(frame.camera, frame.reach);
    const auto claim = [&](QPointF at) {
        if (std::isinf(badges.costOf(QRectF(at - QPointF(5, 5) * size, QSizeF(10, 10) * size)))) {
            return false;
        }
        badges.take(at, 6 * size);
        space.take(at, 8 * size);
        return true;
    };
    for (const Subject& outage : scene_.outages) {
        claim(frame.pointOf(outage));
    }
    // Where badges would pile up, the most severe is shown; the glow beneath still marks the others.
    int drawn = 0;
    const QRectF picture({}, frame.camera.size);
    for (const MarkGroup& group : marks_) {
        for (const Subject& subject : group.subjects) {
            const auto line = frame.lineOf(subject);
            const QPointF middle = frame.pointOf(subject);
            const QPointF step =
                line && line->length() > 50 * size ? directionOf(line->p1() - middle) * (19 * size) : QPointF();
            // The first few step aside rather than vanish under the cross of an outage.
            const QPointF aside(0, drawn < 3 && !scene_.outages.empty() ? -16 * size : 0);
            for (const QPointF at : {middle, middle + step, middle - step, middle + aside, middle - aside}) {
                if (drawn < kMostBadges && picture.contains(at) && claim(at)) {
                    symbols.mark(at, group.severity, group.variant);
                    ++drawn;
                    break;
                }
            }
        }
    }
    for (const Subject& outage : scene_.outages) {
        if (const QPointF at = frame.pointOf(outage); frame.reach.contains(at)) {
            symbols.outage(at);
        }
    }
}

void MapPainter::paintCaption(QPainter& painter, double width) const {
    if (scene_.caption.isEmpty()) {
        return;
    }
    const QFont font = drawingFont(11, true);
    const QFontMetricsF metrics(font);
    const QString text = metrics.elidedText(scene_.caption, Qt::ElideMiddle, width - 20);
    painter.fillRect(QRectF(0, 0, metrics.horizontalAdvance(text) + 20, kCaptionHeight), theme_.surface);
    painter.setFont(font);
    painter.setPen(theme_.text);
    painter.drawText(QPointF(10, 17), text);
}

}  // namespace gridsplit
