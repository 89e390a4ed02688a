#include "ui/widgets/dialogs.h"

#include <QDialogButtonBox>
#include <QFileDialog>
#include <QFormLayout>
#include <QMessageBox>

#include "core/base/input.h"
#include "ui/models/text.h"
#include "ui/widgets/banner.h"

namespace gridsplit::ui {
namespace {

QFileDialog* fileDialog(QWidget* parent, const QString& title, const QString& filters, const PathChosen& chosen) {
    auto* dialog = new QFileDialog(parent, title, {}, filters);
    dialog->setAttribute(Qt::WA_DeleteOnClose);
    QObject::connect(dialog, &QFileDialog::accepted, parent,
                     [dialog, chosen] { chosen(dialog->selectedFiles().value(0)); });
    return dialog;
}

/// "pdf" for "PDF report (*.pdf)".
QString endingOf(const QString& filter) {
    return filter.section(QStringLiteral("*."), 1, 1).section(u')', 0, 0).trimmed();
}

}  // namespace

void askForFile(QWidget* parent, const QString& title, const QString& filters, const PathChosen& chosen) {
    QFileDialog* dialog = fileDialog(parent, title, filters + Text::tr(";;All files (*)"), chosen);
    dialog->setFileMode(QFileDialog::ExistingFile);
    dialog->open();
}

void askForFolder(QWidget* parent, const QString& title, const PathChosen& chosen) {
    QFileDialog* dialog = fileDialog(parent, title, {}, chosen);
    dialog->setFileMode(QFileDialog::Directory);
    dialog->open();
}

void askWhereToSave(QWidget* parent, const QString& title, const QString& filters, const QString& suggestedName,
                    const PathChosen& chosen) {
    QFileDialog* dialog = fileDialog(parent, title, filters, chosen);
    dialog->setAcceptMode(QFileDialog::AcceptSave);
    dialog->setDefaultSuffix(endingOf(filters));
    // A dot in a case's name would pass for an ending.
    dialog->selectFile(QString(suggestedName).replace(u'.', u'-') + u'.' + endingOf(filters));
    QObject::connect(dialog, &QFileDialog::filterSelected, dialog,
                     [dialog](const QString& filter) { dialog->setDefaultSuffix(endingOf(filter)); });
    dialog->open();
}

void confirm(QWidget* parent, const QString& question, const QString& verb, const std::function<void()>& confirmed) {
    auto* box = new QMessageBox(QMessageBox::NoIcon, QStringLiteral("Gridsplit"), {}, QMessageBox::Cancel, parent);
    box->setAttribute(Qt::WA_DeleteOnClose);
    box->setTextFormat(Qt::PlainText);
    box->setText(question);
    QPushButton* ahead = box->addButton(verb, QMessageBox::AcceptRole);
    ahead->setObjectName("confirm");
    box->setDefaultButton(QMessageBox::Cancel);
    QObject::connect(ahead, &QPushButton::clicked, parent, confirmed, Qt::QueuedConnection);
    box->open();
}

FormDialog::FormDialog(QWidget* parent, const QString& title, const QString& explanation, const QString& verb)
    : QDialog(parent), fields_(form(nullptr)), error_(new Banner("dialogError")) {
    setAttribute(Qt::WA_DeleteOnClose);
    setWindowTitle(title);
    auto* buttons = new QDialogButtonBox(QDialogButtonBox::Cancel);
    QPushButton* submit = buttons->addButton(verb, QDialogButtonBox::AcceptRole);
    submit->setObjectName("submit");
    submit->setDefault(true);
    connect(buttons, &QDialogButtonBox::rejected, this, &QDialog::reject);
    connect(buttons, &QDialogButtonBox::accepted, this, [this] {
        try {
            if (submit_()) {
                accept();
            }
        } catch (const InputError& error) {
            showError(QString::fromUtf8(error.what()));
        }
    });

    QVBoxLayout* layout = column(this, 16, 12);
    layout->setSizeConstraint(QLayout::SetFixedSize);
    layout->addStrut(420);
    layout->addWidget(paragraph(explanation));
    layout->addLayout(fields_);
    layout->addWidget(error_);
    layout->addWidget(buttons);
    error_->hide();
}

void FormDialog::ask(std::function<bool()> submit) {
    submit_ = std::move(submit);
    open();
    if (QLayoutItem* first = fields_->itemAt(0, QFormLayout::FieldRole)) {
        first->widget()->setFocus(Qt::TabFocusReason);
    }
}

void FormDialog::showError(const QString& cause) {
    error_->say(cause, Severity::Alarm);
}

}  // namespace gridsplit::ui
