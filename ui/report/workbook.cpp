#include <xlsxwriter.h>

#include <QDir>
#include <QFile>
#include <QRegularExpression>
#include <QTemporaryDir>
#include <algorithm>
#include <clocale>
#include <cmath>
#include <map>
#include <memory>

#include "core/base/wording.h"
#include "ui/map/text.h"
#include "ui/report/document.h"
#include "ui/report/workbook_check.h"
#include "ui/theme/theme.h"

#ifdef __APPLE__
#include <xlocale.h>
#endif

namespace gridsplit::report {
namespace {

constexpr int kMostRows = 1048575;  ///< Excel's limits: below the header, and in a cell.
constexpr int kMostLetters = 32767;
constexpr int kMostColumns = 16383;
constexpr int kMostColumnsOnOnePage = 16;
constexpr int kProseLetters = 110;   ///< The widest column of wrapped text.
constexpr double kTallestRow = 409;  ///< Excel's limit, in points.

/// How the cells of a column are set.
enum class Setting { Number, Text, Prose };

/// libxlsxwriter prints numbers in the C library's locale, which Qt sets from the user's. This holds for one thread.
class PlainNumbers {
public:
#ifdef _WIN32
    PlainNumbers()
        : mode_(_configthreadlocale(_ENABLE_PER_THREAD_LOCALE)), before_(std::setlocale(LC_NUMERIC, nullptr)) {
        std::setlocale(LC_NUMERIC, "C");
    }
    ~PlainNumbers() {
        std::setlocale(LC_NUMERIC, before_.c_str());
        _configthreadlocale(mode_);
    }

private:
    int mode_;
    std::string before_;
#else
    PlainNumbers() : before_(uselocale(newlocale(LC_ALL_MASK, "C", nullptr))) {}
    ~PlainNumbers() {
        freelocale(uselocale(before_));
    }

private:
    locale_t before_;
#endif
};

void check(lxw_error error) {
    if (error != LXW_NO_ERROR) {
        throw std::runtime_error(std::string("the workbook could not be made: ") + lxw_strerror(error));
    }
}

void checkWritten(bool isWhole) {
    if (!isWhole) {
        throw std::runtime_error("the workbook could not be made: there is no room for it in the temporary folder " +
                                 QDir::tempPath().toStdString());
    }
}

Table summaryTable(const Document& document) {
    Table table{"summary", ReportText::tr("Summary").toStdString(), {{document.title.toStdString()}, {}}};
    const auto add = [&table](const QString& name, const std::string& text, Severity severity = Severity::Normal) {
        if (!text.empty()) {
            table.rows.push_back({{name.toStdString(), text}, {}, severity});
        }
    };
    add(ReportText::tr("Status"), document.unsolved.toStdString(), Severity::Alarm);
    add(ReportText::tr("Study"), document.subtitle.toStdString());
    add(ReportText::tr("Verdict"), document.findings.verdict, document.findings.severity);
    for (const Remarks& remarks : document.scope) {
        for (const std::string& line : remarks.lines) {
            add(remarks.title, line);
        }
    }
    for (const Figure& figure : document.findings.figures) {
        add(plainText(figure.label), figure.value, figure.severity);
    }
    for (int index = 0; index < count(document.findings.actions); ++index) {
        add(ReportText::tr("Action %1").arg(index + 1), document.findings.actions[index]);
    }
    add(ReportText::tr("Note"), document.note.toStdString());
    for (const std::string& warning : document.warnings) {
        add(ReportText::tr("Warning"), warning, Severity::Notice);
    }
    return table;
}

Table chartTable(const Chart& chart) {
    Table table{chart.id, ReportText::tr("Chart - %1").arg(plainText(chart.title)).toStdString(), {{chart.xTitle}}};
    for (const std::string& label : chart.labels) {
        table.rows.push_back({{label}});
    }
    const auto add = [&](const QString& name, const std::vector<double>& values) {
        table.columns.push_back({(name + QStringLiteral(", ") + plainText(chart.yTitle)).toStdString(), "", 3});
        for (int row = 0; row < count(table.rows); ++row) {
            table.rows[row].cells.emplace_back(row < count(values) ? values[row] : kUnknown);
        }
    };
    for (const Series& series : chart.series) {
        if (series.style == Series::Style::Band) {
            add(ReportText::tr("%1 from").arg(plainText(series.name)), series.lower);
            add(ReportText::tr("%1 to").arg(plainText(series.name)), series.values);
        } else {
            add(plainText(series.name), series.values);
        }
    }
    return table;
}

Table convergenceTable(const Document& document) {
    const auto text = [](const QString& words) { return words.toStdString(); };
    Table table{"convergence",
                text(ReportText::tr("Convergence")),
                {{text(ReportText::tr("Run"))},
                 {text(ReportText::tr("Iteration"))},
                 {text(ReportText::tr("Time")), "s", 3},
                 {text(ReportText::tr("Primal residual")), "", -3},
                 {text(ReportText::tr("Dual residual")), "", -3},
                 {text(ReportText::tr("Objective")), "", 2},
                 {text(ReportText::tr("Lower bound")), "", 2}}};
    for (const Trace& trace : document.traces) {
        for (const Progress& step : trace.history) {
            table.rows.push_back({{text(trace.name), std::int64_t{step.iteration}, step.seconds, step.primalResidual,
                                   step.dualResidual, step.objective, step.lowerBound}});
        }
    }
    return table;
}

/// The first column, which names the rows, and up to `most` others from `first` on.
Table columnsOf(const Table& table, int first, int most) {
    const auto slice = [first, most](auto whole) {
        whole.resize(std::min(count(whole), first + most));
        whole.erase(whole.begin() + std::min(count(whole), 1), whole.begin() + std::min(count(whole), first));
        return whole;
    };
    Table part{table.id, table.title, slice(table.columns)};
    for (const Row& row : table.rows) {
        part.rows.push_back({slice(row.cells), row.subject, row.severity});
    }
    return part;
}

class Workbook {
public:
    explicit Workbook(const QTemporaryDir& folder) : folder_(QFile::encodeName(folder.path())) {
        lxw_workbook_options options{.constant_memory = LXW_TRUE, .tmpdir = folder_.data()};
        book_.reset(workbook_new_opt((folder_ + "/book.xlsx").constData(), &options));
        check(book_ ? LXW_NO_ERROR : LXW_ERROR_MEMORY_MALLOC_FAILED);
        textHeading_ = headingFormat(LXW_ALIGN_LEFT, 1);
        numberHeading_ = headingFormat(LXW_ALIGN_RIGHT, 2);  // Clear of the filter's button.
    }

    /// A table that is too long or too wide goes on in further sheets. `isProse` wraps the text and leaves out the
    /// filter.
    void add(const Table& table, bool isProse = false) {
        if (count(table.columns) > kMostColumns) {
            for (int first = 1; first < count(table.columns); first += kMostColumns - 1) {
                add(columnsOf(table, first, kMostColumns - 1));
            }
            return;
        }
        for (int first = 0; first == 0 || first < count(table.rows); first += kMostRows) {
            addSheet(table, std::span(table.rows).subspan(first, std::min(kMostRows, count(table.rows) - first)),
                     isProse);
        }
    }

    QByteArray finish() {
        check(workbook_close(book_.release()));
        QFile file(QFile::decodeName(folder_ + "/book.xlsx"));
        check(file.open(QIODevice::ReadOnly) ? LXW_NO_ERROR : LXW_ERROR_READING_TMPFILE);
        QByteArray bytes = file.readAll();
        checkWritten(isWholeWorkbook(bytes));
        return bytes;
    }

private:
    void addSheet(const Table& table, std::span<const Row> rows, bool isProse) {
        lxw_worksheet* sheet = workbook_add_worksheet(book_.get(), sheetName(table.title).toUtf8().constData());
        check(sheet != nullptr ? LXW_NO_ERROR : LXW_ERROR_CREATING_TMPFILE);
        std::vector<Setting> settings;
        for (int column = 0; column < count(table.columns); ++column) {
            settings.push_back(isProse ? Setting::Prose : isNumeric(table, column) ? Setting::Number : Setting::Text);
            const std::string heading = columnHeading(table.columns[column]);
            qsizetype letters = plainText(heading).size() + 3;
            for (const Row& row : rows.first(std::min(count(rows), 200))) {
                letters = std::max(letters, cellText(table, row, column).size());
            }
            worksheet_set_column(sheet, column, column,
                                 std::clamp<double>(letters + 3, 9, isProse ? kProseLetters : 70), nullptr);
            writeText(sheet, 0, column, heading, settings.back() == Setting::Number ? numberHeading_ : textHeading_);
        }
        setUpPrinting(sheet, count(table.columns));
        worksheet_freeze_panes(sheet, 1, isProse ? 0 : 1);
        if (!isProse && !table.columns.empty()) {
            worksheet_autofilter(sheet, 0, 0, count(rows), count(table.columns) - 1);
        }
        for (int line = 1; line <= count(rows); ++line) {
            const Row& row = rows[line - 1];
            if (isProse) {
                makeRoomForLines(sheet, line, cellText(table, row, count(table.columns) - 1));
            }
            for (int column = 0; column < std::min(count(row.cells), count(table.columns)); ++column) {
                const Cell& cell = row.cells[column];
                const auto* measure = std::get_if<double>(&cell);
                lxw_format* look =
                    format(measure != nullptr ? table.columns[column].decimals : -1, row.severity, settings[column]);
                if (const auto* whole = std::get_if<std::int64_t>(&cell)) {
                    check(worksheet_write_number(sheet, line, column, static_cast<double>(*whole), look));
                } else if (measure != nullptr && std::isfinite(*measure)) {
                    check(worksheet_write_number(sheet, line, column, *measure, look));
                } else {
                    writeText(sheet, line, column, formatCell(cell, table.columns[column]), look);
                }
            }
        }
        // The rows wait in a file of their own. Cut between two of them, it would still make well-formed XML.
        lxw_worksheet_write_single_row(sheet);
        checkWritten(std::fflush(sheet->optimize_tmpfile) == 0 && std::ferror(sheet->optimize_tmpfile) == 0);
    }

    static void setUpPrinting(lxw_worksheet* sheet, int columns) {
        worksheet_set_landscape(sheet);
        worksheet_repeat_rows(sheet, 0, 0);
        if (columns <= kMostColumnsOnOnePage) {
            worksheet_fit_to_pages(sheet, 1, 0);
        }
    }

    /// LibreOffice does not heighten a row for its wrapped text on loading.
    static void makeRoomForLines(lxw_worksheet* sheet, int row, const QString& text) {
        // Lines break between words, so they fall short of the column's width.
        const double lines = std::ceil(static_cast<double>(text.size()) / (0.9 * kProseLetters));
        if (lines > 1) {
            worksheet_set_row(sheet, row, std::min(lines * LXW_DEF_ROW_HEIGHT, kTallestRow), nullptr);
        }
    }

    static void writeText(lxw_worksheet* sheet, int row, int column, const std::string& text, lxw_format* look) {
        check(
            worksheet_write_string(sheet, row, column, plainText(text).left(kMostLetters).toUtf8().constData(), look));
    }

    /// Within Excel's rules: 31 letters, few signs, and no name twice.
    QString sheetName(const std::string& title) {
        static const QRegularExpression kForbidden(QStringLiteral(R"([\[\]:*?/\\'])"));
        const QString wanted = plainText(title).replace(kForbidden, QStringLiteral(" ")).simplified();
        QString name = wanted.left(31).trimmed();
        for (int copy = 2; name.isEmpty() || names_.contains(name, Qt::CaseInsensitive); ++copy) {
            name = wanted.left(26) + u' ' + QString::number(copy);
        }
        return names_.emplace_back(name);
    }

    lxw_format* headingFormat(lxw_format_alignments side, int indent) {
        lxw_format* look = workbook_add_format(book_.get());
        format_set_bold(look);
        format_set_bottom(look, LXW_BORDER_THIN);
        format_set_bg_color(look, Theme::light().window.rgb() & RGB_MASK);
        format_set_align(look, side);
        format_set_indent(look, indent);
        return look;
    }

    lxw_format* format(int decimals, Severity severity, Setting setting) {
        lxw_format*& look = formats_[{decimals, severity, setting}];
        if (look == nullptr) {
            look = workbook_add_format(book_.get());
            if (decimals >= 0) {
                format_set_num_format(look, (decimals > 0 ? "#,##0." + std::string(decimals, '0') : "#,##0").c_str());
            }
            if (severity != Severity::Normal) {
                format_set_bg_color(look, Theme::light().tint(severity).rgb() & RGB_MASK);
            }
            if (setting != Setting::Number) {
                // Or it would run on from a number to its left.
                format_set_align(look, LXW_ALIGN_LEFT);
                format_set_indent(look, 1);
            }
            if (setting == Setting::Prose) {
                format_set_text_wrap(look);
                format_set_align(look, LXW_ALIGN_VERTICAL_TOP);
            }
        }
        return look;
    }

    QByteArray folder_;
    std::unique_ptr<lxw_workbook, lxw_error (*)(lxw_workbook*)> book_{nullptr, workbook_close};
    lxw_format* textHeading_ = nullptr;
    lxw_format* numberHeading_ = nullptr;
    std::map<std::tuple<int, Severity, Setting>, lxw_format*> formats_;
    QStringList names_;
};

}  // namespace

QByteArray workbookOf(const Document& document) {
    const PlainNumbers plainNumbers;
    const QTemporaryDir folder;
    check(folder.isValid() ? LXW_NO_ERROR : LXW_ERROR_CREATING_TMPFILE);
    Workbook book(folder);
    book.add(summaryTable(document), true);
    for (const Table& table : document.findings.tables) {
        book.add(table);
    }
    for (const Chart& chart : document.findings.charts) {
        book.add(chartTable(chart));
    }
    book.add(convergenceTable(document));
    for (const Table& table : document.provenance) {
        book.add(table);
    }
    return book.finish();
}

}  // namespace gridsplit::report
