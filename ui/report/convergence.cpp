#include <algorithm>
#include <cmath>

#include "ui/report/axes.h"
#include "ui/report/charts.h"

namespace gridsplit::report {
namespace {

/// Iterations against the residual's power of ten.
struct Curve {
    QString name;
    QPolygonF points;
};

Curve curveOf(const QString& name, const Trace& trace, double Progress::*residual) {
    constexpr double kFloor = 1e-16;
    Curve curve{name};
    for (const Progress& step : trace.history) {
        if (std::isfinite(step.*residual)) {
            curve.points << QPointF(step.iteration, std::log10(std::max(step.*residual, kFloor)));
        }
    }
    return curve;
}

void addPlot(std::vector<Exhibit>& exhibits, const QString& title, const std::vector<Curve>& curves) {
    QPolygonF all;
    for (const Curve& curve : curves) {
        all << curve.points;
    }
    if (std::ranges::none_of(curves, [](const Curve& curve) { return curve.points.size() > 1; })) {
        return;
    }
    const auto paint = [curves, box = all.boundingRect()](QPainter& painter, QSizeF size) {
        std::vector<KeyEntry> key;
        key.reserve(curves.size());
        for (const Curve& curve : curves) {
            key.push_back({curve.name, KeyEntry::Sample::Line, linePen(Theme::light().series(count(key)), count(key))});
        }
        const PlotFrame frame(painter, size, linearAxis(0, box.right(), ReportText::tr("Iteration"), 1),
                              decadeAxis(box.top(), box.bottom(), ReportText::tr("Residual")), key);
        for (int index = 0; index < count(curves); ++index) {
            QPolygonF line = curves[index].points;
            for (QPointF& point : line) {
                point = frame.at(point.x(), point.y());
            }
            painter.setPen(key[index].pen);
            painter.drawPolyline(line);
        }
    };
    exhibits.push_back({title, std::min(190.0 + 8 * count(curves), 600.0), paint});
}

}  // namespace

std::vector<Exhibit> convergenceExhibits(const std::vector<Trace>& traces) {
    const std::pair<QString, double Progress::*> residuals[] = {
        {ReportText::tr("Primal residual"), &Progress::primalResidual},
        {ReportText::tr("Dual residual"), &Progress::dualResidual}};
    std::vector<Exhibit> exhibits;
    std::vector<Curve> curves;
    for (const auto& [name, residual] : residuals) {
        for (const Trace& trace : traces) {
            if (Curve curve = curveOf(traces.size() > 1 ? trace.name : name, trace, residual);
                traces.size() > 1 || !curve.points.isEmpty()) {
                curves.push_back(std::move(curve));
            }
        }
        if (traces.size() > 1) {
            addPlot(exhibits, ReportText::tr("Convergence: %1").arg(name), std::exchange(curves, {}));
        }
    }
    addPlot(exhibits, ReportText::tr("Convergence"), curves);
    return exhibits;
}

}  // namespace gridsplit::report
