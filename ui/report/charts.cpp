#include "ui/report/charts.h"

#include <algorithm>
#include <cmath>
#include <set>

#include "ui/map/scene.h"
#include "ui/map/text.h"
#include "ui/report/axes.h"

namespace gridsplit::report {
namespace {

using Style = Series::Style;

constexpr int kMostSideways = 40;
constexpr int kMostColumns = 350;  ///< More would be narrower than two pixels.

int countOf(const Chart& chart, Style style) {
    return static_cast<int>(std::ranges::count(chart.series, style, &Series::style));
}

bool liesSideways(const Chart& chart) {
    return countOf(chart, Style::Line) + countOf(chart, Style::Stacked) == 0 && count(chart.labels) <= kMostSideways &&
           std::ranges::any_of(chart.labels, [](const std::string& label) { return label.size() > 6; });
}

/// Where each value of a series starts and ends, after stacking.
struct Extent {
    std::vector<double> from;
    std::vector<double> to;
};

std::vector<Extent> extentsOf(const Chart& chart) {
    const int size = count(chart.labels);
    std::vector<double> above(size);
    std::vector<double> below(size);
    std::vector<Extent> extents;
    for (const Series& series : chart.series) {
        Extent& extent = extents.emplace_back();
        for (int index = 0; index < size; ++index) {
            double to = valueAt(series.values, index);
            double from = series.style == Style::Band   ? valueAt(series.lower, index)
                          : series.style == Style::Bars ? 0
                                                        : to;
            if (series.style == Style::Stacked && std::isfinite(to)) {
                double& pile = to < 0 ? below[index] : above[index];
                from = pile;
                to += pile;
                pile = to;
            }
            const bool isKnown = std::isfinite(from) && std::isfinite(to);
            extent.from.push_back(isKnown ? from : kUnknown);
            extent.to.push_back(isKnown ? to : kUnknown);
        }
    }
    return extents;
}

std::vector<KeyEntry> keyOf(const Chart& chart) {
    const Theme theme = Theme::light();
    const bool hasFills = countOf(chart, Style::Stacked) + countOf(chart, Style::Bars) > 0;
    std::vector<KeyEntry> key;
    int fills = 0;
    int lines = 0;
    int markers = 0;
    for (const Series& series : chart.series) {
        KeyEntry& entry = key.emplace_back(KeyEntry{plainText(series.name), KeyEntry::Sample::Fill, QPen(Qt::NoPen)});
        const QColor stroke = hasFills ? theme.text : theme.series(lines + markers);
        if (series.style == Style::Band) {
            entry.brush = theme.grid;
        } else if (series.style == Style::Line) {
            entry.sample = KeyEntry::Sample::Line;
            entry.pen = linePen(stroke, lines++);
        } else if (series.style == Style::Points) {
            entry.sample = KeyEntry::Sample::Marker;
            entry.pen = QPen(markers > 0 && !hasFills ? theme.series(4 + markers) : stroke);
            entry.marker = markers++;
        } else {
            // Neighbours alternate between dark and light, so that they stay apart in grey.
            entry.brush = blend(theme.series(fills), theme.surface, fills % 2 == 0 ? 0.1 + 0.3 * (fills >= 8) : 0.45);
            ++fills;
        }
    }
    return key;
}

class ChartPainter {
public:
    ChartPainter(QPainter& painter, QSizeF size, const Chart& chart)
        : painter_(painter),
          chart_(chart),
          sideways_(liesSideways(chart)),
          extents_(extentsOf(chart)),
          key_(keyOf(chart)),
          frame_(painter, size, sideways_ ? valueAxis() : labelAxis(), sideways_ ? labelAxis() : valueAxis(), key_) {}

    void paint() {
        int bar = 0;
        for (const Style style : {Style::Band, Style::Stacked, Style::Bars, Style::Line, Style::Points}) {
            for (int index = 0; index < count(chart_.series); ++index) {
                if (chart_.series[index].style != style) {
                    continue;
                }
                painter_.setPen(key_[index].pen);
                painter_.setBrush(key_[index].brush);
                if (style == Style::Line) {
                    line(extents_[index]);
                } else if (style == Style::Points) {
                    points(extents_[index], key_[index]);
                } else if (style == Style::Bars) {
                    const double width = (sideways_ ? 0.5 : 0.7) / countOf(chart_, Style::Bars);
                    columns(extents_[index], (bar++ - countOf(chart_, Style::Bars) / 2.0) * width, width);
                } else {
                    const double width = sideways_                                           ? 0.8
                                         : count(chart_.labels) > 50 || style == Style::Band ? 1.02
                                                                                             : 0.92;
                    columns(extents_[index], -width / 2, width);
                }
            }
        }
    }

private:
    Axis valueAxis() const {
        double low = kUnknown;
        double high = kUnknown;
        for (const Extent& extent : extents_) {
            for (int index = 0; index < count(extent.to); ++index) {
                low = std::fmin(low, std::fmin(extent.from[index], extent.to[index]));
                high = std::fmax(high, std::fmax(extent.from[index], extent.to[index]));
            }
        }
        return linearAxis(low, high, plainText(chart_.yTitle));
    }

    Axis labelAxis() const {
        Axis axis{-0.5, count(chart_.labels) - 0.5, {}, sideways_ ? QString() : plainText(chart_.xTitle), false};
        if (sideways_) {
            std::swap(axis.low, axis.high);
        }
        for (int index = 0; index < count(chart_.labels); index += count(chart_.labels) / 200 + 1) {
            axis.ticks.push_back({static_cast<double>(index), plainText(chart_.labels[index])});
        }
        return axis;
    }

    QPointF at(double index, double value) const {
        return sideways_ ? frame_.at(value, index) : frame_.at(index, value);
    }

    /// Columns too narrow to see are merged into one that spans them all.
    void columns(const Extent& extent, double offset, double width) const {
        const int size = count(extent.to);
        const int group = (size - 1) / kMostColumns + 1;
        for (int first = 0; first < size; first += group) {
            const int last = std::min(first + group, size) - 1;
            double low = kUnknown;
            double high = kUnknown;
            for (int index = first; index <= last; ++index) {
                low = std::fmin(low, std::fmin(extent.from[index], extent.to[index]));
                high = std::fmax(high, std::fmax(extent.from[index], extent.to[index]));
            }
            if (high > low) {
                painter_.drawRect(QRectF(at(first + offset, low), at(last + offset + width, high)).normalized());
            }
        }
    }

    void line(const Extent& extent) const {
        QPolygonF run;
        for (int index = 0; index <= count(extent.to); ++index) {
            if (const double value = valueAt(extent.to, index); std::isfinite(value)) {
                run << at(index, value);
            } else if (!run.isEmpty()) {
                if (run.size() == 1) {
                    run = QPolygonF({run[0] - QPointF(3, 0), run[0] + QPointF(3, 0)});
                }
                painter_.drawPolyline(std::exchange(run, {}));
            }
        }
    }

    void points(const Extent& extent, const KeyEntry& look) const {
        const auto known = std::ranges::count_if(extent.to, [](double value) { return std::isfinite(value); });
        const double radius = known > 400 ? 1.1 : known > 70 ? 1.9 : 2.8;
        std::set<std::pair<int, int>> drawn;
        for (int index = 0; index < count(extent.to); ++index) {
            if (std::isfinite(extent.to[index])) {
                const QPointF point = at(index, extent.to[index]);
                if (const QPoint cell = (point / 1.5).toPoint(); drawn.emplace(cell.x(), cell.y()).second) {
                    paintMarker(painter_, point, look.marker, radius, look.pen.color());
                }
            }
        }
    }

    QPainter& painter_;
    const Chart& chart_;
    bool sideways_;
    std::vector<Extent> extents_;
    std::vector<KeyEntry> key_;
    PlotFrame frame_;
};

}  // namespace

Exhibit chartExhibit(const Chart& chart) {
    const double height =
        liesSideways(chart) ? 62 + 14.0 * count(chart.labels) : std::min(200.0 + 5 * count(chart.series), 600.0);
    return {plainText(chart.title), height,
            [&chart](QPainter& painter, QSizeF size) { ChartPainter(painter, size, chart).paint(); }};
}

}  // namespace gridsplit::report
