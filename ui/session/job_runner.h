#pragma once

#include <QObject>
#include <QTimer>
#include <functional>
#include <list>
#include <memory>
#include <mutex>
#include <thread>
#include <vector>

#include "core/base/summary.h"

namespace gridsplit::ui {

/// An iteration of one of a job's runs; a comparison has several.
struct Tick {
    int lane = 0;
    Progress progress;
};

/// What a job sees of its runner. Safe to use from any thread.
class Job {
public:
    std::stop_token stopToken() const { return stop_.get_token(); }
    void report(int lane, const Progress& progress);

private:
    friend class JobRunner;
    std::stop_source stop_;
    std::mutex mutex_;
    std::vector<Tick> waiting_;
};

/// Runs one job at a time off the window's thread. A new job stops the one before and drops its outcome.
/// Destroying the runner stops every job and waits for it, so a job may use whatever outlives the runner.
class JobRunner : public QObject {
    Q_OBJECT

public:
    /// What the window's thread does with a job's outcome.
    using Delivery = std::function<void()>;
    using Work = std::function<Delivery(Job&)>;

    JobRunner();
    ~JobRunner() override;

    void start(Work work);
    /// Asks the job to end; its outcome is still delivered.
    void stop();
    /// Asks the job to end and drops its outcome.
    void abandon();
    bool busy() const { return current_ != nullptr; }

signals:
    /// At most 30 times a second while a job runs, even with no tick.
    void progressed(const std::vector<gridsplit::ui::Tick>& ticks);
    void failed(const QString& cause);

private:
    struct Worker {
        int number = 0;
        std::jthread thread;
    };

    Delivery outcomeOf(const Work& work, Job& job);
    void finish(int number, const Delivery& delivery);
    void passProgress();

    QTimer pace_;
    int latest_ = 0;
    std::shared_ptr<Job> current_;
    std::list<Worker> workers_;
};

}  // namespace gridsplit::ui
