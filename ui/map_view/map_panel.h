#pragma once

#include <QWidget>

#include "ui/map_view/map_view.h"

class QComboBox;
class QLabel;
class QLineEdit;
class QStringListModel;
class QToolButton;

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

protected:
    void resizeEvent(QResizeEvent* event) override;

private:
    void setUpSearch();
    void suggestBuses(const QString& text);
    void goToBus(const QString& text);
    void showLayers();
    void showInspector();

    MapView* view_;
    QWidget* controls_;
    QLineEdit* search_;
    QStringListModel* suggestions_;
    QLabel* searchNote_;
    QComboBox* layers_;
    QLabel* inspector_;
    std::vector<QToolButton*> zoomButtons_;
};

}  // namespace gridsplit
