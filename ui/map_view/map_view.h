#pragma once

#include <QWidget>
#include <memory>

#include "ui/map/scene.h"
#include "ui/theme/theme.h"

namespace gridsplit {

/// The network map. Drag to pan, or a bus to move it; the wheel zooms; a click selects, with Ctrl adding to the
/// selection, and Shift with a drag selects the buses in a rectangle.
class MapView : public QWidget {
    Q_OBJECT

public:
    explicit MapView(QWidget* parent = nullptr);
    ~MapView() override;

    /// Keeps the view and the selection while the buses stay where they were, else fits the new network. Keeps the
    /// layer while the scene has it and prefers the same one as the last scene.
    void setScene(MapScene scene);
    const MapScene& scene() const;
    void setTheme(const Theme& theme);
    void setLayer(MapLayer layer);
    MapLayer layer() const;

    /// Selects one element, or none, and brings it into view. Does not emit subjectSelected.
    void select(const Subject& subject);
    /// In the order of choosing.
    const std::vector<Subject>& selection() const;
    std::vector<int> selectedBuses() const;

    void fit();
    void zoomIn();
    void zoomOut();

    /// Where an element is drawn, in the widget's coordinates.
    QPointF pointOf(const Subject& subject) const;
    Subject subjectAt(QPointF point) const;

    /// Writes what is in view as PNG or SVG, by the path's ending. Throws InputError if it cannot.
    void exportPicture(const QString& path) const;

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

private:
    struct State;
    std::unique_ptr<State> state_;
};

}  // namespace gridsplit
