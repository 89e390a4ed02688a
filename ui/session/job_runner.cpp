#include "ui/session/job_runner.h"

#include <exception>

#include "ui/models/text.h"

namespace gridsplit::ui {

void Job::report(int lane, const Progress& progress) {
    const std::scoped_lock lock(mutex_);
    if (!stop_.stop_requested()) {
        waiting_.push_back({lane, progress});
    }
}

JobRunner::JobRunner() {
    pace_.setInterval(34);
    pace_.setTimerType(Qt::PreciseTimer);
    connect(&pace_, &QTimer::timeout, this, [this] { passProgress(); });
}

JobRunner::~JobRunner() {
    abandon();
    workers_.clear();
}

void JobRunner::start(Work work) {
    abandon();
    current_ = std::make_shared<Job>();
    const int number = ++latest_;
    workers_.push_back({number, std::jthread([this, number, job = current_, work = std::move(work)] {
                            Delivery delivery = outcomeOf(work, *job);
                            QMetaObject::invokeMethod(
                                this, [this, number, delivery = std::move(delivery)] { finish(number, delivery); },
                                Qt::QueuedConnection);
                        })});
    pace_.start();
}

void JobRunner::stop() {
    if (current_) {
        current_->stop_.request_stop();
    }
}

void JobRunner::abandon() {
    stop();
    current_.reset();
    pace_.stop();
}

JobRunner::Delivery JobRunner::outcomeOf(const Work& work, Job& job) {
    QString cause;
    try {
        return work(job);
    } catch (const std::bad_alloc&) {
        cause = Text::tr("This computer ran out of memory.");
    } catch (const std::exception& error) {
        cause = QString::fromUtf8(error.what());
    }
    return [this, cause] { emit failed(cause); };
}

void JobRunner::finish(int number, const Delivery& delivery) {
    workers_.remove_if([number](const Worker& worker) { return worker.number == number; });
    if (number != latest_ || !current_) {
        return;
    }
    passProgress();
    abandon();
    if (delivery) {
        delivery();
    }
}

void JobRunner::passProgress() {
    std::vector<Tick> ticks;
    {
        const std::scoped_lock lock(current_->mutex_);
        ticks.swap(current_->waiting_);
    }
    emit progressed(ticks);
}

}  // namespace gridsplit::ui
