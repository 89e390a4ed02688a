#pragma once

#include <QSlider>
#include <vector>

#include "core/monitor/result.h"

namespace gridsplit::ui {

/// A slider over the kept scans, whose track shows each scan's verdict. Its value is a scan's number.
class TimeLine : public QSlider {
public:
    TimeLine();

    /// Emits nothing.
    void setScans(const std::vector<ScanResult>& scans);
    QSize sizeHint() const override { return {200, 24}; }

protected:
    void paintEvent(QPaintEvent* event) override;
    void mousePressEvent(QMouseEvent* event) override;
    void mouseMoveEvent(QMouseEvent* event) override;

private:
    std::vector<Severity> levels_;
};

}  // namespace gridsplit::ui
