#pragma once

#include <QWidget>

#include "ui/session/order.h"

class QFormLayout;
class QLineEdit;
class QToolButton;

namespace gridsplit::ui {

/// Chooses one of a study's files, by a dialog or by a drop.
class FileField : public QWidget {
    Q_OBJECT

public:
    /// Adds itself to the form. `ifEmpty` says what the study does without the file. Without `filters` the file
    /// cannot be chosen, only cleared, and the row shows only while there is one.
    FileField(QFormLayout* form, Role role, const QString& label, const QString& ifEmpty, const QString& filters);

    /// Adds a button that chooses a folder.
    void allowFolder();
    const Source& source() const { return source_; }
    void setSource(Source source);
    /// An empty address clears it.
    void setAddress(const std::string& address) { setSource({source_.role, address}); }
    void setFrom(const Request& request) { setSource(sourceIn(request, source_.role)); }

signals:
    void changed();

protected:
    void dragEnterEvent(QDragEnterEvent* event) override;
    void dropEvent(QDropEvent* event) override;

private:
    Source source_;
    QLineEdit* name_;
    QToolButton* clear_;
};

/// The path of the one local file that is being dragged; empty for anything else.
QString draggedFile(const QDropEvent& event);

}  // namespace gridsplit::ui
