#include "ui/map_view/map_view.h"

#include <QApplication>
#include <QMouseEvent>
#include <QToolTip>
#include <algorithm>

#include "ui/map/picture.h"
#include "ui/map/text.h"
#include "ui/map_view/card.h"

namespace gridsplit {
namespace {

constexpr double kZoomStep = 1.5;
constexpr double kPanStep = 60;
constexpr double kReadableSpacing = 75;
constexpr double kWidestSpacing = 6000;

bool isSomething(const Subject& subject) {
    return subject.kind != Subject::Kind::None;
}

}  // namespace

MapView::MapView(QWidget* parent) : QWidget(parent) {
    setMouseTracking(true);
    setFocusPolicy(Qt::StrongFocus);
    setAttribute(Qt::WA_OpaquePaintEvent);
    setMinimumSize(240, 140);
    setAccessibleName(tr("Network map"));
}

void MapView::setScene(MapScene next) {
    const bool samePlaces = next.positions == scene().positions;
    const MapLayer before = layer();
    const bool keepsLayer =
        next.preferredLayer == scene().preferredLayer && std::ranges::count(layersOf(next), before) > 0;
    const Theme colours = theme();
    map_ = MapPainter(std::move(next), colours);
    if (keepsLayer && layer() != before) {
        map_.setStyle(before, colours);
    }
    hovered_ = {};
    if (!samePlaces) {
        camera_.reset();
        drag_.reset();
    }
    const auto dropped = std::erase_if(
        selection_, [&](const Subject& subject) { return !samePlaces || drawnSubject(scene(), subject) != subject; });
    update();
    emit sceneChanged();
    if (layer() != before) {
        emit layerChanged(layer());
    }
    if (dropped > 0) {
        emit selectionChanged();
    }
}

void MapView::setTheme(const Theme& theme) {
    map_.setStyle(layer(), theme);
    update();
}

void MapView::setLayer(MapLayer wanted) {
    if (wanted != layer()) {
        map_.setStyle(wanted, theme());
        update();
        emit layerChanged(layer());
    }
}

void MapView::select(const Subject& subject) {
    const Subject drawn = drawnSubject(scene(), subject);
    // A table that echoes the user's last click must not undo the clicks before it.
    if (!selection_.empty() && selection_.back() == drawn) {
        return;
    }
    selection_.assign(isSomething(drawn) ? 1 : 0, drawn);
    if (const QRectF area = map_.clearArea(size()); isSomething(drawn) && camera_) {
        if (const QPointF point = pointOf(drawn); !area.adjusted(20, 20, -20, -20).contains(point)) {
            panBy(area.center() - point);
        }
    }
    update();
    emit selectionChanged();
}

std::vector<int> MapView::selectedBuses() const {
    std::vector<int> buses;
    for (const Subject& subject : selection_) {
        if (subject.kind == Subject::Kind::Bus) {
            buses.push_back(subject.index);
        }
    }
    return buses;
}

void MapView::goToBus(int bus) {
    const Subject subject = drawnSubject(scene(), {Subject::Kind::Bus, bus});
    if (isSomething(subject)) {
        const double scale = std::max(camera().scale, kReadableSpacing / map_.geometry().spacing);
        setCamera({size(), map_.geometry().points[bus], scale});
        choose({subject});
    }
}

Camera MapView::camera() const {
    return camera_ ? Camera{size(), camera_->centre, camera_->scale} : map_.fitted(size());
}

void MapView::setCamera(const Camera& camera) {
    camera_ = camera;
    update();
}

void MapView::fit() {
    camera_.reset();
    update();
}

void MapView::zoomIn() {
    zoomAt(camera().middle(), kZoomStep);
}

void MapView::zoomOut() {
    zoomAt(camera().middle(), 1 / kZoomStep);
}

void MapView::zoomAt(QPointF pixel, double factor) {
    Camera next = camera();
    const double least = map_.fitted(size()).scale / 3;
    next.zoomAt(pixel,
                std::clamp(next.scale * factor, least, std::max(least, kWidestSpacing / map_.geometry().spacing)));
    setCamera(next);
}

void MapView::panBy(QPointF pixels) {
    Camera next = camera();
    next.centre -= pixels / next.scale;
    setCamera(next);
}

QPointF MapView::pointOf(const Subject& subject) const {
    const Subject drawn = drawnSubject(scene(), subject);
    return isSomething(drawn) ? map_.frame(camera()).pointOf(drawn) : QPointF();
}

Subject MapView::subjectAt(QPointF point) const {
    return point.y() < map_.clearArea(size()).bottom() ? map_.frame(camera()).subjectAt(point) : Subject{};
}

void MapView::exportPicture(const QString& path) const {
    const QString title = scene().network ? plainText(scene().network->name) : QString();
    writePicture(path, size(), title, [this](QPainter& painter) { map_.paint(painter, camera()); });
}

void MapView::hover(const Subject& subject) {
    if (subject != hovered_) {
        hovered_ = subject;
        setCursor(isSomething(subject) ? Qt::PointingHandCursor : Qt::ArrowCursor);
        update();
    }
}

void MapView::choose(std::vector<Subject> selection) {
    selection_ = std::move(selection);
    update();
    emit selectionChanged();
    emit subjectSelected(selection_.empty() ? Subject{} : Subject(selection_.back()));
}

void MapView::click(const Subject& subject, bool adds) {
    std::vector<Subject> next = adds ? selection_ : std::vector<Subject>();
    if (std::erase(next, subject) == 0 && isSomething(subject)) {
        next.push_back(subject);
    }
    choose(std::move(next));
}

void MapView::selectRectangle(const QRectF& rectangle, bool adds) {
    const MapFrame frame = map_.frame(camera());
    const auto isInside = [&](const Subject& subject) {
        return subject.kind == Subject::Kind::Bus && rectangle.contains(frame.points[subject.index]);
    };
    std::vector<Subject> next = adds ? selection_ : std::vector<Subject>();
    std::erase_if(next, isInside);
    for (const int bus : frame.busesInView) {
        if (const Subject subject{Subject::Kind::Bus, bus}; isInside(subject)) {
            next.push_back(subject);
        }
    }
    choose(std::move(next));
}

bool MapView::event(QEvent* event) {
    if (event->type() == QEvent::ToolTip) {
        const auto* help = static_cast<QHelpEvent*>(event);
        const Subject subject = subjectAt(help->pos());
        QToolTip::showText(help->globalPos(),
                           isSomething(subject) ? cardOf(describe(scene(), subject), theme()) : QString(), this,
                           QRect(help->pos() - QPoint(8, 8), QSize(17, 17)));
        return true;
    }
    if (event->type() == QEvent::NativeGesture) {
        if (const auto* pinch = static_cast<QNativeGestureEvent*>(event);
            pinch->gestureType() == Qt::ZoomNativeGesture) {
            zoomAt(pinch->position(), 1 + pinch->value());
            return true;
        }
    }
    return QWidget::event(event);
}

void MapView::paintEvent(QPaintEvent*) {
    QPainter painter(this);
    map_.paint(painter, camera(), selection_, hovered_);
    if (scene().network && scene().positions.empty()) {
        painter.setPen(theme().mutedText);
        painter.drawText(rect(), Qt::AlignCenter, tr("Laying out the network…"));
    }
    if (drag_ && drag_->kind == Drag::Kind::Rectangle && drag_->hasMoved) {
        QColor wash = theme().accent;
        wash.setAlpha(30);
        painter.setPen(theme().accent);
        painter.setBrush(wash);
        painter.drawRect(QRectF(drag_->start, drag_->last).normalized());
    }
}

void MapView::mousePressEvent(QMouseEvent* event) {
    if (event->button() == Qt::RightButton || !scene().isDrawable()) {
        return;
    }
    Drag drag{Drag::Kind::Pan, subjectAt(event->position()), event->position(), event->position()};
    if (event->button() == Qt::LeftButton && event->modifiers().testFlag(Qt::ShiftModifier)) {
        drag.kind = Drag::Kind::Rectangle;
    } else if (event->button() == Qt::LeftButton && drag.subject.kind == Subject::Kind::Bus) {
        // Far out there is a bus under every pixel, and a drag is meant to pan.
        if (map_.frame(camera()).showsNames() || std::ranges::count(selection_, drag.subject) > 0) {
            drag.kind = Drag::Kind::Bus;
        }
    }
    drag_ = drag;
}

void MapView::mouseMoveEvent(QMouseEvent* event) {
    if (!drag_) {
        hover(subjectAt(event->position()));
        return;
    }
    Drag& drag = *drag_;
    if (!drag.hasMoved && lengthOf(event->position() - drag.start) < QApplication::startDragDistance() / 2.0) {
        return;
    }
    const QPointF step = event->position() - drag.last;
    drag.last = event->position();
    drag.hasMoved = true;
    setCursor(drag.kind == Drag::Kind::Rectangle ? Qt::CrossCursor : Qt::ClosedHandCursor);
    if (drag.kind == Drag::Kind::Pan) {
        panBy(step);
    } else if (drag.kind == Drag::Kind::Bus) {
        const Camera held = camera();  // A fitted view would shift under the pointer.
        setCamera(held);
        const QPointF point = map_.geometry().points[drag.subject.index] + step / held.scale;
        map_.moveBus(drag.subject.index, {point.x(), -point.y()});
    }
    update();
}

void MapView::mouseReleaseEvent(QMouseEvent* event) {
    if (!drag_ || event->button() == Qt::RightButton) {
        return;
    }
    const Drag drag = *drag_;
    drag_.reset();
    unsetCursor();
    const bool control = event->modifiers().testFlag(Qt::ControlModifier);
    if (!drag.hasMoved && event->button() == Qt::LeftButton) {
        click(drag.subject, control || drag.kind == Drag::Kind::Rectangle);
    } else if (drag.kind == Drag::Kind::Rectangle) {
        selectRectangle(QRectF(drag.start, drag.last).normalized(), control);
    } else if (drag.kind == Drag::Kind::Bus) {
        emit busMoved(drag.subject.index, Position(scene().positions[drag.subject.index]));
    }
}

void MapView::mouseDoubleClickEvent(QMouseEvent* event) {
    if (event->button() == Qt::LeftButton && event->modifiers() == Qt::NoModifier) {
        zoomAt(event->position(), 2);
    } else {
        mousePressEvent(event);
    }
}

void MapView::leaveEvent(QEvent*) {
    hover({});
}

void MapView::wheelEvent(QWheelEvent* event) {
    zoomAt(event->position(), std::pow(1.25, event->angleDelta().y() / 120.0));
}

void MapView::keyPressEvent(QKeyEvent* event) {
    switch (event->key()) {
        case Qt::Key_Left:
            return panBy({kPanStep, 0});
        case Qt::Key_Right:
            return panBy({-kPanStep, 0});
        case Qt::Key_Up:
            return panBy({0, kPanStep});
        case Qt::Key_Down:
            return panBy({0, -kPanStep});
        case Qt::Key_Plus:
        case Qt::Key_Equal:
            return zoomIn();
        case Qt::Key_Minus:
            return zoomOut();
        case Qt::Key_Home:
            return fit();
        case Qt::Key_Escape:
            return choose({});
        default:
            QWidget::keyPressEvent(event);
    }
}

void MapView::contextMenuEvent(QContextMenuEvent* event) {
    if (event->reason() == QContextMenuEvent::Keyboard && !selection_.empty()) {
        const Subject subject = selection_.back();
        emit contextMenuRequested(subject, mapToGlobal(pointOf(subject).toPoint()));
        return;
    }
    const Subject subject = subjectAt(event->pos());
    if (isSomething(subject) && std::ranges::count(selection_, subject) == 0) {
        choose({subject});
    }
    emit contextMenuRequested(subject, event->globalPos());
}

}  // namespace gridsplit
