#include <algorithm>

#include "core/study/run.h"
#include "ui/map/painter.h"
#include "ui/map/positions.h"
#include "ui/map/run_scene.h"
#include "ui/map/text.h"
#include "ui/plots/chart_plot.h"
#include "ui/plots/convergence_plot.h"
#include "ui/report/document.h"

namespace gridsplit::report {
namespace {

constexpr int kFontPixels = 10;

std::vector<Position> positionsOf(const Run& run, const ReportOptions& options) {
    return options.positions.size() == run.network->buses.size() ? options.positions : gridsplit::positionsOf(run);
}

Exhibit exhibitOf(const QString& title, const QPicture& picture) {
    const auto paint = [picture](QPainter& painter, QSizeF size) {
        // Qt scales a picture by the ratio of the two devices' resolutions.
        const double scale = size.width() / kExhibitWidth * picture.logicalDpiX() / painter.device()->logicalDpiX();
        painter.scale(scale, scale);
        painter.drawPicture(0, 0, picture);
    };
    return {title, static_cast<double>(picture.boundingRect().height()), paint};
}

void addConvergence(std::vector<Exhibit>& exhibits, const QString& title, const std::vector<Trace>& runs,
                    std::vector<ui::Trace> curves) {
    ui::ConvergencePlot plot("convergence", runs.size() > 1 ? Qt::RightEdge : Qt::TopEdge);
    plot.setFont(drawingFont(kFontPixels));
    for (int lane = 0; lane < count(runs); ++lane) {
        plot.setLane(lane, runs[lane].history);
    }
    plot.setTraces(std::move(curves));
    if (!plot.curves().isEmpty()) {
        exhibits.push_back(
            exhibitOf(title, plot.picture({kExhibitWidth, std::clamp(30 + 15 * count(runs), 200, 600)})));
    }
}

/// One run's two residuals in one plot, or a plot for each residual of several runs.
std::vector<Exhibit> convergenceExhibits(const std::vector<Trace>& runs) {
    const std::vector<ui::Trace> residuals{{ReportText::tr("Primal residual"), 0, ui::Quantity::PrimalResidual},
                                           {ReportText::tr("Dual residual"), 0, ui::Quantity::DualResidual}};
    std::vector<Exhibit> exhibits;
    if (std::ranges::none_of(runs, [](const Trace& run) { return run.history.size() > 1; })) {
        return exhibits;
    }
    if (runs.size() == 1) {
        addConvergence(exhibits, ReportText::tr("Convergence"), runs, residuals);
        return exhibits;
    }
    const QFontMetrics metrics(drawingFont(kFontPixels));
    for (const ui::Trace& residual : residuals) {
        std::vector<ui::Trace> curves;
        curves.reserve(runs.size());
        for (const Trace& run : runs) {
            curves.push_back({metrics.elidedText(run.name, Qt::ElideMiddle, 220), count(curves), residual.quantity});
        }
        addConvergence(exhibits, ReportText::tr("Convergence: %1").arg(residual.name), runs, std::move(curves));
    }
    return exhibits;
}

Chart withPlainTexts(Chart chart) {
    const auto clean = [](std::string& text) { text = plainText(text).toStdString(); };
    clean(chart.xTitle);
    clean(chart.yTitle);
    std::ranges::for_each(chart.labels, clean);
    std::ranges::for_each(chart.series, clean, &Series::name);
    return chart;
}

}  // namespace

Exhibit mapExhibit(const Run& run, const std::vector<Mark>& marks, const ReportOptions& options) {
    const auto map = std::make_shared<const MapPainter>(sceneOfRun(run, positionsOf(run, options), marks));
    return {ReportText::tr("Network map"), 480,
            [map](QPainter& painter, QSizeF size) { map->paint(painter, map->fitted(size)); }};
}

void addCharts(Exhibits& exhibits, const Document& document) {
    for (const Chart& chart : document.findings.charts) {
        if (!chart.labels.empty() && !chart.series.empty()) {
            exhibits.charts.push_back(exhibitOf(
                plainText(chart.title), ui::pictureOf(withPlainTexts(chart), kExhibitWidth, drawingFont(kFontPixels))));
        }
    }
    exhibits.convergence = convergenceExhibits(document.traces);
}

}  // namespace gridsplit::report
