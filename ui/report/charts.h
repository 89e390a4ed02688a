#pragma once

#include "ui/report/document.h"

namespace gridsplit::report {

/// It refers to the chart. A chart of a few named things lies on its side, so that the names can be read.
Exhibit chartExhibit(const Chart& chart);

/// One run's two residuals in one plot, or a plot for each residual of several runs. None for fewer than two records.
std::vector<Exhibit> convergenceExhibits(const std::vector<Trace>& traces);

}  // namespace gridsplit::report
