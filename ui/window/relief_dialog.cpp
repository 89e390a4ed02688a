#include "ui/window/relief_dialog.h"

#include <QDialogButtonBox>
#include <utility>

#include "core/study/branch_questions.h"
#include "ui/models/text.h"
#include "ui/widgets/banner.h"
#include "ui/window/findings_browser.h"

namespace gridsplit::ui {
namespace {

Findings answerFor(Request request, int branch, const std::optional<Contingency>& after, const RunControl& control) {
    const QuestionedGrid grid(std::move(request));
    ReliefResult result = grid.reliefOf(branch, after, control);
    if (!after && !result.isOverloaded() && !result.outages.empty() &&
        result.outages.front().flow > grid.network->branches[branch].emergencyRating()) {
        result = grid.reliefOf(branch, result.outages.front().contingency, control);
    }
    return findingsOf(result, *grid.network);
}

}  // namespace

ReliefDialog::ReliefDialog(QWidget* parent, std::function<Request()> makeRequest, int branch,
                           std::optional<Contingency> after, const QString& basis)
    : QDialog(parent) {
    setObjectName("relief");
    setWindowTitle(Text::tr("What loads this branch, and what relieves it"));
    setAttribute(Qt::WA_DeleteOnClose);
    resize(1040, 480);
    auto* verdict = new Banner("reliefVerdict");
    auto* browser = new FindingsBrowser("reliefResults");
    QLabel* remarks = paragraph(basis, "muted");
    auto* buttons = new QDialogButtonBox(QDialogButtonBox::Close);
    connect(buttons, &QDialogButtonBox::rejected, this, &QDialog::close);
    QHBoxLayout* foot = row(nullptr, 10, 12);
    foot->addWidget(remarks, 1);
    foot->addWidget(buttons);
    QVBoxLayout* layout = column(this);
    layout->addWidget(verdict);
    layout->addWidget(browser, 1);
    layout->addLayout(foot);

    verdict->inform(Text::tr("Working out the shift factors…"));
    connect(&runner_, &JobRunner::failed, this,
            [verdict](const QString& cause) { verdict->say(cause, Severity::Alarm); });
    runner_.start([verdict, browser, remarks, basis, branch, after = std::move(after),
                   makeRequest = std::move(makeRequest)](Job& job) {
        const auto findings =
            std::make_shared<const Findings>(answerFor(makeRequest(), branch, after, {job.stopToken()}));
        return [verdict, browser, remarks, basis, findings] {
            verdict->say(fromUtf8(findings->verdict), findings->severity);
            browser->present({{Text::tr("Relief"), findings}});
            browser->openFirstPage();
            QStringList lines{basis};
            for (const std::string& action : findings->actions) {
                lines << fromUtf8(action);
            }
            for (const std::string& gap : findings->notChecked) {
                lines << Text::tr("Not checked: %1").arg(fromUtf8(gap));
            }
            remarks->setText(lines.join(u' '));
        };
    });
}

}  // namespace gridsplit::ui
