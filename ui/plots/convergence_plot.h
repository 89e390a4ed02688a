#pragma once

#include <QPicture>
#include <QWidget>
#include <vector>

#include "core/base/summary.h"
#include "ui/theme/theme.h"

class QCustomPlot;

namespace gridsplit::ui {

enum class Quantity { PrimalResidual, DualResidual, Gap, Objective, LowerBound };

/// One curve: a quantity of one run.
struct Trace {
    QString name;
    int lane = 0;
    Quantity quantity = Quantity::PrimalResidual;
};

/// The iterations of one or more runs, each in a lane of its own. Residuals and gaps are on a log scale.
class ConvergencePlot : public QWidget {
public:
    ConvergencePlot(const char* name, Qt::Edge legendEdge);

    void setTheme(const Theme& theme);
    /// All on a log scale, or none. A trace with no value is left out of the legend.
    void setTraces(std::vector<Trace> traces);
    void setAgainstSeconds(bool againstSeconds);

    // These take effect at the next redraw().
    void clear();
    /// A long lane is thinned evenly, and always ends with its latest record.
    void append(int lane, const Progress& progress);
    void setLane(int lane, const std::vector<Progress>& history);
    /// Marked by a line on the log scale, unless it is unknown.
    void setTolerance(double tolerance) { tolerance_ = tolerance; }
    void redraw();

    /// A vector drawing of it for paper.
    QPicture picture(QSize size);
    /// The names in the legend.
    QStringList curves() const;

private:
    struct Lane {
        std::vector<Progress> records;
        int seen = 0;
        int stride = 1;
        bool lastIsProvisional = false;
    };

    bool isLogarithmic() const;
    void addCurve(int index, std::vector<double>& values);
    void frameLogScale(const std::vector<double>& values);
    void frameLinearScale(std::vector<double>& values);

    QCustomPlot* plot_;
    Theme theme_ = Theme::light();
    std::vector<Trace> traces_;
    std::vector<Lane> lanes_;
    double tolerance_ = kUnknown;
    bool againstSeconds_ = false;
};

}  // namespace gridsplit::ui
