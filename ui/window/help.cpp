#include "ui/window/help.h"

#include <QAction>
#include <QDialog>
#include <QDialogButtonBox>
#include <QMenuBar>
#include <QMessageBox>
#include <QTextBrowser>

#include "core/study/run.h"
#include "ui/models/text.h"
#include "ui/widgets/controls.h"

namespace gridsplit::ui {
namespace {

using Entries = std::vector<std::pair<QString, QString>>;

QString section(const QString& heading, const Entries& entries) {
    QString html = QStringLiteral("<h3>%1</h3><table width='100%' cellpadding='3'>").arg(heading.toHtmlEscaped());
    for (const auto& [term, meaning] : entries) {
        html += QStringLiteral("<tr><td width='210'><b>%1</b></td><td>%2</td></tr>")
                    .arg(term.toHtmlEscaped(), meaning.toHtmlEscaped());
    }
    return html + QStringLiteral("</table>");
}

Entries methods() {
    Entries entries;
    for (const MethodInfo& method : availableMethods()) {
        entries.emplace_back(fromUtf8(method.title), fromUtf8(method.explanation));
    }
    return entries;
}

Entries terms() {
    return {
        {Text::tr("Primal residual"), Text::tr("How far the blocks are from meeting the constraints that join them.")},
        {Text::tr("Dual residual"), Text::tr("How much the blocks still move from one iteration to the next.")},
        {Text::tr("Gap"),
         Text::tr("The most by which the cost can exceed the optimum, as a share of it. A dispatch or a "
                  "schedule is solved when the gap is within the tolerance.")}};
}

Entries shortcuts(const QWidget& window) {
    Entries entries;
    for (const QAction* menu : window.findChild<QMenuBar*>()->actions()) {
        for (const QAction* action : menu->menu()->actions()) {
            if (!action->shortcut().isEmpty()) {
                entries.emplace_back(action->shortcut().toString(QKeySequence::NativeText),
                                     action->text().remove(u'&').remove(u'…'));
            }
        }
    }
    return entries;
}

}  // namespace

void showHelp(QWidget* window) {
    auto* page = new QTextBrowser;
    page->setHtml(section(Text::tr("Methods"), methods()) + section(Text::tr("Convergence"), terms()) +
                  section(Text::tr("Keyboard"), shortcuts(*window)));
    auto* buttons = new QDialogButtonBox(QDialogButtonBox::Close);
    auto* dialog = new QDialog(window);
    dialog->setAttribute(Qt::WA_DeleteOnClose);
    dialog->setWindowTitle(Text::tr("Methods and shortcuts"));
    QObject::connect(buttons, &QDialogButtonBox::rejected, dialog, &QDialog::reject);
    QVBoxLayout* layout = column(dialog, 12, 8);
    layout->addWidget(page);
    layout->addWidget(buttons);
    dialog->resize(760, 600);
    dialog->show();
}

void showAbout(QWidget* window) {
    auto* box = new QMessageBox(QMessageBox::NoIcon, Text::tr("About Gridsplit"),
                                QStringLiteral("Gridsplit ") + fromUtf8(programVersion()), QMessageBox::Close, window);
    box->setAttribute(Qt::WA_DeleteOnClose);
    box->setIconPixmap(window->windowIcon().pixmap(64));
    box->setInformativeText(
        Text::tr("Power-grid studies by multi-block ADMM.\n\nFree software under the GNU General Public "
                 "License, version 3 or later, with no warranty. Built with Qt, QCustomPlot, Eigen and SQLite."));
    box->open();
}

}  // namespace gridsplit::ui
