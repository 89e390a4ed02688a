#include "ui/session/run_session.h"

#include "core/study/chain.h"

namespace gridsplit::ui {

RunSession::RunSession(CaseSession& cases, Places places) : cases_(cases), places_(std::move(places)) {
    connect(&runner_, &JobRunner::progressed, this, &RunSession::progressed);
    connect(&runner_, &JobRunner::failed, this, [this](const QString& cause) {
        setActivity(Activity::Idle);
        emit failed(cause);
    });
    connect(&cases_, &CaseSession::opened, this, [this] {
        runner_.abandon();
        outcomes_.clear();
        setActivity(Activity::Idle);
        emit outcomeChanged();
    });
}

void RunSession::setStudy(StudyKind study) {
    const auto before = outcome();
    study_ = study;
    if (outcome() != before) {
        emit outcomeChanged();
    }
}

std::shared_ptr<const Outcome> RunSession::outcome() const {
    const auto found = outcomes_.find(study_);
    return found != outcomes_.end() ? found->second : nullptr;
}

void RunSession::setSettings(QStringList settings) {
    if (settings != settings_) {
        settings_ = std::move(settings);
        emit settingsChanged();
    }
}

bool RunSession::settingsHaveChanged() const {
    const auto shown = outcome();
    return shown && shown->settings != settings_;
}

bool RunSession::caseHasChanged() const {
    const auto shown = outcome();
    return shown && shown->edits != cases_.current().edits;
}

bool RunSession::canCheckAc() const {
    const auto shown = outcome();
    const auto* result = shown ? std::get_if<DispatchResult>(&shown->run.result) : nullptr;
    if (result == nullptr || !result->hasDispatch() || result->model == GridModel::Ac || busy() || isStale()) {
        return false;
    }
    const std::optional<AcCheckResult>& check = shown->run.acCheck;
    return !check || check->cancelled || !check->analysis;
}

void RunSession::run(Order order) {
    const StudyKind study = order.request.study;
    setStudy(study);
    tolerance_ = toleranceOf(order.request);
    const auto last = outcome();
    const bool startsWarm = study == StudyKind::Dispatch || study == StudyKind::Schedule;
    if (startsWarm && caseHasChanged() && last->run.summary().status == Status::Solved) {
        order.request.start = {last, &last->run};
    }
    start(Activity::Solving, [order = std::move(order), edited = cases_.current()](const RunControl& control) {
        Assignment assignment = prepare(order, edited);
        Run run = runStudy(std::move(assignment.request), control, assignment.network);
        run.note = assignment.note;
        return run;
    });
}

void RunSession::checkAc() {
    if (canCheckAc()) {
        start(Activity::CheckingAc, [shown = outcome()](const RunControl& control) {
            Run run = shown->run;
            run.request.acCheck = true;
            checkInAc(run, control);
            return run;
        });
    }
}

void RunSession::handOver(StudyKind next, std::optional<int> period) {
    handOver([shown = outcome(), next, period] { return requestFrom(shown->run, next, period); });
}

void RunSession::handOver(std::function<Request()> makeRequest) {
    tolerance_ = kUnknown;
    runner_.start([this, makeRequest = std::move(makeRequest)](Job& job) {
        Request request = makeRequest();
        return [this, request = std::move(request), isStopped = job.stopToken().stop_requested()] {
            setActivity(Activity::Idle);
            if (!isStopped) {
                emit handedOver(request);
            }
        };
    });
    setActivity(Activity::Solving);
}

void RunSession::stop() {
    if (busy()) {
        runner_.stop();
        setActivity(Activity::Stopping);
    }
}

void RunSession::reopen(RunId id, std::function<void()> then) {
    const auto stored = std::make_shared<std::shared_ptr<Outcome>>();
    cases_.open(
        [id, stored, places = places_] {
            *stored = outcomeOf(places.openStore().load(id));
            return caseOfRun((*stored)->run);
        },
        [this, stored, then = std::move(then)] {
            const Request& request = (*stored)->run.request;
            emit reopened(request);
            study_ = request.study;
            (*stored)->settings = settings_;
            (*stored)->edits = cases_.current().edits;
            outcomes_[study_] = *stored;
            emit outcomeChanged();
            if (then) {
                then();
            }
        });
}

void RunSession::start(Activity activity, std::function<Run(const RunControl&)> work) {
    runner_.start([this, places = places_, edits = cases_.current().edits, settings = settings_,
                   work = std::move(work)](Job& job) {
        Run run = work({job.stopToken(), [&job](const Progress& progress) { job.report(0, progress); }});
        const QString storeFailure = tryToStore(run, places);
        const std::shared_ptr<Outcome> outcome = outcomeOf(std::move(run));
        outcome->edits = edits;
        outcome->settings = settings;
        outcome->storeFailure = storeFailure;
        return [this, outcome] { finish(outcome); };
    });
    setActivity(activity);
}

void RunSession::finish(const std::shared_ptr<const Outcome>& outcome) {
    outcomes_[outcome->run.request.study] = outcome;
    setActivity(Activity::Idle);
    emit outcomeChanged();
    emit finished(*outcome);
    if (outcome->storeFailure.isEmpty()) {
        cases_.markKept(outcome->edits);
    } else {
        emit failed(outcome->storeFailure);
    }
}

void RunSession::setActivity(Activity activity) {
    activity_ = activity;
    emit activityChanged();
}

}  // namespace gridsplit::ui
