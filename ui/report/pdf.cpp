#include <QBuffer>
#include <QPdfWriter>
#include <algorithm>

#include "ui/map/symbols.h"
#include "ui/map/text.h"
#include "ui/report/document.h"
#include "ui/report/pages.h"

namespace gridsplit::report {
namespace {

constexpr int kPixelsPerInch = 96;
constexpr double kMargin = 52;
constexpr double kFooter = 14;
constexpr int kBodyPixels = 11;
constexpr int kMostWarnings = 8;
constexpr int kMostRemarks = 6;  ///< Under one heading, so that all stay on the first page.
/// A table up to the first length is printed whole, and a longer one is cut to the second, or with alarms to the first.
constexpr int kWholeRows = 40;
constexpr int kCutRows = 20;
constexpr double kLeastMapHeight = 250;

int mostRowsOf(const Table& table) {
    if (table.detail) {
        return 0;
    }
    return count(table.rows) <= kWholeRows || hasAlarm(table) ? kWholeRows : kCutRows;
}

void addTitle(Pages& pages, const Document& document) {
    if (!document.unsolved.isEmpty()) {
        const Paragraph text(document.unsolved, drawingFont(13, true), pages.width() - 24);
        const QRectF box(0, 0, pages.width(), text.height() + 14);
        pages.add(box.height() + 10, [=, theme = pages.theme](QPainter& painter) {
            painter.fillRect(box, theme.alarm);
            text.paint(painter, {12, 7}, theme.surface);
        });
    }
    pages.add(Paragraph(document.title, drawingFont(21, true), pages.width(), 2), pages.theme.text);
    pages.add(Paragraph(document.subtitle, drawingFont(kBodyPixels), pages.width(), 2), pages.theme.mutedText);
}

void addVerdict(Pages& pages, const Findings& findings) {
    const Paragraph text(plainText(findings.verdict), drawingFont(14, true), pages.width() - 62, 8);
    const QRectF box(0, 0, pages.width(), text.height() + 24);
    pages.skip(12);
    pages.add(box.height(), [=, theme = pages.theme, severity = findings.severity](QPainter& painter) {
        painter.fillRect(box, theme.tint(severity));
        painter.fillRect(QRectF(0, 0, 4, box.height()), theme.severity(severity));
        const QPointF badge(26, box.center().y());
        if (severity == Severity::Normal) {
            painter.setPen(QPen(theme.good, 3, Qt::SolidLine, Qt::RoundCap, Qt::RoundJoin));
            painter.drawPolyline(QPolygonF({{-8, 1}, {-3, 6}, {8, -6}}).translated(badge));
        } else {
            Symbols(painter, theme, 1.2).mark(badge, severity, 0);
        }
        text.paint(painter, {48, 12}, theme.text);
    });
}

void addFigures(Pages& pages, const std::vector<Figure>& figures) {
    constexpr double kGap = 6;
    const int across = count(figures) <= 4                                                     ? count(figures)
                       : count(figures) % 4 != 0 && count(figures) <= 9 && count(figures) != 7 ? 3
                                                                                               : 4;
    const double width = (pages.width() + kGap) / std::max(across, 1) - kGap;
    pages.skip(4);
    for (int first = 0; first < count(figures); first += across) {
        std::vector<std::tuple<Paragraph, Paragraph, Severity>> tiles;
        double height = 0;
        for (const Figure& figure : std::span(figures).subspan(first, std::min(across, count(figures) - first))) {
            const Paragraph label(plainText(figure.label), drawingFont(9), width - 28, 2);
            const Paragraph value(plainText(figure.value), drawingFont(figure.value.size() > 17 ? 11 : 13, true),
                                  width - 16, 3);
            height = std::max(height, label.height() + value.height() + 12);
            tiles.emplace_back(label, value, figure.severity);
        }
        pages.skip(kGap);
        pages.add(height, [=, theme = pages.theme](QPainter& painter) {
            for (const auto& [label, value, severity] : tiles) {
                const bool isPlain = severity == Severity::Normal;
                painter.fillRect(QRectF(0, 0, width, height), isPlain ? theme.window : theme.tint(severity));
                label.paint(painter, {8, 6}, theme.mutedText);
                value.paint(painter, {8, 7 + label.height()}, theme.text);
                if (!isPlain) {
                    Symbols(painter, theme, 0.6).mark({width - 11, 12}, severity, 0);
                }
                painter.translate(width + kGap, 0);
            }
        });
    }
}

void addList(Pages& pages, const QString& title, std::span<const std::string> items, bool isNumbered) {
    if (!items.empty()) {
        pages.addHeading(title, 45);
    }
    for (int index = 0; index < count(items); ++index) {
        const Paragraph lead(isNumbered ? QStringLiteral("%1.").arg(index + 1) : QStringLiteral("•"),
                             drawingFont(kBodyPixels, true), 30);
        const Paragraph text(plainText(items[index]), drawingFont(kBodyPixels), pages.width() - 22, 6);
        pages.add(text.height() + 3, [=, colour = pages.theme.text](QPainter& painter) {
            lead.paint(painter, {}, colour);
            text.paint(painter, {22, 0}, colour);
        });
    }
}

void addMap(Pages& pages, const Exhibit& map) {
    pages.skip(12);
    pages.require(kLeastMapHeight);
    const QRectF box(0, 0, pages.width(), std::min(pages.heightLeft(), 1.15 * map.height));
    pages.add(box.height(), [&map, box, border = pages.theme.border](QPainter& painter) {
        painter.setClipRect(box);
        map.paint(painter, box.size());
        painter.setClipping(false);
        painter.setPen(QPen(border, 0.8));
        painter.drawRect(box);
    });
}

void addRemarks(Pages& pages, const Document& document) {
    if (!document.note.trimmed().isEmpty()) {
        pages.addHeading(ReportText::tr("Note"), 30);
        for (const QString& line : document.note.split(u'\n')) {
            pages.add(Paragraph(plainText(line.toStdString()), drawingFont(kBodyPixels), pages.width()),
                      pages.theme.text);
        }
    }
    addList(pages, ReportText::tr("Warnings"), firstLines(document.warnings, kMostWarnings), false);
}

void addExhibits(Pages& pages, const std::vector<Exhibit>& exhibits) {
    for (const Exhibit& exhibit : exhibits) {
        const QSizeF size(pages.width(), exhibit.height * pages.width() / kExhibitWidth);
        pages.addHeading(exhibit.title, size.height());
        pages.add(size.height(), [&exhibit, size](QPainter& painter) { exhibit.paint(painter, size); });
    }
}

/// A table of names and values, run together to save a page.
void addPairs(Pages& pages, const Table& table) {
    QStringList pairs;
    for (const Row& row : table.rows) {
        pairs << cellText(table, row, 0) + QStringLiteral(":\u00a0") + cellText(table, row, 1);
    }
    const Paragraph text(pairs.join(QStringLiteral("\u00a0· ")), drawingFont(10), pages.width());
    pages.addHeading(plainText(table.title), text.height());
    pages.add(text, pages.theme.text);
}

void compose(Pages& pages, const Document& document, const Exhibits& exhibits) {
    addTitle(pages, document);
    addVerdict(pages, document.findings);
    addFigures(pages, document.findings.figures);
    for (const Remarks& remarks : document.scope) {
        addList(pages, remarks.title, firstLines(remarks.lines, kMostRemarks), false);
    }
    const Remarks omissions = omissionsOf(document.findings, mostRowsOf);
    addList(pages, omissions.title, omissions.lines, false);
    addList(pages, ReportText::tr("What to do"), document.findings.actions, true);
    if (exhibits.map) {
        addMap(pages, *exhibits.map);
    }
    addRemarks(pages, document);
    addExhibits(pages, exhibits.charts);
    for (const Table* table : tablesByUrgency(document.findings)) {
        if (!table->detail) {
            addTable(pages, *table, mostRowsOf(*table));
        }
    }
    addExhibits(pages, exhibits.convergence);
    for (const Table& table : document.provenance) {
        if (count(table.columns) == 2) {
            addPairs(pages, table);
        } else {
            addTable(pages, table, count(table.rows));
        }
    }
}

void check(bool succeeded) {
    if (!succeeded) {
        throw std::runtime_error("the PDF could not be made");
    }
}

void paintFooter(QPainter& painter, const Pages& pages, const Document& document, int page, double top) {
    constexpr double kRight = 190;
    const QString lead =
        document.unsolved.isEmpty() || document.isComparison() ? QString() : ReportText::tr("NOT SOLVED · ");
    const QString number = ReportText::tr(" · Page %1 of %2").arg(page + 1).arg(pages.size());
    painter.fillRect(QRectF(0, top, pages.width(), 0.6), pages.theme.border);
    Paragraph(lead + document.title + QStringLiteral(" · ") + document.subtitle, drawingFont(9), pages.width() - kRight,
              1)
        .paint(painter, {0, top + 4}, pages.theme.mutedText);
    Paragraph(document.maker + number, drawingFont(9), kRight, 1)
        .paint(painter, {pages.width() - kRight, top + 4}, pages.theme.mutedText, true);
}

}  // namespace

QByteArray pdfOf(const Document& document, const Exhibits& exhibits, Paper paper) {
    const QPageSize size(paper == Paper::Letter ? QPageSize::Letter : QPageSize::A4);
    const QSizeF body = QSizeF(size.sizePixels(kPixelsPerInch)) - QSizeF(2 * kMargin, 2 * kMargin + kFooter);
    Pages pages(body);
    compose(pages, document, exhibits);

    QBuffer buffer;
    buffer.open(QIODevice::WriteOnly);
    QPdfWriter writer(&buffer);
    writer.setResolution(kPixelsPerInch);
    writer.setPageLayout(QPageLayout(size, QPageLayout::Portrait, {}));
    writer.setTitle(document.title);
    writer.setCreator(document.maker);
    QPainter painter(&writer);
    painter.translate(kMargin, kMargin);
    for (int page = 0; page < pages.size(); ++page) {
        check(painter.isActive() && (page == 0 || writer.newPage()));
        pages.paint(painter, page);
        paintFooter(painter, pages, document, page, body.height() + kFooter);
    }
    check(painter.end());
    return buffer.data();
}

}  // namespace gridsplit::report
