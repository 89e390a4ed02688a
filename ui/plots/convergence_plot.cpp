#include "ui/plots/convergence_plot.h"

#include <algorithm>
#include <array>
#include <cmath>

#include "ui/models/text.h"
#include "ui/plots/plot_style.h"

namespace gridsplit::ui {
namespace {

constexpr int kMostRecords = 600;
// A residual of exactly zero has no logarithm, and a diverging one would flatten every other curve.
constexpr double kSmallest = 1e-16;
constexpr double kLargest = 1e30;

double valueOf(const Progress& record, Quantity quantity) {
    switch (quantity) {
        case Quantity::PrimalResidual:
            return record.primalResidual;
        case Quantity::DualResidual:
            return record.dualResidual;
        case Quantity::Gap:
            return (record.objective - record.lowerBound) / std::abs(record.objective);
        case Quantity::Objective:
            return record.objective;
        case Quantity::LowerBound:
            return record.lowerBound;
    }
    return kUnknown;
}

/// Powers of ten, about five of them, written "1e-6".
class DecadeTicker : public QCPAxisTicker {
protected:
    QVector<double> createTickVector(double /*step*/, const QCPRange& range) override {
        const double first = std::floor(std::log10(range.lower));
        const double last = std::ceil(std::log10(range.upper));
        const int step = std::max(1, static_cast<int>(std::ceil((last - first) / 6)));
        QVector<double> ticks;
        for (int power = static_cast<int>(std::floor(first / step)) * step; power <= last; power += step) {
            ticks << std::pow(10.0, power);
        }
        return ticks;
    }

    QString getTickLabel(double tick, const QLocale& /*locale*/, QChar /*format*/, int /*precision*/) override {
        const long power = std::lround(std::log10(tick));
        return power == 0 ? QStringLiteral("1") : QStringLiteral("1e%1").arg(power);
    }
};

/// Writes "250k" and "1.5M" on a long run, since "250,000" would touch its neighbours on a small plot.
class CountTicker : public NumberTicker {
protected:
    QVector<QString> createLabelVector(const QVector<double>& ticks, const QLocale& locale, QChar format,
                                       int precision) override {
        const double largest = ticks.isEmpty() ? 0 : ticks.back();
        if (largest < 1e4) {
            return NumberTicker::createLabelVector(ticks, locale, format, precision);
        }
        const auto [unit, suffix] = largest < 1e6 ? std::pair(1e3, 'k') : std::pair(1e6, 'M');
        QVector<QString> labels;
        for (const double tick : ticks) {
            labels << (tick == 0 ? QStringLiteral("0") : QString::number(tick / unit) + suffix);
        }
        return labels;
    }
};

/// The axis of iterations or seconds. It is logarithmic when one run is so long that it would hide the others.
void frameAlong(QCustomPlot& plot, bool inSeconds) {
    constexpr double kWidestLinearSpread = 10;
    const double least = inSeconds ? 1e-4 : 1;
    double shortest = kInfinity;
    double longest = 4 * least;
    for (int graph = 0; graph < plot.graphCount(); ++graph) {
        const double end = plot.graph(graph)->dataMainKey(plot.graph(graph)->dataCount() - 1);
        // A run that ends at once, as a diverging one may, needs no room.
        shortest = std::min(shortest, std::max(end, 50 * least));
        longest = std::max(longest, end);
    }
    QCPAxis& axis = *plot.xAxis;
    axis.setLabel(inSeconds ? Text::tr("Seconds") : Text::tr("Iteration"));
    axis.setScaleType(QCPAxis::stLinear);
    if (longest > kWidestLinearSpread * shortest) {
        axis.setRange(least, longest * 1.2);
        axis.setScaleType(QCPAxis::stLogarithmic);
        axis.setTicker(QSharedPointer<DecadeTicker>::create());
    } else {
        axis.setRange(0, longest * 1.03);
        axis.setTicker(QSharedPointer<CountTicker>::create());
    }
}

void addNote(QCustomPlot* plot, const QString& text, const QColor& colour) {
    auto* note = new QCPItemText(plot);
    note->position->setType(QCPItemPosition::ptAxisRectRatio);
    note->position->setCoords(0.5, 0.5);
    note->setFont(plot->xAxis->tickLabelFont());
    note->setColor(colour);
    note->setText(text);
}

}  // namespace

ConvergencePlot::ConvergencePlot(const char* name, Qt::Edge legendEdge) : plot_(makePlot(this, legendEdge)) {
    setObjectName(name);
    setAccessibleName(Text::tr("Convergence plot"));
    plot_->legend->setMargins({10, 2, 6, 0});
}

void ConvergencePlot::setTheme(const Theme& theme) {
    theme_ = theme;
    redraw();
}

void ConvergencePlot::setTraces(std::vector<Trace> traces) {
    traces_ = std::move(traces);
    redraw();
}

void ConvergencePlot::setAgainstSeconds(bool againstSeconds) {
    againstSeconds_ = againstSeconds;
    redraw();
}

void ConvergencePlot::clear() {
    lanes_.clear();
    tolerance_ = kUnknown;
}

void ConvergencePlot::append(int lane, const Progress& progress) {
    lanes_.resize(std::max(count(lanes_), lane + 1));
    Lane& to = lanes_[lane];
    if (to.lastIsProvisional) {
        to.records.pop_back();
    }
    if (count(to.records) == kMostRecords) {
        for (int kept = 0; kept < kMostRecords / 2; ++kept) {
            to.records[kept] = to.records[2 * kept];
        }
        to.records.resize(kMostRecords / 2);
        to.stride *= 2;
    }
    to.records.push_back(progress);
    to.lastIsProvisional = to.seen++ % to.stride != 0;
}

void ConvergencePlot::setLane(int lane, const std::vector<Progress>& history) {
    lanes_.resize(std::max(count(lanes_), lane + 1));
    lanes_[lane] = {};
    for (const Progress& record : history) {
        append(lane, record);
    }
}

void ConvergencePlot::redraw() {
    colourPlot(*plot_, theme_);
    plot_->clearPlottables();
    plot_->clearItems();
    std::vector<double> values;
    for (int trace = 0; trace < count(traces_); ++trace) {
        addCurve(trace, values);
    }
    plot_->xAxis->setVisible(!values.empty());
    plot_->yAxis->setVisible(!values.empty());
    if (values.empty()) {
        addNote(plot_, lanes_.empty() ? Text::tr("The curves appear here during a run.") : Text::tr("Nothing to plot."),
                theme_.mutedText);
    } else {
        frameAlong(*plot_, againstSeconds_);
        if (isLogarithmic()) {
            frameLogScale(values);
        } else {
            frameLinearScale(values);
        }
    }
    plot_->replot(QCustomPlot::rpQueuedReplot);
}

QPicture ConvergencePlot::picture(QSize size) {
    redraw();
    return recordPlot(*plot_, size);
}

QStringList ConvergencePlot::curves() const {
    QStringList names;
    for (int graph = 0; graph < plot_->graphCount(); ++graph) {
        names << plot_->graph(graph)->name();
    }
    return names;
}

bool ConvergencePlot::isLogarithmic() const {
    return traces_.front().quantity != Quantity::Objective && traces_.front().quantity != Quantity::LowerBound;
}

void ConvergencePlot::addCurve(int index, std::vector<double>& values) {
    const Trace& trace = traces_[index];
    if (trace.lane >= count(lanes_)) {
        return;
    }
    QVector<QCPGraphData> points;
    for (const Progress& record : lanes_[trace.lane].records) {
        const double value = valueOf(record, trace.quantity);
        if (std::isfinite(value)) {
            values.push_back(std::clamp(value, isLogarithmic() ? kSmallest : -kLargest, kLargest));
            points.push_back(
                {againstSeconds_ ? std::max(record.seconds, 1e-9) : std::max(record.iteration, 1), values.back()});
        }
    }
    if (points.isEmpty()) {
        return;
    }
    // Shapes along the curves tell them apart without colour.
    constexpr std::array kShapes{QCPScatterStyle::ssDisc,
                                 QCPScatterStyle::ssSquare,
                                 QCPScatterStyle::ssTriangle,
                                 QCPScatterStyle::ssDiamond,
                                 QCPScatterStyle::ssCross,
                                 QCPScatterStyle::ssCircle,
                                 QCPScatterStyle::ssTriangleInverted};
    QCPGraph* graph = plot_->addGraph();
    graph->data()->set(points);
    graph->setName(trace.name);
    graph->setPen(QPen(theme_.series(index), 1.4));
    graph->setAdaptiveSampling(false);
    graph->setScatterStyle(QCPScatterStyle(kShapes[index % count(kShapes)], 6));
    graph->setScatterSkip(count(points) / 7);
    graph->addToLegend();
}

void ConvergencePlot::frameLogScale(const std::vector<double>& values) {
    auto [low, high] = std::ranges::minmax(values);
    if (tolerance_ > 0) {
        // A residual that drops to rounding error would leave the interesting decades no room.
        low = std::clamp(low, tolerance_ * 1e-4, tolerance_);
        high = std::max(high, tolerance_);
    }
    const QCPRange range(low / 10, high * 3);
    plot_->yAxis->setRange(range);
    plot_->yAxis->setScaleType(QCPAxis::stLogarithmic);
    plot_->yAxis->setTicker(QSharedPointer<DecadeTicker>::create());
    if (tolerance_ > 0) {
        auto* line = new QCPItemStraightLine(plot_);
        line->point1->setCoords(1, tolerance_);
        line->point2->setCoords(2, tolerance_);
        line->setPen(QPen(theme_.mutedText, 1, Qt::DashLine));
        // A label beside the line would lie under the curves, so an empty curve names it in the legend.
        auto* key = new QCPCurve(plot_->xAxis, plot_->yAxis);
        key->setPen(line->pen());
        key->setName(Text::tr("Tolerance"));
        key->addToLegend();
    }
}

void ConvergencePlot::frameLinearScale(std::vector<double>& values) {
    // The first iterates are often wild, so the scale leaves out the most extreme twentieth at each end.
    std::sort(values.begin(), values.end());
    const double low = values[values.size() / 20];
    const double high = values[values.size() - 1 - values.size() / 20];
    const double margin = std::max({(high - low) * 0.1, std::abs(high) * 1e-4, 1e-9});
    plot_->yAxis->setScaleType(QCPAxis::stLinear);
    plot_->yAxis->setTicker(QSharedPointer<NumberTicker>::create());
    plot_->yAxis->setRange(low - margin, high + margin);
}

}  // namespace gridsplit::ui
