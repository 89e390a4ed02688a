#pragma once

#include <QTimer>
#include <map>

#include "core/store/scan_archive.h"
#include "core/study/monitoring.h"
#include "ui/session/case_session.h"
#include "ui/session/order.h"
#include "ui/session/places.h"

namespace gridsplit::ui {

/// A monitor of the open case, running or stored: its scans and alarms, the scan that is shown, and one trend.
class MonitorSession : public QObject {
    Q_OBJECT

public:
    struct ShownScan {
        ScanResult result;
        Snapshot snapshot;
    };

    MonitorSession(CaseSession& cases, Places places);

    void start(Order order);
    void stop() { watcher_.stop(); }
    void present(const Run& stored);

    bool isWatching() const { return watcher_.busy(); }
    bool busy() const { return watcher_.busy() || recaller_.busy() || trender_.busy() || acknowledger_.busy(); }
    /// Its request, network and id, without a result. Null before the first monitor of this case.
    const std::shared_ptr<const Run>& run() const { return run_; }
    const MonitorResult& history() const { return history_; }

    /// Null before the first scan.
    const std::shared_ptr<const ShownScan>& shown() const { return shown_; }
    bool followsNewest() const { return followsNewest_; }
    void showScan(int number);
    void showNewest();

    void setTrend(std::optional<TrendedValue> value);
    const std::vector<TrendPoint>& trend() const { return trend_; }

    void acknowledge(std::vector<int> episodes, std::string note);
    int unacknowledged() const;

signals:
    void activityChanged();
    /// Scans have come, or an alarm was acknowledged.
    void historyChanged();
    void shownChanged();
    void trendChanged();
    void failed(const QString& cause);

private:
    struct Mailbox;
    struct Acknowledgement {
        std::string time;
        std::string note;
    };

    void reset();
    void collect();
    void recall(int number);
    void markAcknowledged(std::vector<AlarmEpisode>& episodes) const;
    /// Opens the stored scans; for a worker.
    std::function<ScanArchive()> archive() const;

    CaseSession& cases_;
    const Places places_;
    std::shared_ptr<const Run> run_;
    MonitorResult history_;
    std::map<int, Acknowledgement> acknowledged_;  ///< The running monitor does not know of these.
    std::shared_ptr<const ShownScan> newest_;
    std::shared_ptr<const ShownScan> shown_;
    bool followsNewest_ = true;
    std::optional<TrendedValue> trended_;
    std::vector<TrendPoint> trend_;
    std::shared_ptr<Mailbox> mailbox_;
    QTimer pace_;
    JobRunner watcher_;
    JobRunner recaller_;
    JobRunner trender_;
    JobRunner acknowledger_;
};

}  // namespace gridsplit::ui
