#include "ui/window/next_steps.h"

#include "core/study/chain.h"
#include "ui/models/text.h"
#include "ui/widgets/controls.h"
#include "ui/widgets/look.h"

namespace gridsplit::ui {
namespace {

bool isBlockedByDeadBuses(const Run& run) {
    const auto* dispatch = std::get_if<DispatchResult>(&run.result);
    const auto* schedule = std::get_if<ScheduleResult>(&run.result);
    return (dispatch != nullptr && dispatch->isBlockedByDeadBuses()) ||
           (schedule != nullptr && schedule->isBlockedByDeadBuses());
}

}  // namespace

NextSteps::NextSteps(const CaseSession& cases, RunSession& runs)
    : runs_(runs),
      hint_(paragraph({}, "muted")),
      security_(pushButton("checkSecurity", Text::tr("Check security"), icon("security"))),
      dispatch_(pushButton("findDispatch", Text::tr("Find a secure dispatch"), icon("dispatch"))),
      deadBuses_(pushButton("goOnWithoutDeadBuses", Text::tr("Go on without the dead buses"), icon("run"))) {
    setProperty("kind", "bar");
    setAttribute(Qt::WA_StyledBackground);
    hint_->setObjectName("nextHint");
    security_->setToolTip(Text::tr("Solve every contingency from this result's state, with no redispatch."));
    dispatch_->setToolTip(
        Text::tr("Find the cheapest secure outputs, and the moves to them from this result's state."));
    deadBuses_->setToolTip(Text::tr("Their load stays unserved, so the verdict is an alarm."));
    QVBoxLayout* layout = column(this, 0, 4);
    layout->setContentsMargins(12, 6, 12, 6);
    for (QWidget* part : std::initializer_list<QWidget*>{hint_, security_, dispatch_, deadBuses_}) {
        layout->addWidget(part);
    }
    connect(security_, &QPushButton::clicked, this, [this] { runs_.handOver(StudyKind::Security, period_); });
    connect(dispatch_, &QPushButton::clicked, this, [this] { runs_.handOver(StudyKind::Dispatch, period_); });
    connect(deadBuses_, &QPushButton::clicked, this, &NextSteps::skippingDeadBusesRequested);
    connect(&cases, &CaseSession::edited, this, &NextSteps::showSteps);
    for (const auto signal :
         {&RunSession::outcomeChanged, &RunSession::settingsChanged, &RunSession::activityChanged}) {
        connect(&runs, signal, this, &NextSteps::showSteps);
    }
    hide();
}

void NextSteps::setPeriod(int period) {
    period_ = period >= 0 ? std::optional(period) : std::nullopt;
    showSteps();
}

void NextSteps::showSteps() {
    const auto outcome = runs_.outcome();
    const bool isBlocked = outcome && isBlockedByDeadBuses(outcome->run);
    const bool leadsOn = outcome && hasState(outcome->run);
    setVisible(isBlocked || leadsOn);
    if (!outcome) {
        return;
    }
    const auto* schedule = leadsOn ? std::get_if<ScheduleResult>(&outcome->run.result) : nullptr;
    const bool lacksPeriod = schedule != nullptr && !(period_ && *period_ < schedule->periods());
    hint_->setVisible(schedule != nullptr);
    if (schedule != nullptr) {
        hint_->setText(lacksPeriod ? Text::tr("Choose a time below the map, to:")
                                   : Text::tr("At %1:").arg(fromUtf8(schedule->times[*period_])));
    }
    security_->setText(schedule != nullptr ? Text::tr("Check this hour in AC") : Text::tr("Check security"));
    security_->setVisible(leadsOn && outcome->run.request.study != StudyKind::Security);
    dispatch_->setVisible(leadsOn && outcome->run.request.study != StudyKind::Dispatch);
    deadBuses_->setVisible(isBlocked);
    setEnabled(!runs_.busy() && !runs_.isStale());
    security_->setEnabled(!lacksPeriod);
    dispatch_->setEnabled(!lacksPeriod);
}

}  // namespace gridsplit::ui
