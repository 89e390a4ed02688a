#include "ui/widgets/summary_view.h"

#include <QScrollArea>

#include "core/base/numbers.h"
#include "ui/models/text.h"
#include "ui/widgets/controls.h"
#include "ui/widgets/look.h"

namespace gridsplit::ui {

SummaryView::SummaryView() {
    setObjectName("summary");
    setMinimumWidth(230);
    auto* content = new QWidget;
    lines_ = column(content, 12, 5);
    column(this)->addWidget(scrolling(content));
}

void SummaryView::present(const Findings& findings, const std::vector<std::string>& warnings) {
    clearLayout(lines_);
    if (!findings.figures.empty()) {
        addHeading(Text::tr("Key figures"));
    }
    for (const Figure& figure : findings.figures) {
        addFigure(figure);
    }
    addNotices(Text::tr("Not checked"), findings.notChecked);
    if (!findings.actions.empty()) {
        addHeading(Text::tr("What to do"));
    }
    for (int action = 0; action < count(findings.actions); ++action) {
        addItem(plainLabel(QStringLiteral("%1.").arg(action + 1), "muted"), fromUtf8(findings.actions[action]));
    }
    addNotices(Text::tr("Warnings"), warnings);
    lines_->addStretch();
}

void SummaryView::addNotices(const QString& heading, const std::vector<std::string>& notices) {
    constexpr int kShown = 5;
    if (!notices.empty()) {
        addHeading(count(notices) > kShown ? Text::tr("%1 (%2 of %3)").arg(heading).arg(kShown).arg(count(notices))
                                           : heading);
    }
    for (int notice = 0; notice < std::min(count(notices), kShown); ++notice) {
        addItem(new IconLabel(14, severityIcon(Severity::Notice)), fromUtf8(notices[notice]));
    }
}

void SummaryView::addHeading(const QString& text) {
    if (lines_->count() > 0) {
        lines_->addSpacing(8);
    }
    lines_->addWidget(plainLabel(text, "heading"));
}

void SummaryView::addFigure(const Figure& figure) {
    // A long value gets a line of its own, under its label.
    constexpr size_t kLongestBeside = 22;
    constexpr size_t kLongestLine = 32;
    const bool beside =
        figure.value.size() <= kLongestBeside || figure.label.size() + figure.value.size() <= kLongestLine;
    constexpr size_t kLongestUnwrapped = 28;
    const bool wraps = figure.value.size() > kLongestUnwrapped;
    const auto make = wraps ? paragraph : plainLabel;
    QLabel* value = make(fromUtf8(figure.value), severityName(figure.severity));
    value->setAlignment(Qt::AlignRight | Qt::AlignVCenter);
    value->setTextInteractionFlags(Qt::TextSelectableByMouse);
    QHBoxLayout* line = row(nullptr, 0, 5);
    line->addWidget(paragraph(fromUtf8(figure.label)), 1);
    if (!beside) {
        lines_->addLayout(line);
        line = row(nullptr, 0, 5);
        line->addStretch();
    }
    if (figure.severity != Severity::Normal) {
        line->addWidget(new IconLabel(13, severityIcon(figure.severity)));
    }
    line->addWidget(value, wraps ? 1 : 0);
    lines_->addLayout(line);
}

void SummaryView::addItem(QWidget* lead, const QString& text) {
    QLabel* label = paragraph(text);
    label->setTextInteractionFlags(Qt::TextSelectableByMouse);
    QHBoxLayout* line = row(nullptr, 0, 6);
    line->addWidget(lead, 0, Qt::AlignTop);
    line->addWidget(label, 1);
    lines_->addLayout(line);
}

}  // namespace gridsplit::ui
