#include "core/formats/csv.h"

#include "core/base/wording.h"
#include "ui/map/text.h"
#include "ui/report/document.h"

namespace gridsplit::report {
namespace {

std::string textCell(const std::string& text) {
    return csvText(plainText(text).toStdString());
}

std::string csvCell(const Cell& cell) {
    if (const auto* text = std::get_if<std::string>(&cell)) {
        return textCell(*text);
    }
    if (const auto* whole = std::get_if<std::int64_t>(&cell)) {
        return std::to_string(*whole);
    }
    const auto* measure = std::get_if<double>(&cell);
    return measure != nullptr ? csvNumber(*measure) : std::string();
}

}  // namespace

QByteArray csvOf(const Document& document) {
    std::string csv = "\xEF\xBB\xBF";  // Without the mark, Excel reads UTF-8 as a legacy code page.
    const std::vector<Table>& tables = document.findings.tables;
    // A comparison has a column for the status of each run.
    if (tables.empty() || (!document.unsolved.isEmpty() && !document.isComparison())) {
        csv += textCell(document.findings.verdict) + '\n';
    }
    if (!tables.empty()) {
        const auto addLine = [&csv](const auto& cells, auto textOf) {
            for (int column = 0; column < count(cells); ++column) {
                csv += column > 0 ? "," : "";
                csv += textOf(cells[column]);
            }
            csv += '\n';
        };
        addLine(tables.front().columns, [](const Column& column) { return textCell(columnHeading(column)); });
        for (const Row& row : tables.front().rows) {
            addLine(row.cells, csvCell);
        }
    }
    return QByteArray::fromStdString(csv);
}

}  // namespace gridsplit::report
