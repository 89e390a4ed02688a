#include "ui/monitor_page/time_line.h"

#include <QMouseEvent>
#include <QPainter>
#include <algorithm>

#include "ui/models/text.h"
#include "ui/widgets/look.h"

namespace gridsplit::ui {

TimeLine::TimeLine() : QSlider(Qt::Horizontal) {
    setObjectName("timeLine");
    setAccessibleName(Text::tr("Scan"));
    setToolTip(Text::tr("Click or use the arrow keys to go back to any scan. Tall marks are scans in alarm."));
    setMinimumHeight(24);
}

void TimeLine::setScans(const std::vector<ScanResult>& scans) {
    const QSignalBlocker blocker(this);
    levels_.clear();
    for (const ScanResult& scan : scans) {
        levels_.push_back(scan.verdict.severity());
    }
    setRange(scans.empty() ? 0 : scans.front().number, scans.empty() ? 0 : scans.back().number);
    setEnabled(!scans.empty());
    update();
}

void TimeLine::paintEvent(QPaintEvent* /*event*/) {
    const Theme theme = currentTheme();
    QPainter painter(this);
    painter.fillRect(QRect(0, height() / 2 - 2, width(), 4), levels_.empty() ? theme.border : theme.quiet);
    if (levels_.empty()) {
        return;
    }
    const long scans = count(levels_);
    // A pixel shows the worst of its scans, so that no alarm is too short to see.
    for (int x = 0; x < width(); ++x) {
        const long first = x * scans / width();
        const Severity worst = *std::max_element(levels_.begin() + first,
                                                 levels_.begin() + std::max(first + 1, (x + 1) * scans / width()));
        if (worst != Severity::Normal) {
            const int half = worst == Severity::Alarm ? 7 : 4;
            painter.fillRect(QRect(x, height() / 2 - half, 1, 2 * half), theme.severity(worst));
        }
    }
    const int at = static_cast<int>((value() - minimum() + 0.5) * width() / static_cast<double>(scans));
    painter.fillRect(QRect(std::clamp(at - 2, 0, std::max(0, width() - 4)), 0, 4, height()),
                     hasFocus() ? theme.accent : theme.text);
}

void TimeLine::mousePressEvent(QMouseEvent* event) {
    mouseMoveEvent(event);
}

void TimeLine::mouseMoveEvent(QMouseEvent* event) {
    if (event->buttons().testFlag(Qt::LeftButton)) {
        setValue(minimum() + static_cast<int>(event->position().x() * count(levels_) / width()));
    }
}

}  // namespace gridsplit::ui
