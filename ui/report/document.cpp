#include "ui/report/document.h"

#include <QDateTime>
#include <algorithm>

#include "core/base/wording.h"
#include "core/schedule/presentation.h"
#include "core/study/compare.h"
#include "core/study/provenance.h"
#include "ui/map/text.h"

namespace gridsplit::report {
namespace {

QString statusWords(const Run& run) {
    return plainText(statusName(run.summary().status)).replace(u'_', u' ');
}

/// "2026-03-29 14:05 UTC+02:00"
QString timeWords(const std::string& isoTime) {
    const QDateTime time = QDateTime::fromString(plainText(isoTime), Qt::ISODate);
    return time.isValid() ? time.toString(QStringLiteral("yyyy-MM-dd HH:mm t")) : plainText(isoTime);
}

/// Keeps the line breaks, and no other control character.
QString plainLines(const std::string& text) {
    QStringList lines = QString::fromStdString(text).split(u'\n');
    for (QString& line : lines) {
        line = plainText(line.toStdString());
    }
    return lines.join(u'\n');
}

Document runDocument(const Run& run) {
    Document document;
    document.findings = findingsOf(run);
    document.title = plainText(run.title.empty() ? document.findings.title : run.title);
    QStringList parts{plainText(run.title.empty() ? "" : document.findings.title), plainText(caseName(run.request))};
    if (run.network) {
        parts << plainText(counted(count(run.network->buses), "bus", "buses"));
    }
    if (run.id > 0) {
        parts << ReportText::tr("Run %1").arg(run.id);
    }
    if (const InputFile* state = run.request.find(Role::State)) {
        parts << ReportText::tr("from the state of %1").arg(plainText(state->name));
    }
    parts << timeWords(run.time);
    parts.removeAll(QString());
    document.subtitle = parts.join(QStringLiteral(" · "));
    if (run.summary().status != Status::Solved) {
        document.unsolved = ReportText::tr("NOT SOLVED (%1). Do not act on these figures.").arg(statusWords(run));
    }
    document.note = plainLines(run.note);
    document.scope = scopeOf(run, document.findings);
    document.warnings = run.summary().warnings;
    document.traces = {{plainText(runLabel(run)), run.summary().history}};
    document.provenance = provenanceTables(run);
    return document;
}

/// The runs' files and settings, with a first column for the runs that a row applies to.
std::vector<Table> sharedProvenance(std::span<const Run> runs, const std::vector<Contender>& contenders) {
    std::vector<Table> tables;
    std::vector<std::vector<QStringList>> owners;
    for (int index = 0; index < count(runs); ++index) {
        for (const Table& own : provenanceTables(runs[index])) {
            const auto place = std::ranges::find(tables, own.id, &Table::id) - tables.begin();
            if (place == count(tables)) {
                tables.push_back({own.id, own.title, own.columns});
                owners.emplace_back();
            }
            std::vector<Row>& rows = tables[place].rows;
            for (const Row& row : own.rows) {
                const auto line = std::ranges::find(rows, row.cells, &Row::cells) - rows.begin();
                if (line == count(rows)) {
                    rows.push_back(row);
                    owners[place].emplace_back();
                }
                owners[place][line] << plainText(contenders[index].label);
            }
        }
    }
    for (int place = 0; place < count(tables); ++place) {
        Table& table = tables[place];
        table.columns.insert(table.columns.begin(), Column{ReportText::tr("Runs").toStdString()});
        for (int line = 0; line < count(table.rows); ++line) {
            const QStringList& names = owners[place][line];
            const QString who = count(names) == count(runs) ? ReportText::tr("all") : names.join(QStringLiteral("; "));
            table.rows[line].cells.insert(table.rows[line].cells.begin(), who.toStdString());
        }
    }
    return tables;
}

Document comparisonDocument(std::span<const Run> runs) {
    Document document;
    document.findings = compareRuns(runs);
    document.title = plainText(document.findings.title);
    QStringList cases;
    QStringList notes;
    int unsolved = 0;
    const std::vector<Contender> contenders = contendersOf(runs);
    for (int index = 0; index < count(runs); ++index) {
        const Run& run = runs[index];
        const std::string& label = contenders[index].label;
        cases << plainText(caseName(run.request));
        unsolved += run.summary().status == Status::Solved ? 0 : 1;
        if (!run.note.empty()) {
            notes << plainText(label) + QStringLiteral(": ") + plainLines(run.note);
        }
        for (const std::string& warning : run.summary().warnings) {
            if (std::ranges::count(document.warnings, warning) == 0) {
                document.warnings.push_back(warning);
            }
        }
        document.traces.push_back({plainText(label), run.summary().history});
    }
    document.provenance = sharedProvenance(runs, contenders);
    cases.removeDuplicates();
    document.subtitle = cases.join(QStringLiteral(", ")) + QStringLiteral(" · ") + timeWords(runs.back().time);
    document.note = notes.join(u'\n');
    if (unsolved > 0) {
        document.unsolved = ReportText::tr("NOT SOLVED: %1 of the %2 runs.").arg(unsolved).arg(count(runs));
    }
    return document;
}

}  // namespace

Document documentOf(std::span<const Run> runs) {
    Document document = runs.size() == 1 ? runDocument(runs.front()) : comparisonDocument(runs);
    document.maker = QStringLiteral("Gridsplit ") + plainText(programVersion());
    return document;
}

void addBulkData(Document& document, const Run& run) {
    const auto* schedule = std::get_if<ScheduleResult>(&run.result);
    if (schedule == nullptr || !schedule->hasSchedule()) {
        return;
    }
    std::vector<Table>& tables = document.findings.tables;
    for (Table& whole : scheduling::wholeTimeTables(*schedule, *run.network)) {
        if (const auto listed = std::ranges::find(tables, whole.id, &Table::id); listed != tables.end()) {
            *listed = std::move(whole);
        }
    }
}

bool hasAlarm(const Table& table) {
    return std::ranges::count(table.rows, Severity::Alarm, &Row::severity) > 0;
}

std::vector<const Table*> tablesByUrgency(const Findings& findings) {
    std::vector<const Table*> tables;
    tables.reserve(findings.tables.size());
    for (const Table& table : findings.tables) {
        tables.push_back(&table);
    }
    std::ranges::stable_partition(tables, [](const Table* table) { return !table->detail && hasAlarm(*table); });
    return tables;
}

bool isBlank(const Table& table, int column) {
    return std::ranges::all_of(table.rows, [&](const Row& row) { return cellText(table, row, column).isEmpty(); });
}

bool isNumeric(const Table& table, int column) {
    return std::ranges::any_of(table.rows, [column](const Row& row) {
        return column < count(row.cells) && (std::holds_alternative<double>(row.cells[column]) ||
                                             std::holds_alternative<std::int64_t>(row.cells[column]));
    });
}

QString cellText(const Table& table, const Row& row, int column) {
    return column < count(row.cells) ? plainText(formatCell(row.cells[column], table.columns[column])) : QString();
}

Remarks omissionsOf(const Findings& findings, const std::function<int(const Table&)>& mostRows) {
    QStringList parts;
    for (const Table* table : tablesByUrgency(findings)) {
        if (const int cut = count(table->rows) - mostRows(*table); cut > 0) {
            parts << ReportText::tr("%1, %2 of %3")
                         .arg(plainText(table->title), numberText(cut, 0), numberText(count(table->rows), 0));
        }
    }
    Remarks omissions{ReportText::tr("Rows left out of this report")};
    if (!parts.isEmpty()) {
        omissions.lines = {ReportText::tr("%1. The workbook (.xlsx) holds them all.")
                               .arg(parts.join(QStringLiteral("; ")))
                               .toStdString()};
    }
    return omissions;
}

std::vector<std::string> firstLines(std::vector<std::string> lines, int most) {
    if (const int more = count(lines) - most; more > 1) {
        lines.resize(most);
        lines.push_back(ReportText::tr("The workbook (.xlsx) lists %1 more.").arg(numberText(more, 0)).toStdString());
    }
    return lines;
}

QString omissionNote(int shown, int rows) {
    return ReportText::tr("The first %1 of %2 rows. The workbook (.xlsx) holds them all.")
        .arg(numberText(shown, 0), numberText(rows, 0));
}

}  // namespace gridsplit::report
