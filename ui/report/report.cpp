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
    ReportDraft draft(runs, path, options);
    draft.drawCharts();
    draft.write();
}

struct ReportDraft::Parts {
    report::Document document;
    report::Exhibits exhibits;
};

ReportDraft::ReportDraft(std::span<const Run> runs, QString path, const ReportOptions& options)
    : path_(std::move(path)), paper_(options.paper) {
    const std::string ending = fileExtension(path_.toStdString());
    if (!reportNeedsGui(path_) && ending != ".xlsx" && ending != ".csv") {
        throw InputError(path_.toStdString(), 0, "the name of a report must end in .pdf, .html, .xlsx or .csv");
    }
    if (runs.empty()) {
        throw InputError("a report needs at least one run");
    }
    parts_ = std::make_unique<Parts>(Parts{report::documentOf(runs)});
    if (ending == ".xlsx" && runs.size() == 1) {
        report::addBulkData(parts_->document, runs.front());
    }
    if (reportNeedsGui(path_) && runs.size() == 1 && runs.front().network) {
        parts_->exhibits.map = report::mapExhibit(runs.front(), parts_->document.findings.marks, options);
    }
}

ReportDraft::~ReportDraft() = default;

void ReportDraft::drawCharts() {
    if (reportNeedsGui(path_)) {
        report::addCharts(parts_->exhibits, parts_->document);
    }
}

void ReportDraft::write() const {
    const auto& [document, exhibits] = *parts_;
    const std::string name = path_.toStdString();
    const std::string ending = fileExtension(name);
    const QByteArray bytes = ending == ".pdf"    ? report::pdfOf(document, exhibits, paper_)
                             : ending == ".html" ? report::htmlOf(document, exhibits)
                             : ending == ".xlsx" ? report::workbookOf(document)
                                                 : report::csvOf(document);
    writeFile(name, {bytes.constData(), static_cast<std::size_t>(bytes.size())});
}

}  // namespace gridsplit
