#include "ui/session/monitor_session.h"

#include <algorithm>
#include <mutex>
#include <utility>

#include "core/base/clock.h"
#include "core/monitor/alarm_log.h"
#include "core/store/recording.h"
#include "ui/models/text.h"

namespace gridsplit::ui {
namespace {

constexpr int kPaceMilliseconds = 200;

std::shared_ptr<const Run> headOf(const Run& run) {
    auto head = std::make_shared<Run>(run);
    head->result = MonitorResult();
    return head;
}

}  // namespace

/// What the monitor's thread leaves for the window's. Of the states, only the newest waits.
struct MonitorSession::Mailbox {
    struct Entry {
        ScanResult result;
        std::vector<AlarmEpisode> episodes;
        double trended = kUnknown;
    };
    struct Post {
        std::shared_ptr<const Run> run;
        std::vector<Entry> scans;
        std::shared_ptr<const ShownScan> newest;
        Summary summary;
        std::string storeFault;
    };

    void begin(const Run& run) {
        const std::scoped_lock lock(mutex);
        post.run = headOf(run);
        id = run.id;
    }

    void add(const Run& run, const WatchedScan& scan) {
        if (run.id != id) {
            begin(run);
        }
        const std::scoped_lock lock(mutex);
        post.scans.push_back({scan.result, scan.episodes, trended ? valueIn(scan.snapshot, *trended) : kUnknown});
        post.newest = std::make_shared<ShownScan>(ShownScan{scan.result, scan.snapshot});
        post.summary = run.summary();
    }

    void complain(const std::string& fault) {
        const std::scoped_lock lock(mutex);
        post.storeFault = fault;
    }

    Post take(const std::optional<TrendedValue>& trendFromNow) {
        const std::scoped_lock lock(mutex);
        trended = trendFromNow;
        return std::exchange(post, {});
    }

    std::mutex mutex;
    Post post;
    std::optional<TrendedValue> trended;
    RunId id = 0;
};

MonitorSession::MonitorSession(CaseSession& cases, Places places) : cases_(cases), places_(std::move(places)) {
    pace_.setInterval(kPaceMilliseconds);
    connect(&pace_, &QTimer::timeout, this, [this] { collect(); });
    connect(&cases, &CaseSession::opened, this, [this] { reset(); });
    connect(&watcher_, &JobRunner::failed, this, [this] {
        collect();
        pace_.stop();
        emit activityChanged();
    });
    for (JobRunner* runner : {&watcher_, &recaller_, &trender_, &acknowledger_}) {
        connect(runner, &JobRunner::failed, this, &MonitorSession::failed);
    }
}

void MonitorSession::reset() {
    for (JobRunner* runner : {&watcher_, &recaller_, &trender_, &acknowledger_}) {
        runner->abandon();
    }
    pace_.stop();
    mailbox_.reset();
    run_.reset();
    history_ = {};
    acknowledged_.clear();
    newest_ = shown_ = nullptr;
    followsNewest_ = true;
    trend_.clear();
    emit activityChanged();
    emit historyChanged();
    emit shownChanged();
}

void MonitorSession::start(Order order) {
    reset();
    history_.checksSecurity = !order.request.monitor.skipSecurity;
    mailbox_ = std::make_shared<Mailbox>();
    mailbox_->trended = trended_;
    watcher_.start([this, order = std::move(order), edited = cases_.current(), mailbox = mailbox_,
                    store = places_.store](Job& job) {
        Assignment assignment = prepare(order, edited);
        const Recording recording{
            store, {}, assignment.note, [&](const std::string& fault) { mailbox->complain(fault); }};
        const MonitorObserver observer{[&](Run& run) { mailbox->begin(run); },
                                       [&](const Run& run, const WatchedScan& scan) { mailbox->add(run, scan); }, 1};
        const Run run =
            recordMonitor(std::move(assignment.request), recording, observer, {job.stopToken()}, assignment.network);
        return [this, summary = run.summary(), ending = std::get<MonitorResult>(run.result).ending] {
            collect();
            pace_.stop();
            history_.summary = summary;
            history_.ending = ending;
            emit activityChanged();
        };
    });
    pace_.start();
    emit activityChanged();
}

void MonitorSession::present(const Run& stored) {
    reset();
    run_ = headOf(stored);
    history_ = std::get<MonitorResult>(stored.result);
    showNewest();
    setTrend(trended_);
    emit activityChanged();
    emit historyChanged();
}

void MonitorSession::collect() {
    if (!mailbox_) {
        return;
    }
    Mailbox::Post post = mailbox_->take(trended_);
    if (!post.storeFault.empty()) {
        emit failed(
            Text::tr("The monitor goes on, but its scans are not being stored: %1").arg(fromUtf8(post.storeFault)));
    }
    if (post.run) {
        run_ = post.run;
        emit activityChanged();
    }
    if (post.scans.empty()) {
        return;
    }
    const int held = run_->request.monitor.keepScans.value_or(kDefaultKeptScans);
    for (auto& [result, episodes, trended] : post.scans) {
        markAcknowledged(episodes);
        monitoring::addToResult(result, episodes, held, history_);
        trend_.push_back({result.number, trended});
    }
    std::erase_if(trend_, [&](const TrendPoint& point) { return point.scan < history_.scans.front().number; });
    history_.summary = std::move(post.summary);
    newest_ = post.newest;
    emit historyChanged();
    if (followsNewest_) {
        showNewest();
    }
}

std::function<ScanArchive()> MonitorSession::archive() const {
    return [store = places_.store, run = run_] {
        if (run->id == 0) {
            throw StoreError(
                Text::tr("This monitor is not in the store, so only its newest scan is at hand.").toStdString());
        }
        return ScanArchive(store, run->id, run->network);
    };
}

void MonitorSession::recall(int number) {
    recaller_.start([this, number, open = archive()](Job&) {
        ScanArchive scans = open();
        return [this, scan = std::make_shared<ShownScan>(ShownScan{scans.scan(number), scans.snapshot(number)})] {
            shown_ = scan;
            emit shownChanged();
        };
    });
}

void MonitorSession::showScan(int number) {
    if (!history_.scans.empty()) {
        followsNewest_ = false;
        recall(std::clamp(number, history_.scans.front().number, history_.scans.back().number));
    }
}

void MonitorSession::showNewest() {
    followsNewest_ = true;
    recaller_.abandon();
    if (newest_) {
        shown_ = newest_;
        emit shownChanged();
    } else if (!history_.scans.empty()) {
        recall(history_.scans.back().number);
    }
}

void MonitorSession::setTrend(std::optional<TrendedValue> value) {
    trended_ = std::move(value);
    // What waits in the mailbox is of the value before.
    collect();
    trend_.clear();
    trender_.abandon();
    if (trended_ && !history_.scans.empty()) {
        trender_.start([this, value = *trended_, open = archive()](Job&) {
            return [this, past = open().trend(value)] {
                std::erase_if(trend_,
                              [&](const TrendPoint& point) { return !past.empty() && point.scan <= past.back().scan; });
                trend_.insert(trend_.begin(), past.begin(), past.end());
                emit trendChanged();
            };
        });
    }
    emit trendChanged();
}

void MonitorSession::markAcknowledged(std::vector<AlarmEpisode>& episodes) const {
    for (AlarmEpisode& episode : episodes) {
        if (const auto found = acknowledged_.find(episode.number);
            found != acknowledged_.end() && episode.acknowledged.empty()) {
            episode.acknowledged = found->second.time;
            episode.note = found->second.note;
        }
    }
}

void MonitorSession::acknowledge(std::vector<int> episodes, std::string note) {
    acknowledger_.start([this, episodes = std::move(episodes), note = std::move(note), isStored = run_->id != 0,
                         open = archive()](Job&) {
        std::map<int, Acknowledgement> done;
        if (isStored) {
            // The list may hold alarms that the store no longer keeps.
            ScanArchive scans = open();
            std::vector<int> kept;
            for (const AlarmEpisode& episode : scans.episodes()) {
                if (!episode.acknowledged.empty()) {
                    done[episode.number] = {episode.acknowledged, episode.note};
                } else if (std::ranges::count(episodes, episode.number) > 0) {
                    kept.push_back(episode.number);
                }
            }
            scans.acknowledge(kept, note);
        }
        const Acknowledgement now{localTimeNow(), note};
        for (const int number : episodes) {
            done.try_emplace(number, now);
        }
        return [this, done] {
            acknowledged_.insert(done.begin(), done.end());
            markAcknowledged(history_.episodes);
            emit historyChanged();
        };
    });
}

int MonitorSession::unacknowledged() const {
    return static_cast<int>(std::ranges::count(history_.episodes, std::string(), &AlarmEpisode::acknowledged));
}

}  // namespace gridsplit::ui
