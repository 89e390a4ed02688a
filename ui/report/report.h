#pragma once

#include <QString>
#include <memory>
#include <span>
#include <vector>

#include "core/layout/layout.h"

namespace gridsplit {

struct Run;

enum class Paper { A4, Letter };

struct ReportOptions {
    Paper paper = Paper::A4;
    /// For the map, one for each bus. Empty: from the run's coordinates, else an automatic layout.
    std::vector<Position> positions;
};

/// Whether writeReport needs a QApplication for this path; one on the "offscreen" platform will do.
bool reportNeedsGui(const QString& path);

/// Writes one run's report, or the comparison of several, in the format of the path's ending: .pdf, .html, .xlsx, or
/// .csv for the main table. The file is replaced whole or not at all.
/// Throws InputError for another ending or a file that cannot be written, and std::runtime_error for a full temporary
/// folder.
void writeReport(std::span<const Run> runs, const QString& path, const ReportOptions& options = {});

/// writeReport in three steps, so that a window can leave the two slow ones to a worker.
class ReportDraft {
public:
    ReportDraft(std::span<const Run> runs, QString path, const ReportOptions& options);
    ~ReportDraft();

    /// Belongs on the application's thread, since charts are drawn by widgets.
    void drawCharts();
    void write() const;

private:
    struct Parts;

    QString path_;
    Paper paper_;
    std::unique_ptr<Parts> parts_;
};

}  // namespace gridsplit
