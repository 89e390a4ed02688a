#pragma once

#include <QDialog>
#include <functional>

class QFormLayout;

namespace gridsplit::ui {

class Banner;

// Each dialog returns at once and calls back, so that no event loop is nested while a study runs.

using PathChosen = std::function<void(const QString& path)>;

/// `filters` are as in QFileDialog, with ";;" between them.
void askForFile(QWidget* parent, const QString& title, const QString& filters, const PathChosen& chosen);
void askForFolder(QWidget* parent, const QString& title, const PathChosen& chosen);
/// A name typed without an ending gets that of the chosen filter.
void askWhereToSave(QWidget* parent, const QString& title, const QString& filters, const QString& suggestedName,
                    const PathChosen& chosen);
/// Cancel is the default; `verb` names the button that goes ahead.
void confirm(QWidget* parent, const QString& question, const QString& verb, const std::function<void()>& confirmed);

/// A few fields with an explanation. It deletes itself when closed.
class FormDialog : public QDialog {
public:
    FormDialog(QWidget* parent, const QString& title, const QString& explanation, const QString& verb);

    QFormLayout* fields() const { return fields_; }
    /// Opens the dialog. Its button calls `submit`, which returns whether to close; an InputError is shown in place.
    void ask(std::function<bool()> submit);
    void showError(const QString& cause);

private:
    QFormLayout* fields_;
    Banner* error_;
    std::function<bool()> submit_;
};

}  // namespace gridsplit::ui
