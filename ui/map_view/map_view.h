#pragma once

#include <QWidget>
#include <optional>

#include "ui/map/painter.h"

namespace gridsplit {

/// The network map. Drag to pan, or a bus to move it; the wheel zooms; a click selects, with Ctrl adding to the
/// selection, and Shift with a drag selects the buses in a rectangle. Keys: arrows, +, -, Home to fit, and Escape.
class MapView : public QWidget {
    Q_OBJECT

public:
    explicit MapView(QWidget* parent = nullptr);

    /// Keeps the view and the selection while the buses stay where they were, else fits the new network. Keeps the
    /// layer while the scene has it and prefers the same one as the last scene.
    void setScene(MapScene scene);
    const MapScene& scene() const { return map_.scene(); }
    const Theme& theme() const { return map_.theme(); }
    void setTheme(const Theme& theme);
    void setLayer(MapLayer layer);
    MapLayer layer() const { return map_.layer(); }

    /// Selects one element, or none, and brings it into view. Does not emit subjectSelected.
    void select(const Subject& subject);
    /// In the order of choosing.
    const std::vector<Subject>& selection() const { return selection_; }
    std::vector<int> selectedBuses() const;

    /// Selects a bus as if the user had clicked it, and zooms in far enough to read its surroundings.
    void goToBus(int bus);

    void fit();
    void zoomIn();
    void zoomOut();

    /// Where an element is drawn, in the widget's coordinates.
    QPointF pointOf(const Subject& subject) const;
    Subject subjectAt(QPointF point) const;

    /// Writes what is in view as PNG or SVG, by the path's ending. Throws InputError if it cannot.
    void exportPicture(const QString& path) const;

    QSize sizeHint() const override { return {760, 460}; }

signals:
    /// The user chose this element last; its kind is None when nothing is left selected.
    void subjectSelected(const gridsplit::Subject& subject);
    /// By the user or by select().
    void selectionChanged();
    void contextMenuRequested(const gridsplit::Subject& subject, const QPoint& globalPosition);
    /// The user let go of a dragged bus. scene().positions already holds the new position.
    void busMoved(int bus, const gridsplit::Position& position);
    void sceneChanged();
    void layerChanged(gridsplit::MapLayer layer);

protected:
    bool event(QEvent* event) override;
    void paintEvent(QPaintEvent* event) override;
    void mousePressEvent(QMouseEvent* event) override;
    void mouseMoveEvent(QMouseEvent* event) override;
    void mouseReleaseEvent(QMouseEvent* event) override;
    void mouseDoubleClickEvent(QMouseEvent* event) override;
    void leaveEvent(QEvent* event) override;
    void wheelEvent(QWheelEvent* event) override;
    void keyPressEvent(QKeyEvent* event) override;
    void contextMenuEvent(QContextMenuEvent* event) override;

private:
    /// From a press of a button to its release.
    struct Drag {
        enum class Kind { Pan, Bus, Rectangle };
        Kind kind = Kind::Pan;
        Subject subject;
        QPointF start;
        QPointF last;
        bool hasMoved = false;
    };

    Camera camera() const;
    void setCamera(const Camera& camera);
    void zoomAt(QPointF pixel, double factor);
    void panBy(QPointF pixels);
    void hover(const Subject& subject);
    void choose(std::vector<Subject> selection);
    void click(const Subject& subject, bool adds);
    void selectRectangle(const QRectF& rectangle, bool adds);

    MapPainter map_;
    std::optional<Camera> camera_;  ///< Unset while the whole network is fitted.
    std::vector<Subject> selection_;
    Subject hovered_;
    std::optional<Drag> drag_;
};

}  // namespace gridsplit
