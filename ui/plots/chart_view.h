#pragma once

#include <QWidget>
#include <memory>

#include "ui/theme/theme.h"

class QCustomPlot;
class QCPItemRect;

namespace gridsplit::ui {

/// A Chart on screen. The wheel zooms along x, a drag pans, a double click shows all, and the arrow keys step.
class ChartView : public QWidget {
    Q_OBJECT

public:
    ChartView();

    void setChart(std::shared_ptr<const Chart> chart);
    const Chart& chart() const { return *chart_; }
    void setTheme(const Theme& theme);
    /// Highlights a label's column; -1 for none. Does not emit pointChosen().
    void mark(int point);
    int marked() const { return marked_; }
    /// Where a label's column is, in the widget's coordinates.
    QPoint pointOf(int point) const;

signals:
    /// The user chose the label at this position.
    void pointChosen(int point);

protected:
    bool event(QEvent* event) override;
    void keyPressEvent(QKeyEvent* event) override;

private:
    void rebuild();
    void showAll();
    void choose(int point);
    int pointAt(int x) const;
    QString describe(int point) const;

    QCustomPlot* plot_;
    QCPItemRect* highlight_;
    std::shared_ptr<const Chart> chart_ = std::make_shared<Chart>();
    Theme theme_ = Theme::light();
    int marked_ = -1;
    QPoint pressedAt_;
};

}  // namespace gridsplit::ui
