#pragma once

#include <QObject>
#include <map>

#include "ui/session/case_session.h"
#include "ui/session/order.h"
#include "ui/session/outcome.h"

namespace gridsplit::ui {

/// Runs studies of the open case, stores them, and holds the latest outcome of each.
class RunSession : public QObject {
    Q_OBJECT

public:
    enum class Activity { Idle, Solving, CheckingAc, Stopping };

    RunSession(CaseSession& cases, Places places);

    /// The study whose outcome is shown.
    void setStudy(StudyKind study);
    /// Null before the study's first run.
    std::shared_ptr<const Outcome> outcome() const;
    /// What the fields of the study that is shown hold now.
    void setSettings(QStringList settings);
    /// The network was edited after the outcome's run began.
    bool caseHasChanged() const;
    bool settingsHaveChanged() const;
    bool isStale() const { return caseHasChanged() || settingsHaveChanged(); }
    bool canCheckAc() const;
    Activity activity() const { return activity_; }
    /// Of the run that is under way.
    double tolerance() const { return tolerance_; }
    bool busy() const { return activity_ != Activity::Idle; }

    /// After a what-if, a dispatch or a schedule starts from the study's last answer.
    void run(Order order);
    /// Checks the dispatch that is shown, and stores it with its check as a new run.
    void checkAc();
    /// Makes the request for the next study, at the state that is shown, and emits handedOver().
    void handOver(StudyKind next, std::optional<int> period);
    /// The same with any request, which is made on a worker.
    void handOver(std::function<Request()> makeRequest);
    /// The run still ends with an outcome, and is stored as stopped.
    void stop();
    /// Opens a stored run's case and shows its outcome, then calls `then`.
    void reopen(RunId id, std::function<void()> then = {});

signals:
    void activityChanged();
    void progressed(const std::vector<gridsplit::ui::Tick>& ticks);
    void outcomeChanged();
    void settingsChanged();
    /// A stored run's request, before its outcome is shown.
    void reopened(const gridsplit::Request& request);
    void handedOver(const gridsplit::Request& next);
    void finished(const gridsplit::ui::Outcome& outcome);
    void failed(const QString& cause);

private:
    void start(Activity activity, std::function<Run(const RunControl&)> work);
    void finish(const std::shared_ptr<const Outcome>& outcome);
    void setActivity(Activity activity);

    CaseSession& cases_;
    const Places places_;
    StudyKind study_ = StudyKind::Dispatch;
    QStringList settings_;
    Activity activity_ = Activity::Idle;
    double tolerance_ = kUnknown;
    std::map<StudyKind, std::shared_ptr<const Outcome>> outcomes_;
    JobRunner runner_;
};

}  // namespace gridsplit::ui
