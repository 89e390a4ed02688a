#include "ui/plots/chart_view.h"

#include <QToolTip>
#include <algorithm>
#include <array>
#include <cmath>

#include "core/base/wording.h"
#include "ui/models/text.h"
#include "ui/plots/plot_style.h"

namespace gridsplit::ui {
namespace {

/// A rectangle from `lower` to `upper` at each label: bars, stacks and bands alike.
class Columns : public QCPGraph {
public:
    Columns(QCustomPlot* plot, std::vector<double> lower, std::vector<double> upper, QCPRange across)
        : QCPGraph(plot->xAxis, plot->yAxis), lower_(std::move(lower)), upper_(std::move(upper)), across_(across) {}

protected:
    void draw(QCPPainter* painter) override {
        painter->setAntialiasing(false);
        for (int point = 0; point < count(upper_); ++point) {
            if (std::isfinite(lower_[point]) && std::isfinite(upper_[point])) {
                QRectF box(coordsToPixels(point + across_.lower, upper_[point]),
                           coordsToPixels(point + across_.upper, lower_[point]));
                box.setWidth(std::max(box.width(), 1.0));
                painter->fillRect(box.normalized().intersected(clipRect()), brush());
            }
        }
    }

    void drawLegendIcon(QCPPainter* painter, const QRectF& rect) const override {
        painter->fillRect(rect.adjusted(3, 1, -3, -1), brush());
    }

private:
    std::vector<double> lower_;
    std::vector<double> upper_;
    QCPRange across_;
};

/// Names of a few elements stand aslant, so that each of them can be shown.
bool hasSlantedLabels(const Chart& chart) {
    const auto isName = [](const std::string& label) { return label.size() > 5; };
    return !chart.subjects.empty() && chart.labels.size() > 6 && chart.labels.size() <= 45 &&
           std::ranges::any_of(chart.labels, isName);
}

/// As many of the chart's labels as fit side by side.
class LabelTicker : public QCPAxisTicker {
public:
    LabelTicker(std::shared_ptr<const Chart> chart, const QCPAxis* axis) : chart_(std::move(chart)), axis_(axis) {}

protected:
    double getTickStep(const QCPRange& range) override {
        int widest = 0;
        for (size_t point = 0; point < chart_->labels.size(); point += 1 + chart_->labels.size() / 30) {
            widest = std::max(widest, QFontMetrics(axis_->tickLabelFont()).horizontalAdvance(label(point)));
        }
        widest = hasSlantedLabels(*chart_) ? 2 : widest;
        const double room = std::max(100, axis_->parentPlot()->width() - 220);
        return std::max(1.0, std::ceil(range.size() * (widest + 12) / room));
    }

    QString getTickLabel(double tick, const QLocale& /*locale*/, QChar /*format*/, int /*precision*/) override {
        const long point = std::lround(tick);
        return point >= 0 && point < count(chart_->labels) ? label(point) : QString();
    }

private:
    QString label(size_t point) const {
        return QFontMetrics(axis_->tickLabelFont()).elidedText(fromUtf8(chart_->labels[point]), Qt::ElideMiddle, 112);
    }

    std::shared_ptr<const Chart> chart_;
    const QCPAxis* axis_;
};

/// Adds a chart's series to a plot one by one, and finds the range that they span.
class SeriesPainter {
public:
    SeriesPainter(QCustomPlot* plot, const Chart& chart, const Theme& theme)
        : plot_(plot), theme_(theme), points_(count(chart.labels)), above_(points_), below_(points_) {
        for (const Series& series : chart.series) {
            bars_ += series.style == Series::Style::Bars ? 1 : 0;
            overStack_ = overStack_ || series.style == Series::Style::Stacked;
        }
        halfWidth_ = bars_ == 0 || points_ > 150 ? 0.5 : 0.4;
    }

    void add(const Series& series) {
        std::vector<double> values = series.values;
        values.resize(points_, kUnknown);
        const bool isCurve = series.style == Series::Style::Line || series.style == Series::Style::Points;
        QCPGraph* graph = isCurve ? curve(series, values) : columns(series, values);
        graph->setName(fromUtf8(series.name));
        graph->addToLegend();
    }

    QCPRange range() const {
        if (low_ > high_) {
            return {0, 1};
        }
        const double margin = std::max({(high_ - low_) * 0.06, std::abs(high_) * 1e-3, 1e-9});
        return {low_ == 0 ? 0 : low_ - margin, high_ + margin};
    }

private:
    QCPGraph* curve(const Series& series, const std::vector<double>& values) {
        QCPGraph* graph = plot_->addGraph();
        for (int point = 0; point < points_; ++point) {
            graph->addData(point, std::isfinite(values[point]) ? values[point] : kUnknown);
        }
        span(values);
        const bool isFirstOverColumns = (overStack_ || bars_ > 0) && curves_ == 0;
        const QColor colour = isFirstOverColumns ? theme_.text : theme_.series(colours_++);
        constexpr std::array kDashes{Qt::SolidLine, Qt::DashLine, Qt::DotLine, Qt::DashDotLine};
        constexpr std::array kShapes{QCPScatterStyle::ssDisc, QCPScatterStyle::ssDiamond, QCPScatterStyle::ssCross};
        if (series.style == Series::Style::Points) {
            graph->setLineStyle(QCPGraph::lsNone);
            graph->setPen(QPen(colour, 1.3));
            const double size = (points_ > 200 ? 3 : 6) + (curves_ > 0 ? 2 : 0);
            graph->setScatterStyle(QCPScatterStyle(kShapes[curves_ % count(kShapes)], size));
        } else {
            graph->setPen(QPen(colour, points_ > 500 ? 1 : 2, kDashes[curves_ % count(kDashes)]));
        }
        ++curves_;
        return graph;
    }

    QCPGraph* columns(const Series& series, std::vector<double> upper) {
        std::vector<double> lower(points_);
        QCPRange across(-halfWidth_, halfWidth_);
        QColor colour = blend(theme_.surface, theme_.quiet, 0.3);
        if (series.style == Series::Style::Band) {
            lower = series.lower;
            lower.resize(points_, kUnknown);
        } else if (series.style == Series::Style::Bars) {
            const double width = 0.56 / bars_;
            across = QCPRange(0, width) + (barsDrawn_++ * width - 0.28);
        } else {
            for (int point = 0; point < points_; ++point) {
                double& top = upper[point] < 0 ? below_[point] : above_[point];
                lower[point] = top;
                top += std::isfinite(upper[point]) ? upper[point] : 0;
                upper[point] = top;
            }
        }
        if (series.style != Series::Style::Band) {
            colour = blend(theme_.series(colours_), theme_.surface, colours_ < Theme::kSeriesColours ? 0 : 0.5);
            ++colours_;
        }
        span(lower);
        span(upper);
        auto* graph = new Columns(plot_, std::move(lower), std::move(upper), across);
        graph->setBrush(colour);
        graph->setLayer(series.style == Series::Style::Band ? "bands" : "columns");
        return graph;
    }

    void span(const std::vector<double>& values) {
        for (const double value : values) {
            if (std::isfinite(value)) {
                low_ = std::min(low_, value);
                high_ = std::max(high_, value);
            }
        }
    }

    QCustomPlot* plot_;
    const Theme& theme_;
    int points_;
    std::vector<double> above_;
    std::vector<double> below_;
    double halfWidth_ = 0.5;
    double low_ = kInfinity;
    double high_ = -kInfinity;
    bool overStack_ = false;
    int bars_ = 0;
    int barsDrawn_ = 0;
    int curves_ = 0;
    int colours_ = 0;
};

}  // namespace

ChartView::ChartView() : plot_(makePlot(this, Qt::RightEdge)), highlight_(new QCPItemRect(plot_)) {
    setObjectName("chart");
    setFocusPolicy(Qt::StrongFocus);
    plot_->setFocusProxy(this);
    plot_->addLayer("bands", plot_->layer("main"), QCustomPlot::limBelow);
    plot_->addLayer("columns", plot_->layer("main"), QCustomPlot::limBelow);
    plot_->setInteractions(QCP::iRangeDrag | QCP::iRangeZoom);
    plot_->axisRect()->setRangeDrag(Qt::Horizontal);
    plot_->axisRect()->setRangeZoom(Qt::Horizontal);
    plot_->yAxis->setTicker(QSharedPointer<NumberTicker>::create());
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
    colourPlot(*plot_, theme_);
    plot_->clearGraphs();
    SeriesPainter painter(plot_, *chart_, theme_);
    for (const Series& series : chart_->series) {
        painter.add(series);
    }
    plot_->yAxis->setRange(painter.range());
    plot_->yAxis->setLabel(fromUtf8(chart_->yTitle));
    const bool slanted = hasSlantedLabels(*chart_);
    plot_->xAxis->setLabel(slanted ? QString() : fromUtf8(chart_->xTitle));
    plot_->xAxis->setTickLabelRotation(!slanted ? 0 : chart_->labels.size() > 24 ? 60 : 35);
    plot_->xAxis->setTicker(QSharedPointer<LabelTicker>::create(chart_, plot_->xAxis));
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
        if (onPointChosen) {
            onPointChosen(point);
        }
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
