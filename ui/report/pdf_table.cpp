#include <QFontMetricsF>
#include <algorithm>

#include "core/base/wording.h"
#include "ui/map/symbols.h"
#include "ui/map/text.h"
#include "ui/report/document.h"
#include "ui/report/pages.h"

namespace gridsplit::report {
namespace {

constexpr int kFontPixels = 9;
constexpr double kPadding = 4;
constexpr double kMarkWidth = 13;

struct ColumnPlan {
    int index = 0;
    bool isNumeric = false;
    double least = 0;    ///< Narrower, and numbers or headings would break.
    double natural = 0;  ///< With every cell on one line.
    double width = 0;
};

ColumnPlan measure(const Table& table, std::span<const Row> rows, int column) {
    const QFontMetricsF plain(drawingFont(kFontPixels));
    const QFontMetricsF bold(drawingFont(kFontPixels, true));
    double word = 0;
    for (const QString& part : plainText(columnHeading(table.columns[column])).split(u' ')) {
        word = std::max(word, bold.horizontalAdvance(part));
    }
    double cell = 0;
    for (const Row& row : rows) {
        cell = std::max(cell, plain.horizontalAdvance(cellText(table, row, column)));
    }
    const bool numeric = isNumeric(table, column);
    const double least = std::min(std::max(word, numeric ? cell : std::min(cell, 80.0)), 200.0) + (numeric ? 0 : 4);
    return {column, numeric, least + 2 * kPadding + 1, std::max(least, cell) + 2 * kPadding + 1};
}

/// Long texts give way first, and spare width is shared evenly.
void shareWidth(std::vector<ColumnPlan>& columns, double width) {
    double spare = -1;
    for (double cap = width; spare < 0 && cap > -2; cap -= 2) {
        spare = width;
        for (ColumnPlan& column : columns) {
            column.width = std::max(column.least, std::min(column.natural, cap));
            spare -= column.width;
        }
    }
    // A number in the first column stays by the margin.
    const int first = columns.front().isNumeric && count(columns) > 1 ? 1 : 0;
    for (ColumnPlan& column : std::span(columns).subspan(first)) {
        column.width += spare / (count(columns) - first);
    }
}

/// The header or one row.
class Line {
public:
    Line(const Table& table, const Row* row, const std::vector<ColumnPlan>& columns, double indent)
        : isHeader_(row == nullptr), severity_(isHeader_ ? Severity::Normal : row->severity), right_(indent) {
        bool followsNumber = false;
        for (const ColumnPlan& column : columns) {
            const QString text =
                isHeader_ ? plainText(columnHeading(table.columns[column.index])) : cellText(table, *row, column.index);
            // Text keeps its distance from a number on its left, as far as the column has room to spare.
            const double gap =
                followsNumber && !column.isNumeric ? std::clamp(column.width - column.natural, 0.0, 14.0) : 0;
            cells_.push_back({{text, drawingFont(kFontPixels, isHeader_), column.width - 2 * kPadding - gap, 4},
                              right_ + kPadding + gap,
                              column.isNumeric});
            height = std::max(height, cells_.back().text.height() + 4);
            right_ += column.width;
            followsNumber = column.isNumeric;
        }
    }

    void operator()(QPainter& painter) const {
        const Theme theme = Theme::light();
        if (isHeader_ || severity_ != Severity::Normal) {
            painter.fillRect(QRectF(0, 0, right_, height), isHeader_ ? theme.window : theme.tint(severity_));
        }
        if (severity_ != Severity::Normal) {
            Symbols(painter, theme, 0.5).mark({8, 8.5}, severity_, 0);
        }
        for (const auto& [text, left, isNumeric] : cells_) {
            text.paint(painter, {left, isHeader_ ? height - 2 - text.height() : 2}, theme.text, isNumeric);
        }
        painter.fillRect(QRectF(0, height - 0.6, right_, 0.6), isHeader_ ? theme.mutedText : theme.border);
    }

    double height = 0;

private:
    struct Placed {
        Paragraph text;
        double left = 0;
        bool isNumeric = false;
    };

    bool isHeader_;
    Severity severity_;
    double right_;
    std::vector<Placed> cells_;
};

void addRows(Pages& pages, const Table& table, std::span<const Row> rows, const std::vector<ColumnPlan>& columns,
             double indent) {
    const Line header(table, nullptr, columns, indent);
    for (const Row& row : rows) {
        const Line line(table, &row, columns, indent);
        const bool isFirst = &row == rows.data();
        if (pages.require(line.height + (isFirst ? header.height : 0)) && !isFirst) {
            pages.addHeading(ReportText::tr("%1, continued").arg(plainText(table.title)), 0);
            pages.add(header.height, header);
        } else if (isFirst) {
            pages.add(header.height, header);
        }
        pages.add(line.height, line);
    }
}

}  // namespace

void addTable(Pages& pages, const Table& table, int mostRows) {
    const auto rows = std::span(table.rows).first(std::min(count(table.rows), mostRows));
    const auto addRemark = [&pages](const QString& text) {
        pages.add(Paragraph(text, drawingFont(kFontPixels + 1), pages.width()), pages.theme.mutedText);
    };
    pages.addHeading(plainText(table.title), rows.empty() ? 15 : 42 + 17 * std::min(count(rows), 4));
    if (rows.empty() || table.columns.empty()) {
        addRemark(ReportText::tr("None."));
        return;
    }
    const bool isMarked = std::ranges::any_of(rows, [](const Row& row) { return row.severity != Severity::Normal; });
    const double indent = isMarked ? kMarkWidth : 0;
    const ColumnPlan first = measure(table, rows, 0);
    int next = 1;
    do {
        std::vector<ColumnPlan> columns{first};
        for (double used = indent + first.least; next < count(table.columns); ++next) {
            const ColumnPlan column = measure(table, rows, next);
            if (isBlank(table, next)) {
                continue;
            }
            used += column.least;
            if (used > pages.width()) {
                break;
            }
            columns.push_back(column);
        }
        shareWidth(columns, pages.width() - indent);
        addRows(pages, table, rows, columns, indent);
        pages.skip(next < count(table.columns) ? 10 : 3);
    } while (next < count(table.columns));
    if (rows.size() < table.rows.size()) {
        addRemark(omissionNote(count(rows), count(table.rows)));
    }
}

}  // namespace gridsplit::report
