#pragma once

#include <QWidget>

#include "ui/map_view/map_view.h"

namespace gridsplit {

/// The map with its controls: bus search, choice of layer, zoom and fit, and an inspector of the selection.
class MapPanel : public QWidget {
    Q_OBJECT

public:
    explicit MapPanel(QWidget* parent = nullptr);

    MapView* view() const { return view_; }
    /// Passes it on to the view.
    void setTheme(const Theme& theme);
    void focusSearch();

private:
    MapView* view_;
};

}  // namespace gridsplit
