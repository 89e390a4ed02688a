#pragma once

#include <QStringList>
#include <algorithm>
#include <functional>
#include <memory>

#include "core/layout/layout.h"
#include "ui/session/job_runner.h"
#include "ui/session/loaded_case.h"
#include "ui/session/places.h"

class QWidget;

namespace gridsplit {
class MapView;
struct ReportOptions;
}  // namespace gridsplit

namespace gridsplit::ui {

/// Asks where to write a report, a case or a picture of the map, and writes it.
class Exporter : public QObject {
    Q_OBJECT

public:
    Exporter(QWidget* window, Places places);

    bool usesLetterPaper = false;

    /// `positions` place the buses on the report's map.
    void exportRuns(std::shared_ptr<const Run> first, int runs, const std::vector<Position>& positions);
    void exportStored(const std::vector<RunId>& ids);
    void exportMap(const MapView* map, const QString& name);
    /// Writes the edited network as a MATPOWER case, with its coordinates beside it unless a file is there already.
    void saveCase(const EditedCase& edited, const std::function<void(const QString& path)>& saved);
    bool busy() const { return std::ranges::any_of(writers_, &JobRunner::busy); }

signals:
    /// Writing began or ended.
    void statusChanged(const QString& text);
    void failed(const QString& cause);

private:
    void askForReport(const QString& name, const std::vector<Position>& positions,
                      const std::function<std::vector<Run>()>& runs);
    void writeReport(const QString& path, const ReportOptions& options, const std::function<std::vector<Run>()>& runs);
    JobRunner& newWriter(const QString& path);
    void write(JobRunner& writer, const QString& path, std::function<void()> work, std::function<void()> then = {});

    QWidget* window_;
    const Places places_;
    std::list<JobRunner> writers_;  ///< One for each file, so that none makes another stale.
};

}  // namespace gridsplit::ui
