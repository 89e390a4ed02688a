#include "ui/window/main_window.h"

#include <QCloseEvent>
#include <QDockWidget>
#include <QFileInfo>
#include <QStackedWidget>
#include <QStatusBar>

#include "cases/bundled.h"
#include "ui/monitor_page/monitor_page.h"
#include "ui/studies/estimate_form.h"
#include "ui/studies/study_panel.h"
#include "ui/widgets/banner.h"
#include "ui/widgets/dialogs.h"
#include "ui/widgets/look.h"
#include "ui/window/comparison_page.h"
#include "ui/window/grid_view.h"
#include "ui/window/history_panel.h"
#include "ui/window/start_page.h"
#include "ui/window/what_if_actions.h"
#include "ui/window/workspace.h"

namespace gridsplit::ui {
namespace {

QString splitterSetting(const QSplitter* splitter) {
    return QStringLiteral("splitters/") + splitter->objectName();
}

/// Those that have a name; a file dialog has a splitter of its own.
QList<QSplitter*> splittersOf(const QMainWindow& window) {
    QList<QSplitter*> splitters = window.centralWidget()->findChildren<QSplitter*>();
    splitters.removeIf(
        [&](const QSplitter* splitter) { return splitter->objectName().isEmpty() || splitter->window() != &window; });
    return splitters;
}

}  // namespace

MainWindow::MainWindow(const Places& places)
    : settings_(places.settingsFile, QSettings::IniFormat),
      cases_(places.mapFolder),
      runs_(cases_, places),
      monitor_(cases_, places),
      exporter_(this, places),
      error_(new Banner("error")),
      pages_(new QStackedWidget),
      start_(new StartPage),
      workspace_(new Workspace(cases_, runs_)),
      comparison_(new ComparisonPage(cases_, workspace_->studies(), places)),
      monitorPage_(new MonitorPage(cases_, monitor_)),
      history_(new HistoryPanel(places)),
      historyDock_(new QDockWidget(Text::tr("History"), this)),
      whatIf_(new WhatIfActions(cases_, runs_, workspace_)) {
    setWindowIcon(applicationIcon());
    setWindowTitle(QStringLiteral("Gridsplit"));
    setAcceptDrops(true);
    setContextMenuPolicy(Qt::NoContextMenu);
    for (QWidget* page : std::initializer_list<QWidget*>{start_, workspace_, comparison_, monitorPage_}) {
        pages_->addWidget(page);
    }
    setCentralWidget(new QWidget);
    QVBoxLayout* layout = column(centralWidget());
    layout->addWidget(error_);
    layout->addWidget(pages_, 1);
    error_->makeDismissible();
    historyDock_->setObjectName("historyDock");
    historyDock_->setWidget(history_);
    historyDock_->setAllowedAreas(Qt::BottomDockWidgetArea);
    addDockWidget(Qt::BottomDockWidgetArea, historyDock_);
    statusBar()->setSizeGripEnabled(false);

    makeFileMenu();
    makeStudyMenus();
    makeViewMenu();
    makeToolBar();
    connectSessions();
    connectPages();
    connectMonitor();
    restoreLayout();
    showPage(start_);
}

MainWindow::~MainWindow() {
    // The pages refer to the sessions, which would otherwise go first.
    historyDock_->disconnect(this);
    monitor_.disconnect();
    runs_.disconnect();
    cases_.disconnect();
    runs_.stop();
    delete historyDock_;
    delete takeCentralWidget();
}

bool MainWindow::busy() const {
    return cases_.busy() || runs_.busy() || comparison_->busy() || history_->busy() || exporter_.busy() ||
           workspace_->grid().busy() || monitor_.busy() || whatIf_->busy();
}

void MainWindow::closeEvent(QCloseEvent* event) {
    if (!mayClose_ && (cases_.hasUnkeptEdits() || monitor_.isWatching())) {
        event->ignore();
        leaveCase([this] {
            mayClose_ = true;
            close();
        });
        return;
    }
    runs_.stop();
    comparison_->stop();
    monitor_.stop();
    settings_.setValue("geometry", saveGeometry());
    settings_.setValue("docks", saveState());
    for (const QSplitter* splitter : splittersOf(*this)) {
        // One that was never on screen has no sizes worth keeping.
        if (splitter->testAttribute(Qt::WA_WState_Polished) && !splitter->sizes().contains(0)) {
            settings_.setValue(splitterSetting(splitter), splitter->saveState());
        }
    }
}

void MainWindow::dragEnterEvent(QDragEnterEvent* event) {
    event->setAccepted(!draggedFile(*event).isEmpty());
}

void MainWindow::dropEvent(QDropEvent* event) {
    open(draggedFile(*event).toStdString());
    event->accept();
}

void MainWindow::connectSessions() {
    connect(&cases_, &CaseSession::failed, this, &MainWindow::showError);
    connect(&runs_, &RunSession::failed, this, &MainWindow::showError);
    connect(&cases_, &CaseSession::placed, this, &MainWindow::updateActions);
    connect(&cases_, &CaseSession::edited, this, &MainWindow::updateActions);
    connect(&runs_, &RunSession::outcomeChanged, this, &MainWindow::updateActions);
    connect(&runs_, &RunSession::settingsChanged, this, &MainWindow::updateActions);
    connect(&cases_, &CaseSession::readingChanged, this, [this] {
        statusBar()->showMessage(cases_.isReading() ? Text::tr("Reading…") : QString());
        setCursor(cases_.isReading() ? Qt::BusyCursor : Qt::ArrowCursor);
        error_->hide();
        updateActions();
    });
    connect(&cases_, &CaseSession::opened, this, [this] {
        const LoadedCase& loaded = *cases_.current().loaded;
        if (!loaded.address.empty() && !loaded.address.starts_with(kExamplePrefix)) {
            rememberFile(fromUtf8(loaded.address));
        }
        historyDock_->setVisible(historyDock_->isVisible() && historyDock_->isFloating());
        showPage(workspace_);
    });
    connect(&runs_, &RunSession::activityChanged, this, [this] {
        if (runs_.busy()) {
            error_->hide();
            statusBar()->clearMessage();
            historyDock_->setVisible(historyDock_->isVisible() && historyDock_->isFloating());
        }
        updateActions();
    });
    connect(&runs_, &RunSession::finished, this, [this](const Outcome& outcome) {
        statusBar()->showMessage(outcome.run.id > 0 ? Text::tr("Stored as run %1").arg(outcome.run.id) : QString());
        history_->refresh();
    });
}

void MainWindow::connectPages() {
    connect(start_, &StartPage::browseRequested, this, &MainWindow::browse);
    connect(start_, &StartPage::openRequested, this, &MainWindow::open);
    connect(&workspace_->studies(), &StudyPanel::failed, this, &MainWindow::showError);
    connect(&workspace_->studies().estimateForm(), &EstimateForm::simulationRequested, this, &MainWindow::simulate);
    connect(&workspace_->studies().estimateForm(), &EstimateForm::matchRequested, this, [this] {
        if (actions_.simulate->isEnabled()) {
            workspace_->studies().estimateForm().matchPoints(cases_.current().network);
        }
    });
    connect(whatIf_, &WhatIfActions::failed, this, &MainWindow::showError);
    connect(comparison_, &ComparisonPage::failed, this, &MainWindow::showError);
    connect(comparison_, &ComparisonPage::activityChanged, this, [this] {
        statusBar()->clearMessage();
        error_->setVisible(error_->isVisible() && !comparison_->busy());
        updateActions();
        history_->refresh();
    });
    connect(history_, &HistoryPanel::failed, this, &MainWindow::showError);
    connect(history_, &HistoryPanel::reopenRequested, this, [this](RunId id) { reopen(id, false); });
    connect(history_, &HistoryPanel::rerunRequested, this, [this](RunId id) { reopen(id, true); });
    connect(history_, &HistoryPanel::exportRequested, &exporter_, &Exporter::exportStored);
    connect(history_, &HistoryPanel::comparisonRequested, this, [this](const std::vector<RunId>& ids) {
        historyDock_->setVisible(historyDock_->isFloating());
        showPage(comparison_);
        comparison_->compareStored(ids);
    });
    connect(&exporter_, &Exporter::failed, this, &MainWindow::showError);
    connect(&exporter_, &Exporter::statusChanged, this,
            [this](const QString& text) { statusBar()->showMessage(text); });
    connect(historyDock_, &QDockWidget::visibilityChanged, this, &MainWindow::updateActions);
    connect(historyDock_, &QDockWidget::topLevelChanged, this, &MainWindow::updateActions);
}

void MainWindow::connectMonitor() {
    connect(&monitor_, &MonitorSession::failed, this, &MainWindow::showError);
    connect(monitorPage_, &MonitorPage::failed, this, &MainWindow::showError);
    connect(&monitor_, &MonitorSession::historyChanged, this, &MainWindow::updateActions);
    connect(&monitor_, &MonitorSession::activityChanged, this, [this] {
        if (monitor_.run()) {
            history_->refresh();
        } else {
            error_->hide();
        }
        updateActions();
    });
    connect(monitorPage_, &MonitorPage::dispatchRequested, this, [this](const std::function<Request()>& request) {
        showPage(workspace_);
        runs_.handOver(request);
    });
    connect(monitorPage_, &MonitorPage::reportRequested, this,
            [this](const std::shared_ptr<const Run>& run) { exporter_.exportRuns(run, 1, cases_.positions()); });
}

void MainWindow::restoreLayout() {
    const bool dark = settings_.value("dark", currentTheme().isDark).toBool();
    actions_.dark->setChecked(dark);
    setDark(dark);
    if (!restoreGeometry(settings_.value("geometry").toByteArray())) {
        resize(QSize(1366, 768).boundedTo(screen()->availableSize()));
    }
    if (!restoreState(settings_.value("docks").toByteArray())) {
        resizeDocks({historyDock_}, {255}, Qt::Vertical);
        historyDock_->hide();
    }
    for (QSplitter* splitter : splittersOf(*this)) {
        splitter->restoreState(settings_.value(splitterSetting(splitter)).toByteArray());
    }
    start_->setRecent(settings_.value(kRecentSetting).toStringList());
}

void MainWindow::showPage(QWidget* page) {
    pages_->setCurrentWidget(page);
    updateActions();
}

void MainWindow::showError(const QString& cause) {
    error_->say(cause, Severity::Alarm);
}

void MainWindow::setDark(bool dark) {
    const Theme theme = dark ? Theme::dark() : Theme::light();
    applyTheme(theme);
    workspace_->setTheme(theme);
    comparison_->setTheme(theme);
    monitorPage_->setTheme(theme);
}

void MainWindow::updateActions() {
    const bool comparing = pages_->currentWidget() == comparison_;
    const bool monitoring = pages_->currentWidget() == monitorPage_;
    const bool ready = cases_.isOpen() && !cases_.isReading();
    const bool hasNetwork = ready && cases_.current().network;
    actions_.start->setChecked(pages_->currentWidget() == start_);
    actions_.network->setChecked(pages_->currentWidget() == workspace_);
    actions_.compare->setChecked(comparing);
    actions_.network->setEnabled(cases_.isOpen());
    actions_.monitor->setChecked(monitoring);
    actions_.monitor->setEnabled(cases_.current().network != nullptr);
    // Alarms must show on every page.
    const int alarms = monitor_.unacknowledged();
    actions_.monitor->setIconText(alarms > 0 ? Text::tr("Monitor (%1)").arg(alarms) : Text::tr("Monitor"));
    actions_.monitor->setIcon(icon("monitor", alarms > 0 ? &Theme::alarm : &Theme::text));
    actions_.run->setEnabled(ready && !(monitoring  ? monitor_.isWatching()
                                        : comparing ? comparison_->busy()
                                                    : runs_.busy()));
    actions_.stop->setEnabled(monitoring ? monitor_.isWatching() : runs_.busy() || comparison_->busy());
    actions_.checkAc->setEnabled(ready && runs_.canCheckAc());
    actions_.simulate->setEnabled(hasNetwork && !runs_.busy());
    actions_.exportReport->setEnabled(monitoring  ? !monitor_.history().scans.empty()
                                      : comparing ? comparison_->comparison() != nullptr
                                                  : runs_.outcome() != nullptr);
    for (QAction* action : actions_.needNetwork) {
        action->setEnabled(hasNetwork && !cases_.positions().empty());
    }
    // The history takes the place of the results, since a small screen has no room for both.
    const bool historyIsBelow = !historyDock_->isHidden() && !historyDock_->isFloating();
    workspace_->setResultsVisible(!historyIsBelow && !actions_.mapOnly->isChecked());
    if (cases_.isOpen()) {
        const QString title = fromUtf8(cases_.current().loaded->title);
        setWindowTitle(
            (cases_.current().edits.empty() ? Text::tr("%1 – Gridsplit") : Text::tr("%1 (edited) – Gridsplit"))
                .arg(title));
    }
}

void MainWindow::leaveCase(const std::function<void()>& then) {
    const auto leaveEdits = [this, then] {
        if (cases_.hasUnkeptEdits()) {
            confirm(this, Text::tr("The what-if edits are in no saved case and no stored run. Discard them?"),
                    Text::tr("Discard"), then);
        } else {
            then();
        }
    };
    if (monitor_.isWatching()) {
        confirm(this,
                Text::tr("This stops the monitor, so the grid is no longer watched. Its scans stay in the history."),
                Text::tr("Stop watching"), leaveEdits);
    } else {
        leaveEdits();
    }
}

void MainWindow::rememberFile(const QString& path) {
    constexpr int kRecentFiles = 7;
    const QString absolute = QFileInfo(path).absoluteFilePath();
    QStringList recent = settings_.value(kRecentSetting).toStringList();
    recent.removeAll(absolute);
    recent.prepend(absolute);
    recent = recent.mid(0, kRecentFiles);
    settings_.setValue(kRecentSetting, recent);
    start_->setRecent(recent);
}

}  // namespace gridsplit::ui
