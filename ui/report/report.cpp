#include "ui/report/report.h"

#include "core/formats/files.h"
#include "core/study/run.h"
#include "ui/report/document.h"

namespace gridsplit {

bool reportNeedsGui(const QString& path) {
    const std::string ending = fileExtension(path.toStdString());
    return ending == ".pdf" || ending == ".html";
}

void writeReport(std::span<const Run> runs, const QString& path, const ReportOptions& options) {
    const std::string name = path.toStdString();
    const std::string ending = fileExtension(name);
    if (!reportNeedsGui(path) && ending != ".xlsx" && ending != ".csv") {
        throw InputError(name, 0, "the name of a report must end in .pdf, .html, .xlsx or .csv");
    }
    if (runs.empty()) {
        throw InputError("a report needs at least one run");
    }
    const report::Document document = report::documentOf(runs);
    QByteArray bytes;
    if (reportNeedsGui(path)) {
        const report::Exhibits exhibits = report::exhibitsOf(document, runs, options);
        bytes =
            ending == ".pdf" ? report::pdfOf(document, exhibits, options.paper) : report::htmlOf(document, exhibits);
    } else {
        bytes = ending == ".xlsx" ? report::workbookOf(document) : report::csvOf(document);
    }
    writeFile(name, {bytes.constData(), static_cast<std::size_t>(bytes.size())});
}

}  // namespace gridsplit
