#include "ui/plots/chart_plot.h"

#include <algorithm>
#include <array>
#include <cmath>

#include "core/base/numbers.h"
#include "ui/models/text.h"
#include "ui/plots/plot_style.h"

namespace gridsplit::ui {
namespace {

/// A rectangle from `lower` to `upper` at each label: bars, stacks and bands alike.
class Columns : public QCPGraph {
public:
    Columns(QCPAxis* labels, QCPAxis* values, std::vector<double> lower, std::vector<double> upper, QCPRange across)
        : QCPGraph(labels, values), lower_(std::move(lower)), upper_(std::move(upper)), across_(across) {}

protected:
    /// Columns too narrow to tell apart are merged into one that spans them all.
    void draw(QCPPainter* painter) override {
        painter->setAntialiasing(false);
        const double pitch = std::abs(keyAxis()->coordToPixel(1) - keyAxis()->coordToPixel(0));
        const int group = static_cast<int>(std::clamp(std::ceil(1 / pitch), 1.0, 1e6));
        for (int first = 0; first < count(upper_); first += group) {
            const int last = std::min(first + group, count(upper_)) - 1;
            double low = kInfinity;
            double high = -kInfinity;
            for (int point = first; point <= last; ++point) {
                if (std::isfinite(lower_[point]) && std::isfinite(upper_[point])) {
                    low = std::min({low, lower_[point], upper_[point]});
                    high = std::max({high, lower_[point], upper_[point]});
                }
            }
            if (high > low) {
                QRectF box =
                    QRectF(coordsToPixels(first + across_.lower, high), coordsToPixels(last + across_.upper, low))
                        .normalized();
                box.setWidth(std::max(box.width(), 1.0));
                painter->fillRect(box.intersected(clipRect()), brush());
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
        if (axis_->orientation() == Qt::Vertical) {
            return 1;
        }
        int widest = 0;
        for (size_t point = 0; point < chart_->labels.size(); point += 1 + chart_->labels.size() / 30) {
            widest = std::max(widest, QFontMetrics(axis_->tickLabelFont()).horizontalAdvance(label(point)));
        }
        widest = hasSlantedLabels(*chart_) ? 2 : widest;
        const double room = std::max(100, axis_->parentPlot()->viewport().width() - 220);
        return std::max(1.0, std::ceil(range.size() * (widest + 12) / room));
    }

    QString getTickLabel(double tick, const QLocale& /*locale*/, QChar /*format*/, int /*precision*/) override {
        const long point = std::lround(tick);
        return point >= 0 && point < count(chart_->labels) ? label(point) : QString();
    }

private:
    QString label(size_t point) const {
        const int room = axis_->orientation() == Qt::Vertical ? axis_->parentPlot()->viewport().width() * 2 / 5 : 112;
        return QFontMetrics(axis_->tickLabelFont()).elidedText(fromUtf8(chart_->labels[point]), Qt::ElideMiddle, room);
    }

    std::shared_ptr<const Chart> chart_;
    const QCPAxis* axis_;
};

/// Adds a chart's series to a plot one by one, and finds the range that they span.
class SeriesPainter {
public:
    SeriesPainter(QCPAxis* labels, QCPAxis* values, const Chart& chart, const Theme& theme)
        : labels_(labels),
          values_(values),
          theme_(theme),
          points_(count(chart.labels)),
          above_(points_),
          below_(points_) {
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
        graph->setName(QFontMetrics(labels_->tickLabelFont()).elidedText(fromUtf8(series.name), Qt::ElideRight, 220));
        if (!graph->name().isEmpty()) {
            graph->addToLegend();
        }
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
        QCPGraph* graph = new QCPGraph(labels_, values_);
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
            // Neighbours alternate between dark and light, so that they stay apart in grey.
            const double paleness = 0.3 * (colours_ % 2) + (colours_ < Theme::kSeriesColours ? 0 : 0.4);
            colour = blend(theme_.series(colours_), theme_.surface, paleness);
            ++colours_;
        }
        span(lower);
        span(upper);
        auto* graph = new Columns(labels_, values_, std::move(lower), std::move(upper), across);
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

    QCPAxis* labels_;
    QCPAxis* values_;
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

void plotChart(QCustomPlot& plot, const std::shared_ptr<const Chart>& chart, const Theme& theme, bool sideways) {
    QCPAxis* labels = sideways ? plot.yAxis : plot.xAxis;
    QCPAxis* values = sideways ? plot.xAxis : plot.yAxis;
    colourPlot(plot, theme);
    plot.clearGraphs();
    if (plot.layer("bands") == nullptr) {
        plot.addLayer("bands", plot.layer("main"), QCustomPlot::limBelow);
        plot.addLayer("columns", plot.layer("main"), QCustomPlot::limBelow);
    }
    SeriesPainter painter(labels, values, *chart, theme);
    for (const Series& series : chart->series) {
        painter.add(series);
    }
    values->setRange(painter.range());
    values->setLabel(fromUtf8(chart->yTitle));
    values->setTicker(QSharedPointer<NumberTicker>::create());
    values->grid()->setVisible(true);
    const bool slanted = !sideways && hasSlantedLabels(*chart);
    labels->setLabel(slanted || sideways ? QString() : fromUtf8(chart->xTitle));
    labels->setTickLabelRotation(!slanted ? 0 : chart->labels.size() > 24 ? 60 : 35);
    labels->setTicker(QSharedPointer<LabelTicker>::create(chart, labels));
    labels->setRangeReversed(sideways);
    labels->grid()->setVisible(false);
}

QPicture pictureOf(const Chart& chart, int width, const QFont& font) {
    constexpr int kMostSideways = 40;
    const auto runsAlong = [](const Series& series) {
        return series.style == Series::Style::Line || series.style == Series::Style::Stacked;
    };
    const bool sideways = count(chart.labels) <= kMostSideways && std::ranges::none_of(chart.series, runsAlong) &&
                          std::ranges::any_of(chart.labels, [](const std::string& label) { return label.size() > 6; });
    QWidget owner;
    owner.setFont(font);
    QCustomPlot* plot = makePlot(&owner, sideways ? Qt::TopEdge : Qt::RightEdge);
    plotChart(*plot, std::make_shared<const Chart>(chart), Theme::light(), sideways);
    (sideways ? plot->yAxis : plot->xAxis)->setRange(-0.5, count(chart.labels) - 0.5);
    const int height = sideways ? 70 + 14 * count(chart.labels)
                                : std::clamp(30 + 15 * count(chart.series), hasSlantedLabels(chart) ? 280 : 200, 600);
    return recordPlot(*plot, {width, height});
}

}  // namespace gridsplit::ui
