#include "ui/window/workspace.h"

#include <QMenu>

#include "ui/map_view/map_panel.h"
#include "ui/models/text.h"
#include "ui/studies/study_panel.h"
#include "ui/widgets/banner.h"
#include "ui/widgets/summary_view.h"
#include "ui/window/convergence_panel.h"
#include "ui/window/findings_browser.h"
#include "ui/window/grid_view.h"
#include "ui/window/next_steps.h"
#include "ui/window/state_bar.h"

namespace gridsplit::ui {

Workspace::Workspace(CaseSession& cases, RunSession& runs)
    : QSplitter(Qt::Vertical),
      cases_(cases),
      runs_(runs),
      studies_(new StudyPanel(cases, runs)),
      verdict_(new Banner("verdict")),
      grid_(new GridView(cases, runs)),
      summary_(new SummaryView),
      convergence_(new ConvergencePanel(runs)),
      browser_(new FindingsBrowser("results")),
      results_(sideBySide("lower", convergence_, browser_, browser_, {330, 1030})) {
    setObjectName("workspace");
    auto* centre = new QWidget;
    QVBoxLayout* layout = column(centre);
    layout->addWidget(verdict_);
    auto* steps = new NextSteps(cases, runs);
    auto* advice = new QWidget;
    QVBoxLayout* adviceLayout = column(advice);
    adviceLayout->addWidget(summary_, 1);
    adviceLayout->addWidget(steps);
    layout->addWidget(sideBySide("centre", grid_, advice, grid_, {740, 300}), 1);
    addWidget(sideBySide("upper", studies_, centre, centre, {320, 1040}));
    addWidget(results_);
    setHandleWidth(1);
    setChildrenCollapsible(false);
    setStretchFactor(0, 2);
    setStretchFactor(1, 1);
    setSizes({450, 235});

    linkSelections();
    connect(grid_, &GridView::periodChanged, steps, &NextSteps::setPeriod);
    connect(steps, &NextSteps::skippingDeadBusesRequested, studies_, &StudyPanel::runWithoutDeadBuses);
    connect(&cases, &CaseSession::opened, this, [this] {
        setSelection({});
        browser_->select({});
    });
    connect(&cases, &CaseSession::described, this, [this] { showFindings(); });
    connect(&cases, &CaseSession::edited, this, [this] { showVerdict(); });
    connect(&runs, &RunSession::activityChanged, this, [this] { showVerdict(); });
    connect(&runs, &RunSession::settingsChanged, this, [this] { showVerdict(); });
    connect(&runs, &RunSession::outcomeChanged, this, [this] {
        // Contingencies too are numbered by their result.
        if (selection_.contingency >= 0) {
            setSelection({selection_.kind, selection_.index});
            browser_->select(selection_);
        }
        // Readings and devices are numbered by the result that they belong to.
        if (selection_.kind == Subject::Kind::Reading || selection_.kind == Subject::Kind::Device) {
            setSelection({});
            browser_->select({});
        }
        showFindings();
    });
}

void Workspace::setTheme(const Theme& theme) {
    grid_->map().setTheme(theme);
    convergence_->setTheme(theme);
    browser_->setTheme(theme);
}

void Workspace::linkSelections() {
    MapView* map = grid_->map().view();
    connect(map, &MapView::subjectSelected, this, [this](const Subject& subject) {
        setSelection(subject);
        browser_->select(subject);
    });
    connect(map, &MapView::contextMenuRequested, this, [this](const Subject& subject, const QPoint& at) {
        setSelection(subject);
        auto* menu = new QMenu(this);
        menu->setAttribute(Qt::WA_DeleteOnClose);
        emit menuOpening(menu);
        menu->popup(at);
    });
    connect(browser_, &FindingsBrowser::subjectChosen, this, [this, map](const Subject& subject) {
        setSelection(subject);
        grid_->states().chooseStateOf(subject);
        map->select(subject);
    });
    connect(browser_, &FindingsBrowser::menuOpening, this, &Workspace::menuOpening);
    connect(browser_, &FindingsBrowser::stepChosen, &grid_->states(), &StateBar::choosePeriod);
    connect(grid_, &GridView::periodChanged, browser_, &FindingsBrowser::markStep);
}

void Workspace::setSelection(const Subject& subject) {
    selection_ = subject;
    emit selectionChanged();
}

void Workspace::showFindings() {
    if (!cases_.isOpen()) {
        return;
    }
    std::vector<FindingsBrowser::Section> sections{{Text::tr("Case"), cases_.description()}};
    if (const auto outcome = runs_.outcome()) {
        sections.insert(sections.begin(), {studies_->studyTitle(), {outcome, &outcome->findings}});
        sections.push_back({Text::tr("This run"), {outcome, &outcome->record}});
        summary_->present(outcome->findings.figures.empty() ? *cases_.description() : outcome->findings,
                          outcome->run.summary().warnings);
    } else {
        summary_->present(*cases_.description(), cases_.current().loaded->warnings);
    }
    browser_->present(sections);
    showVerdict();
}

void Workspace::showVerdict() {
    const auto outcome = runs_.outcome();
    // A security analysis has no iterations to plot, and its tables need the room.
    convergence_->setVisible(studies_->study() != StudyKind::Security);
    const bool checking = runs_.activity() == RunSession::Activity::CheckingAc;
    summary_->setEnabled(!outcome || checking || !(runs_.isStale() || runs_.busy()));
    if (checking) {
        verdict_->inform(Text::tr("Running an AC power flow of this dispatch, intact and after each contingency…"));
    } else if (runs_.busy()) {
        verdict_->inform(outcome ? Text::tr("Running. The map and the tables still show the run before.")
                                 : Text::tr("Running…"));
    } else if (runs_.isStale()) {
        verdict_->say(
            runs_.caseHasChanged()
                ? Text::tr("Out of date: the network was edited after this result. Run again to see the effect.")
                : Text::tr("Out of date: a setting was changed after this result. Run again to see the effect."),
            Severity::Notice);
    } else if (outcome) {
        verdict_->say(fromUtf8(outcome->findings.verdict), outcome->findings.severity);
    } else {
        verdict_->inform(Text::tr("No result yet. Choose a study at the left and press Run."));
    }
}

}  // namespace gridsplit::ui
