#pragma once

#include <QString>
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

/// Whether writeReport needs a QGuiApplication for this path; one on the "offscreen" platform will do.
bool reportNeedsGui(const QString& path);

/// Writes one run's report, or the comparison of several, in the format of the path's ending: .pdf, .html, .xlsx, or
/// .csv for the main table. The file is replaced whole or not at all. May be called on any thread.
/// Throws InputError for another ending or a file that cannot be written.
void writeReport(std::span<const Run> runs, const QString& path, const ReportOptions& options = {});

}  // namespace gridsplit
