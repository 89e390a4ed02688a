#include "ui/window/convergence_panel.h"

#include "ui/models/text.h"
#include "ui/plots/convergence_plot.h"
#include "ui/widgets/controls.h"

namespace gridsplit::ui {

ConvergencePanel::ConvergencePanel(RunSession& runs)
    : runs_(runs),
      residuals_(new ConvergencePlot("residuals", Qt::TopEdge)),
      objective_(new ConvergencePlot("objective", Qt::TopEdge)) {
    setProperty("kind", "surface");
    setMinimumWidth(260);
    residuals_->setTraces({{Text::tr("Primal"), 0, Quantity::PrimalResidual},
                           {Text::tr("Dual"), 0, Quantity::DualResidual},
                           {Text::tr("Gap"), 0, Quantity::Gap}});
    objective_->setTraces(
        {{Text::tr("Objective"), 0, Quantity::Objective}, {Text::tr("Lower bound"), 0, Quantity::LowerBound}});

    QHBoxLayout* head = row(nullptr, 0, 2);
    head->setContentsMargins(12, 4, 6, 0);
    head->addWidget(plainLabel(Text::tr("Convergence"), "heading"), 1);
    QVBoxLayout* layout = column(this);
    layout->addLayout(head);
    for (ConvergencePlot* plot : {residuals_, objective_}) {
        auto* choice = new QToolButton;
        choice->setObjectName(plot->objectName() + QStringLiteral("Choice"));
        choice->setText(plot == residuals_ ? Text::tr("Residuals") : Text::tr("Objective"));
        choice->setCheckable(true);
        choice->setAutoExclusive(true);
        head->addWidget(choice);
        layout->addWidget(plot, 1);
        plot->hide();
        connect(choice, &QToolButton::toggled, plot, &QWidget::setVisible);
        choice->setChecked(plot == residuals_);
    }

    connect(&runs, &RunSession::activityChanged, this, [this] {
        if (runs_.activity() != RunSession::Activity::Solving) {
            showOutcome();
            return;
        }
        for (ConvergencePlot* plot : {residuals_, objective_}) {
            plot->clear();
            plot->setTolerance(runs_.tolerance());
            plot->redraw();
        }
    });
    connect(&runs, &RunSession::progressed, this, [this](const std::vector<Tick>& ticks) {
        if (ticks.empty() || runs_.activity() != RunSession::Activity::Solving) {
            return;
        }
        for (ConvergencePlot* plot : {residuals_, objective_}) {
            for (const Tick& tick : ticks) {
                plot->append(0, tick.progress);
            }
            plot->redraw();
        }
    });
    connect(&runs, &RunSession::outcomeChanged, this, [this] { showOutcome(); });
}

void ConvergencePanel::setTheme(const Theme& theme) {
    residuals_->setTheme(theme);
    objective_->setTheme(theme);
}

void ConvergencePanel::showOutcome() {
    if (runs_.busy()) {
        return;
    }
    for (ConvergencePlot* plot : {residuals_, objective_}) {
        plot->clear();
        if (const auto outcome = runs_.outcome()) {
            plot->setLane(0, outcome->run.summary().history);
            plot->setTolerance(outcome->run.summary().tolerance);
        }
        plot->redraw();
    }
}

}  // namespace gridsplit::ui
