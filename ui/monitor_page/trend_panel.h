#pragma once

#include <QWidget>

#include "ui/session/monitor_session.h"
#include "ui/theme/theme.h"

class QComboBox;

namespace gridsplit::ui {

class ChartView;

/// One figure over a monitor's scans: of the whole grid, of the selected element, or of one of its meters.
class TrendPanel : public QWidget {
public:
    explicit TrendPanel(MonitorSession& monitor);

    void offerValuesOf(const Subject& subject);
    void setTheme(const Theme& theme);

private:
    struct Choice {
        QString title;
        QString unit;
        std::optional<TrendedValue> value;
        double ScanResult::*figure = nullptr;  ///< Where there is no `value`.
        double factor = 1;
    };

    void addValuesOf(Subject subject, const Network& network);
    void showTrend();
    void markShownScan();

    MonitorSession& monitor_;
    QComboBox* choice_;
    ChartView* chart_;
    std::vector<Choice> choices_;
    std::vector<int> scans_;  ///< Of each point of the chart.
};

}  // namespace gridsplit::ui
