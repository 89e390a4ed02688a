#include <algorithm>

#include "core/base/wording.h"
#include "ui/map/picture.h"
#include "ui/map/text.h"
#include "ui/report/document.h"
#include "ui/theme/theme.h"

namespace gridsplit::report {
namespace {

constexpr int kWidth = 900;
constexpr int kMostRows = 200;
constexpr int kMostRemarks = 20;
constexpr int kLongestUnbrokenCell = 18;  ///< In letters: a date with its time, an id, or a short name.

constexpr auto kStyle = R"(
body { font: 14px/1.45 system-ui, sans-serif; color: var(--text); background: #fff; max-width: 1040px;
  margin: 32px auto; padding: 0 16px; overflow-wrap: break-word }
h1 { font-size: 26px; margin: 0 } h2, summary { font-size: 17px; font-weight: bold; margin: 28px 0 8px }
summary { cursor: pointer } .muted, dt { color: var(--muted) } .muted { margin: 4px 0 } .note { white-space: pre-wrap }
.unsolved { background: var(--alarm); color: #fff; font-weight: bold; padding: 10px 16px }
.verdict { font-size: 18px; font-weight: bold; padding: 14px 18px; background: var(--good-tint);
  border-left: 5px solid var(--good) }
dl { display: grid; grid-template-columns: repeat(auto-fit, minmax(200px, 1fr)); gap: 8px }
dl div { background: var(--panel); padding: 8px 12px } dt { font-size: 12px }
dd { margin: 0; font-size: 17px; font-weight: bold }
.alarm.alarm { background: var(--alarm-tint); border-color: var(--alarm) }
.notice.notice { background: var(--notice-tint); border-color: var(--notice) }
.alarm > :first-child::before { content: "▲\A0"; color: var(--alarm) }
.notice > :first-child::before { content: "□\A0"; color: var(--notice) }
figure { margin: 0; break-inside: avoid } svg { display: block; width: 100%; height: auto }
.map { border: 1px solid var(--border); margin-top: 20px } .rows { overflow-x: auto }
table { border-collapse: collapse; width: 100%; font-size: 12.5px; font-variant-numeric: tabular-nums }
th { background: var(--panel); vertical-align: bottom } .n { text-align: right } td.n, td.s { white-space: nowrap }
th, td { text-align: left; padding: 3px 8px; border-bottom: 1px solid var(--border) }
footer { margin-top: 32px; color: var(--muted) }
@media print { * { print-color-adjust: exact } body { margin: 0 } h2 { break-after: avoid } }
)";

QString colours() {
    const Theme theme = Theme::light();
    const std::pair<const char*, QColor> named[] = {{"text", theme.text},
                                                    {"muted", theme.mutedText},
                                                    {"panel", theme.window},
                                                    {"border", theme.border},
                                                    {"good", theme.good},
                                                    {"notice", theme.notice},
                                                    {"alarm", theme.alarm},
                                                    {"good-tint", theme.tint(Severity::Normal)},
                                                    {"notice-tint", theme.tint(Severity::Notice)},
                                                    {"alarm-tint", theme.tint(Severity::Alarm)}};
    QString css;
    for (const auto& [name, colour] : named) {
        css += QStringLiteral("--%1: %2; ").arg(QLatin1String(name), colour.name());
    }
    return QStringLiteral(":root { %1}").arg(css);
}

const char* classOf(Severity severity) {
    return severity == Severity::Alarm ? "alarm" : severity == Severity::Notice ? "notice" : "";
}

/// "n" for numbers and "s" for short texts, which a browser would otherwise break to make room for the long ones.
const char* classOfColumn(const Table& table, int column, int shown) {
    if (isNumeric(table, column)) {
        return "n";
    }
    const auto isShort = [&](const Row& row) { return cellText(table, row, column).size() <= kLongestUnbrokenCell; };
    return std::ranges::all_of(std::span(table.rows).first(shown), isShort) ? "s" : "";
}

/// Markup comes only from literals, and all text goes in through element(), which escapes it.
class Page {
public:
    void markup(const char* literal) { bytes += literal; }

    void open(const char* tag, const QByteArray& classes = {}) {
        bytes += '<' + QByteArray(tag) + (classes.isEmpty() ? QByteArray() : " class=\"" + classes + '"') + '>';
    }

    void element(const char* tag, const QString& text, const QByteArray& classes = {}) {
        open(tag, classes);
        bytes += text.toHtmlEscaped().toUtf8() + "</" + tag + '>';
    }

    void list(const char* tag, const QString& title, const std::vector<std::string>& items) {
        if (!items.empty()) {
            element("h2", title);
            open(tag);
            for (const std::string& item : items) {
                element("li", plainText(item));
            }
            bytes += "</" + QByteArray(tag) + ">\n";
        }
    }

    void figure(const Exhibit& exhibit, const char* classes = "") {
        const QSize size(kWidth, qRound(exhibit.height * kWidth / kExhibitWidth));
        const QByteArray svg = svgOf(size, exhibit.title, [&](QPainter& painter) { exhibit.paint(painter, size); });
        open("figure", classes);
        bytes += svg.mid(svg.indexOf("<svg")) + "</figure>\n";
    }

    void figures(const std::vector<Exhibit>& exhibits) {
        for (const Exhibit& exhibit : exhibits) {
            element("h2", exhibit.title);
            figure(exhibit);
        }
    }

    /// Bulk data is folded away.
    void table(const Table& table, int mostRows) {
        markup(table.detail ? "<details>" : "<section>");
        element(table.detail ? "summary" : "h2", plainText(table.title));
        if (table.rows.empty()) {
            element("p", ReportText::tr("None."), "muted");
        } else {
            rows(table, std::min(count(table.rows), mostRows));
        }
        markup(table.detail ? "</details>\n" : "</section>\n");
    }

    QByteArray bytes;

private:
    void rows(const Table& table, int shown) {
        std::vector<std::pair<int, QByteArray>> columns;
        markup("<div class=\"rows\"><table><thead><tr>");
        for (int column = 0; column < count(table.columns); ++column) {
            if (!isBlank(table, column)) {
                columns.emplace_back(column, classOfColumn(table, column, shown));
                element("th", plainText(columnHeading(table.columns[column])), columns.back().second);
            }
        }
        markup("</tr></thead><tbody>\n");
        for (const Row& row : std::span(table.rows).first(shown)) {
            open("tr", classOf(row.severity));
            for (const auto& [column, classes] : columns) {
                element("td", cellText(table, row, column), classes);
            }
            markup("</tr>\n");
        }
        markup("</tbody></table></div>");
        if (shown < count(table.rows)) {
            element("p", omissionNote(shown, count(table.rows)), "muted");
        }
    }
};

}  // namespace

QByteArray htmlOf(const Document& document, const Exhibits& exhibits) {
    const Findings& findings = document.findings;
    Page page;
    page.markup(
        "<!DOCTYPE html>\n<html lang=\"en\"><head><meta charset=\"utf-8\">\n"
        "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n"
        "<meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; style-src 'unsafe-inline'\">\n");
    page.element("title", document.title);
    page.bytes += "<style>" + colours().toUtf8() + kStyle + "</style></head>\n<body>";
    if (!document.unsolved.isEmpty()) {
        page.element("p", document.unsolved, "unsolved");
    }
    page.element("h1", document.title);
    page.element("p", document.subtitle, "muted");
    page.open("p", QByteArray("verdict ") + classOf(findings.severity));
    page.element("span", plainText(findings.verdict));
    page.markup("</p>\n<dl>");
    for (const Figure& figure : findings.figures) {
        page.open("div", classOf(figure.severity));
        page.element("dt", plainText(figure.label));
        page.element("dd", plainText(figure.value));
        page.markup("</div>");
    }
    page.markup("</dl>\n");
    for (const Remarks& remarks : document.scope) {
        page.list("ul", remarks.title, firstLines(remarks.lines, kMostRemarks));
    }
    const Remarks omissions = omissionsOf(findings, [](const Table&) { return kMostRows; });
    page.list("ul", omissions.title, omissions.lines);
    page.list("ol", ReportText::tr("What to do"), findings.actions);
    if (exhibits.map) {
        page.figure(*exhibits.map, "map");
    }
    if (!document.note.trimmed().isEmpty()) {
        page.element("h2", ReportText::tr("Note"));
        page.element("p", document.note, "note");
    }
    page.list("ul", ReportText::tr("Warnings"), document.warnings);
    page.figures(exhibits.charts);
    for (const Table* table : tablesByUrgency(findings)) {
        page.table(*table, kMostRows);
    }
    page.figures(exhibits.convergence);
    for (const Table& table : document.provenance) {
        page.table(table, count(table.rows));
    }
    page.element("footer", document.maker);
    page.markup("</body></html>\n");
    return page.bytes;
}

}  // namespace gridsplit::report
