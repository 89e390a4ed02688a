#include "ui/widgets/banner.h"

#include <QStyle>

#include "ui/models/text.h"
#include "ui/widgets/look.h"

namespace gridsplit::ui {

Banner::Banner(const char* name) : icon_(new IconLabel(22)), text_(paragraph()) {
    setObjectName(name);
    setProperty("tone", "info");
    text_->setTextInteractionFlags(Qt::TextSelectableByMouse);
    QHBoxLayout* layout = row(this, 0, 10);
    layout->setContentsMargins(12, 7, 8, 7);
    layout->addWidget(icon_);
    layout->addWidget(text_, 1);
}

void Banner::say(const QString& text, Severity severity) {
    present(text, severityName(severity), severityIcon(severity));
}

void Banner::inform(const QString& text) {
    present(text, "info", icon("info", &Theme::accent));
}

void Banner::makeDismissible() {
    QToolButton* dismiss = iconButton("dismiss", Text::tr("Dismiss"), icon("close"));
    connect(dismiss, &QToolButton::clicked, this, &QWidget::hide);
    layout()->addWidget(dismiss);
    hide();
}

void Banner::present(const QString& text, const char* tone, const QIcon& icon) {
    text_->setText(text);
    icon_->setIcon(icon);
    setAccessibleName(text);
    setProperty("tone", tone);
    style()->unpolish(this);
    style()->polish(this);
    update();
    if (parentWidget() != nullptr) {
        show();
    }
}

}  // namespace gridsplit::ui
