#pragma once

#include <QFrame>

#include "core/base/findings.h"
#include "ui/widgets/controls.h"

namespace gridsplit::ui {

/// One sentence across the window: a verdict, a hint or an error.
class Banner : public QFrame {
public:
    explicit Banner(const char* name);

    void say(const QString& text, Severity severity);
    /// For what is neither good nor bad.
    void inform(const QString& text);
    QString text() const { return text_->text(); }
    /// Hides it until there is something to say, and gives it a button that hides it again.
    void makeDismissible();

private:
    void present(const QString& text, const char* tone, const QIcon& icon);

    IconLabel* icon_;
    QLabel* text_;
};

}  // namespace gridsplit::ui
