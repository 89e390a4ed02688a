// The one drawing of a Chart, for the window and for the reports.
#pragma once

#include <QFont>
#include <QPicture>
#include <memory>

#include "ui/theme/theme.h"

class QCustomPlot;

namespace gridsplit::ui {

/// Replaces what the plot shows. The labels run along x, or down y if `sideways`.
void plotChart(QCustomPlot& plot, const std::shared_ptr<const Chart>& chart, const Theme& theme, bool sideways = false);

/// A vector drawing for paper, as high as it needs. A chart of a few named things lies on its side, so that the names
/// can be read. It makes a widget, so it belongs on the application's thread.
QPicture pictureOf(const Chart& chart, int width, const QFont& font);

}  // namespace gridsplit::ui
