#include "ui/monitor_page/monitor_page.h"

#include <QScrollArea>
#include <QSplitter>
#include <algorithm>

#include "cases/bundled.h"
#include "core/base/wording.h"
#include "core/monitor/alarm_log.h"
#include "core/monitor/shift.h"
#include "ui/map/run_scene.h"
#include "ui/map_view/map_panel.h"
#include "ui/monitor_page/alarm_list.h"
#include "ui/monitor_page/feed_form.h"
#include "ui/monitor_page/time_line.h"
#include "ui/monitor_page/trend_panel.h"
#include "ui/studies/fields.h"
#include "ui/studies/scope_form.h"
#include "ui/widgets/banner.h"
#include "ui/widgets/dialogs.h"
#include "ui/widgets/look.h"

namespace gridsplit::ui {
namespace {

bool needsDispatch(const MonitorSession::ShownScan& scan) {
    return scan.snapshot.hasState() && std::ranges::any_of(scan.result.alarms, [](const Alarm& alarm) {
               return alarm.kind == AlarmKind::Insecure || alarm.kind == AlarmKind::Overload ||
                      alarm.kind == AlarmKind::Voltage;
           });
}

}  // namespace

MonitorPage::MonitorPage(CaseSession& cases, MonitorSession& monitor)
    : cases_(cases),
      monitor_(monitor),
      title_(paragraph({}, "title")),
      form_(new FeedForm),
      start_(pushButton("startMonitor", Text::tr("Watch"), icon("run", &Theme::onAccent), "primary")),
      stop_(pushButton("stopMonitor", Text::tr("Stop"), icon("stop", &Theme::alarm))),
      status_(plainLabel({}, "muted")),
      verdict_(new Banner("scanVerdict")),
      dispatch_(pushButton("dispatchFromScan", Text::tr("Find a secure dispatch"), icon("dispatch"))),
      map_(new MapPanel),
      timeLine_(new TimeLine),
      newest_(pushButton("newestScan", Text::tr("Newest"))),
      report_(pushButton("shiftReport", Text::tr("Shift report…"), icon("export"))),
      trend_(new TrendPanel(monitor)) {
    setObjectName("monitorPage");
    auto* alarms = new AlarmList(monitor);
    QWidget* centre = makeCentre();
    QSplitter* upper = sideBySide("monitorUpper", makeSide(), centre, centre, {320, 1040});
    QSplitter* whole =
        sideBySide("monitor", upper, sideBySide("monitorLower", alarms, trend_, alarms, {1000, 360}), upper, {});
    whole->setOrientation(Qt::Vertical);
    whole->setSizes({470, 215});
    column(this)->addWidget(whole);

    connect(&cases, &CaseSession::opened, this, [this] { showCase(); });
    connect(&cases, &CaseSession::placed, this, [this] { showScan(); });
    connect(&cases, &CaseSession::edited, this, [this] { form_->scope().setNetwork(cases_.current().network); });
    connect(&monitor, &MonitorSession::shownChanged, this, [this] { showScan(); });
    connect(&monitor, &MonitorSession::historyChanged, this, [this] { showControls(); });
    connect(&monitor, &MonitorSession::activityChanged, this, [this] { showControls(); });
    connect(map_->view(), &MapView::busMoved, &cases, &CaseSession::moveBus);
    connect(map_->view(), &MapView::subjectSelected, trend_, &TrendPanel::offerValuesOf);
    connect(alarms, &AlarmList::subjectChosen, this, [this](const Subject& subject) {
        map_->view()->select(subject);
        trend_->offerValuesOf(subject);
    });
    showControls();
}

QWidget* MonitorPage::makeSide() {
    title_->setContentsMargins(12, 9, 12, 0);
    title_->setMinimumWidth(fontMetrics().averageCharWidth() * 40);
    status_->setObjectName("monitorStatus");
    status_->setMinimumWidth(1);
    status_->setContentsMargins(12, 0, 12, 7);
    stop_->setSizePolicy(QSizePolicy::Preferred, QSizePolicy::Preferred);
    connect(start_, &QPushButton::clicked, this, [this] { start(); });
    connect(stop_, &QPushButton::clicked, this, [this] { monitor_.stop(); });
    QHBoxLayout* buttons = row(nullptr, 0, 6);
    buttons->setContentsMargins(12, 4, 12, 5);
    buttons->addWidget(start_, 2);
    buttons->addWidget(stop_, 1);
    auto* side = new QWidget;
    QVBoxLayout* layout = column(side);
    layout->addWidget(title_);
    layout->addWidget(scrolling(form_), 1);
    layout->addLayout(buttons);
    layout->addWidget(status_);
    return side;
}

QWidget* MonitorPage::makeCentre() {
    dispatch_->setToolTip(Text::tr("Find the cheapest secure outputs, and the moves to them from this scan's state."));
    verdict_->layout()->addWidget(dispatch_);
    // A verdict of one line and one of two take turns, and the map must not jump with them.
    verdict_->setMinimumHeight(2 * fontMetrics().lineSpacing() + 20);
    connect(dispatch_, &QPushButton::clicked, this, [this] {
        emit dispatchRequested([run = monitor_.run(), scan = monitor_.shown()] {
            return requestFrom(*run, scan->snapshot, scan->result.number, StudyKind::Dispatch);
        });
    });
    connect(timeLine_, &TimeLine::valueChanged, this, [this](int number) { monitor_.showScan(number); });
    connect(newest_, &QPushButton::clicked, this, [this] { monitor_.showNewest(); });
    connect(report_, &QPushButton::clicked, this, [this] { askForShift(); });
    QHBoxLayout* times = row(nullptr, 0, 8);
    times->setContentsMargins(12, 4, 8, 4);
    times->addWidget(timeLine_, 1);
    times->addWidget(newest_);
    times->addWidget(report_);
    auto* centre = new QWidget;
    QVBoxLayout* layout = column(centre);
    layout->addWidget(verdict_);
    layout->addWidget(map_, 1);
    layout->addLayout(times);
    return centre;
}

void MonitorPage::start() {
    try {
        if (start_->isEnabled()) {
            monitor_.start(form_->order());
        }
    } catch (const InputError& error) {
        emit failed(fromUtf8(error.what()));
    }
}

void MonitorPage::present(const Run& stored) {
    form_->present(stored.request);
    monitor_.present(stored);
}

void MonitorPage::askForShift() {
    const std::vector<ScanResult>& scans = monitor_.history().scans;
    auto* dialog = new FormDialog(
        this, Text::tr("Shift report"),
        Text::tr("The alarms of a span of time. Give a clock time such as 06:00, with its date if need be."),
        Text::tr("Export…"));
    const auto timeField = [&](const char* name, const QString& label, const ScanResult& usual) {
        auto* field = new QLineEdit;
        field->setObjectName(name);
        field->setPlaceholderText(fromUtf8(monitoring::momentOf(usual)));
        dialog->fields()->addRow(label, field);
        return field;
    };
    QLineEdit* from = timeField("shiftFrom", Text::tr("From"), scans.front());
    QLineEdit* to = timeField("shiftTo", Text::tr("To"), scans.back());
    dialog->ask([this, from, to, head = monitor_.run()] {
        const auto run = std::make_shared<Run>(*head);
        run->result =
            shiftOf(monitor_.history(), {from->text().trimmed().toStdString(), to->text().trimmed().toStdString()});
        emit reportRequested(run);
        return true;
    });
}

void MonitorPage::setTheme(const Theme& theme) {
    map_->setTheme(theme);
    trend_->setTheme(theme);
}

void MonitorPage::showEvent(QShowEvent* /*event*/) {
    showScan();
}

void MonitorPage::showCase() {
    const LoadedCase& loaded = *cases_.current().loaded;
    title_->setText(fromUtf8(loaded.title));
    form_->present({StudyKind::Monitor});
    form_->scope().setNetwork(cases_.current().network);
    if (const Example* example = findExample(loaded.address)) {
        form_->offer(*example);
    }
    trend_->offerValuesOf({});
    showControls();
}

void MonitorPage::showScan() {
    showControls();
    if (!isVisible()) {
        return;
    }
    const auto& scan = monitor_.shown();
    if (cases_.positions().empty()) {
        map_->view()->setScene({});
    } else {
        map_->view()->setScene(
            scan ? sceneOfScan(scan->result, scan->snapshot, monitor_.run()->network, cases_.positions())
                 : sceneOfCase(cases_.current().network, cases_.positions()));
    }
}

void MonitorPage::showVerdict() {
    const auto& scan = monitor_.shown();
    dispatch_->setVisible(scan && needsDispatch(*scan));
    if (!scan) {
        verdict_->inform(monitor_.isWatching() ? Text::tr("Waiting for the first scan…")
                                               : Text::tr("Not watching. Choose a feed at the left and press Watch."));
        return;
    }
    const bool isNow = monitor_.isWatching() && monitor_.followsNewest();
    const QString lead = isNow                   ? Text::tr("%1 · %2")
                         : monitor_.isWatching() ? Text::tr("Looking back at %1 · %2")
                                                 : Text::tr("Not watching. At %1 · %2");
    const Verdict& verdict = scan->result.verdict;
    const QString text = lead.arg(fromUtf8(monitoring::momentOf(scan->result)), fromUtf8(verdict.text));
    // Green is for the grid as it is now.
    if (isNow || verdict.severity() != Severity::Normal) {
        verdict_->say(text, verdict.severity());
    } else {
        verdict_->inform(text);
    }
    QStringList gaps;
    for (const std::string& gap : verdict.notChecked) {
        gaps << Text::tr("Not checked: %1").arg(fromUtf8(gap));
    }
    verdict_->setToolTip(plainToolTip(gaps.join(u'\n')));
}

void MonitorPage::showControls() {
    const MonitorResult& history = monitor_.history();
    const bool isWatching = monitor_.isWatching();
    start_->setEnabled(cases_.current().network && !isWatching);
    stop_->setEnabled(isWatching);
    form_->setEnabled(!isWatching);
    report_->setEnabled(!history.scans.empty());
    newest_->setEnabled(!monitor_.followsNewest());
    timeLine_->setScans(history.scans);
    if (monitor_.shown() && (monitor_.followsNewest() || !timeLine_->hasFocus())) {
        const QSignalBlocker blocker(timeLine_);
        timeLine_->setValue(monitor_.shown()->result.number);
    }
    QStringList status;
    if (monitor_.run()) {
        status << fromUtf8(counted(history.scansDone, "scan"));
        status << (monitor_.run()->id > 0 ? Text::tr("run %1").arg(monitor_.run()->id) : Text::tr("not stored"));
        if (monitor_.run()->request.find(Role::Events) != nullptr) {
            status << Text::tr("simulated");
        }
    }
    status_->setText(status.join(QStringLiteral(" · ")));
    showVerdict();
}

}  // namespace gridsplit::ui
