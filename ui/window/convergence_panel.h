#pragma once

#include <QWidget>

#include "ui/session/run_session.h"
#include "ui/theme/theme.h"

namespace gridsplit::ui {

class ConvergencePlot;

/// The residuals and the objective of the run that is under way, or else of the one that is shown.
class ConvergencePanel : public QWidget {
public:
    explicit ConvergencePanel(RunSession& runs);
    void setTheme(const Theme& theme);

private:
    void showOutcome();

    RunSession& runs_;
    ConvergencePlot* residuals_;
    ConvergencePlot* objective_;
};

}  // namespace gridsplit::ui
