#pragma once

#include <QWidget>

#include "ui/session/monitor_session.h"
#include "ui/theme/theme.h"

class QLabel;
class QPushButton;

namespace gridsplit {
class MapPanel;
}

namespace gridsplit::ui {

class Banner;
class FeedForm;
class TimeLine;
class TrendPanel;

/// The Monitor page: the feed at the left, the scan's verdict over the map and the time line, and alarms and a trend
/// below.
class MonitorPage : public QWidget {
    Q_OBJECT

public:
    MonitorPage(CaseSession& cases, MonitorSession& monitor);

    void start();
    void present(const Run& stored);
    /// Asks for a span of time, and emits reportRequested().
    void askForShift();
    MapPanel& map() const { return *map_; }
    void setTheme(const Theme& theme);

signals:
    /// `request` makes that of a dispatch from the scan that is shown; it belongs on a worker.
    void dispatchRequested(const std::function<gridsplit::Request()>& request);
    void reportRequested(const std::shared_ptr<const gridsplit::Run>& run);
    void failed(const QString& cause);

protected:
    void showEvent(QShowEvent* event) override;

private:
    QWidget* makeSide();
    QWidget* makeCentre();
    void showCase();
    void showScan();
    void showVerdict();
    void showControls();

    CaseSession& cases_;
    MonitorSession& monitor_;
    QLabel* title_;
    FeedForm* form_;
    QPushButton* start_;
    QPushButton* stop_;
    QLabel* status_;
    Banner* verdict_;
    QPushButton* dispatch_;
    MapPanel* map_;
    TimeLine* timeLine_;
    QPushButton* newest_;
    QPushButton* report_;
    TrendPanel* trend_;
};

}  // namespace gridsplit::ui
