#include "ui/plots/chart_view.h"

#include <QToolTip>
#include <algorithm>
#include <cmath>

#include "core/base/wording.h"
#include "ui/models/text.h"
#include "ui/plots/chart_plot.h"
#include "ui/plots/plot_style.h"

namespace gridsplit::ui {

ChartView::ChartView() : plot_(makePlot(this, Qt::RightEdge)), highlight_(new QCPItemRect(plot_)) {
    setObjectName("chart");
    setFocusPolicy(Qt::StrongFocus);
    plot_->setFocusProxy(this);
    plot_->setInteractions(QCP::iRangeDrag | QCP::iRangeZoom);
    plot_->axisRect()->setRangeDrag(Qt::Horizontal);
    plot_->axisRect()->setRangeZoom(Qt::Horizontal);
    highlight_->setLayer("axes");
    for (QCPItemPosition* corner : {highlight_->topLeft, highlight_->bottomRight}) {
        corner->setTypeY(QCPItemPosition::ptAxisRectRatio);
        corner->setAxisRect(plot_->axisRect());
    }
    connect(plot_->xAxis, qOverload<const QCPRange&>(&QCPAxis::rangeChanged), this, [this](const QCPRange& range) {
        const QCPRange bounded = range.bounded(-0.5, std::max(1, count(chart_->labels)) - 0.5);
        if (bounded != range) {
            const QSignalBlocker blocker(plot_->xAxis);
            plot_->xAxis->setRange(bounded);
        }
    });
    connect(plot_, &QCustomPlot::mouseDoubleClick, this, [this] { showAll(); });
    connect(plot_, &QCustomPlot::mousePress, this, [this](const QMouseEvent* event) { pressedAt_ = event->pos(); });
    connect(plot_, &QCustomPlot::mouseRelease, this, [this](const QMouseEvent* event) {
        if ((event->pos() - pressedAt_).manhattanLength() < 4) {
            choose(pointAt(event->pos().x()));
        }
    });
}

void ChartView::setChart(std::shared_ptr<const Chart> chart) {
    chart_ = std::move(chart);
    marked_ = -1;
    setAccessibleName(fromUtf8(chart_->title));
    rebuild();
    showAll();
}

void ChartView::setTheme(const Theme& theme) {
    theme_ = theme;
    rebuild();
}

void ChartView::mark(int point) {
    marked_ = point < count(chart_->labels) ? point : -1;
    highlight_->setVisible(marked_ >= 0);
    highlight_->topLeft->setCoords(point - 0.5, 0);
    highlight_->bottomRight->setCoords(point + 0.5, 1);
    plot_->replot(QCustomPlot::rpQueuedReplot);
}

QPoint ChartView::pointOf(int point) const {
    return {static_cast<int>(plot_->xAxis->coordToPixel(point)), plot_->axisRect()->center().y()};
}

bool ChartView::event(QEvent* event) {
    if (event->type() == QEvent::ToolTip) {
        const auto* help = static_cast<QHelpEvent*>(event);
        QToolTip::showText(help->globalPos(), plainToolTip(describe(pointAt(help->x()))), this);
        return true;
    }
    return QWidget::event(event);
}

void ChartView::keyPressEvent(QKeyEvent* event) {
    if (event->key() == Qt::Key_Left || event->key() == Qt::Key_Right) {
        choose(marked_ + (event->key() == Qt::Key_Left ? -1 : 1));
    } else {
        QWidget::keyPressEvent(event);
    }
}

void ChartView::rebuild() {
    plotChart(*plot_, chart_, theme_);
    highlight_->setPen(QPen(theme_.text, 1.5));
    mark(marked_);
}

void ChartView::showAll() {
    plot_->xAxis->setRange(-0.5, std::max(1, count(chart_->labels)) - 0.5);
    plot_->replot(QCustomPlot::rpQueuedReplot);
}

void ChartView::choose(int point) {
    if (point >= 0 && point < count(chart_->labels)) {
        mark(point);
        emit pointChosen(point);
    }
}

int ChartView::pointAt(int x) const {
    const bool inside = x >= plot_->axisRect()->left() && x <= plot_->axisRect()->right();
    return inside ? static_cast<int>(std::lround(plot_->xAxis->pixelToCoord(x))) : -1;
}

QString ChartView::describe(int point) const {
    if (point < 0 || point >= count(chart_->labels)) {
        return {};
    }
    const auto figure = [point](const std::vector<double>& values) {
        const double value = point < count(values) ? values[point] : kUnknown;
        return fromUtf8(formatNumber(value, std::abs(value) < 10 ? 3 : 1));
    };
    QString text = fromUtf8(chart_->labels[point]);
    for (const Series& series : chart_->series) {
        const bool isBand = series.style == Series::Style::Band;
        text +=
            u'\n' + fromUtf8(series.name) + QStringLiteral(": ") +
            (isBand ? Text::tr("%1 to %2").arg(figure(series.lower), figure(series.values)) : figure(series.values));
    }
    return text;
}

}  // namespace gridsplit::ui
