#pragma once

#include <QCoreApplication>
#include <QPainter>
#include <functional>
#include <optional>
#include <span>

#include "core/base/findings.h"
#include "core/base/summary.h"
#include "ui/report/report.h"

namespace gridsplit::report {

/// The translation context of the reports.
struct ReportText {
    Q_DECLARE_TR_FUNCTIONS(ReportText)
};

/// One run's way to its answer.
struct Trace {
    QString name;
    std::vector<Progress> history;
};

/// A few lines under a heading.
struct Remarks {
    QString title;
    std::vector<std::string> lines;
};

/// What a report says, in any format. Its texts are plain.
struct Document {
    QString title;
    QString subtitle;
    QString unsolved;  ///< Stands above all else; empty when every run is solved.
    QString note;
    QString maker;  ///< The program with its version.
    Findings findings;
    std::vector<Remarks> scope;  ///< What the verdict rests on, which belongs beside it. None is empty.
    std::vector<std::string> warnings;
    std::vector<Trace> traces;
    std::vector<Table> provenance;

    bool isComparison() const { return traces.size() > 1; }
};

Document documentOf(std::span<const Run> runs);
/// What was not checked, the what-if changes, and the contingencies by name.
std::vector<Remarks> scopeOf(const Run& run, const Findings& findings);
/// Fills in the tables that a study's findings leave out for their size.
void addBulkData(Document& document, const Run& run);

inline constexpr int kExhibitWidth = 690;

/// A vector drawing that fills a size from the painter's origin.
struct Exhibit {
    QString title;
    double height = 0;  ///< In pixels at 96 to the inch, at kExhibitWidth.
    std::function<void(QPainter&, QSizeF)> paint;
};

/// The drawings of a PDF or an HTML page.
struct Exhibits {
    std::optional<Exhibit> map;
    std::vector<Exhibit> charts;
    std::vector<Exhibit> convergence;
};

Exhibit mapExhibit(const Run& run, const std::vector<Mark>& marks, const ReportOptions& options);
/// The document's charts and its convergence. Belongs on the application's thread.
void addCharts(Exhibits& exhibits, const Document& document);

/// Those with an alarm first, else in their own order.
std::vector<const Table*> tablesByUrgency(const Findings& findings);
bool hasAlarm(const Table& table);
/// Whether a column holds numbers, and so is set to the right.
bool isNumeric(const Table& table, int column);
/// Whether a column has nothing in any row, like the names of a case without any.
bool isBlank(const Table& table, int column);
/// Empty where the row is short.
QString cellText(const Table& table, const Row& row, int column);
/// Names the tables of which a format shows fewer rows than there are, for its first page.
Remarks omissionsOf(const Findings& findings, const std::function<int(const Table&)>& mostRows);
/// The first lines, and a last one that counts the others.
std::vector<std::string> firstLines(std::vector<std::string> lines, int most);
/// The line under a table that is cut short.
QString omissionNote(int shown, int rows);

QByteArray pdfOf(const Document& document, const Exhibits& exhibits, Paper paper);
QByteArray htmlOf(const Document& document, const Exhibits& exhibits);
/// Throws std::runtime_error if the temporary folder does not take all of it.
QByteArray workbookOf(const Document& document);
QByteArray csvOf(const Document& document);

}  // namespace gridsplit::report
