#include "ui/studies/file_field.h"

#include <QDropEvent>
#include <QFileInfo>
#include <QFormLayout>
#include <QLineEdit>
#include <QMimeData>

#include "cases/bundled.h"
#include "ui/models/text.h"
#include "ui/widgets/controls.h"
#include "ui/widgets/dialogs.h"
#include "ui/widgets/look.h"

namespace gridsplit::ui {

FileField::FileField(QFormLayout* form, Role role, const QString& label, const QString& ifEmpty, const QString& filters)
    : source_{role},
      name_(new QLineEdit),
      clear_(iconButton("clear", Text::tr("%1: use no file").arg(label), icon("close"))) {
    setObjectName(fromUtf8(roleName(role)));
    setAcceptDrops(true);
    name_->setReadOnly(true);
    name_->setAcceptDrops(false);
    name_->setPlaceholderText(ifEmpty);
    name_->setAccessibleName(label);
    name_->setFocusPolicy(Qt::NoFocus);
    QToolButton* browse = iconButton("browse", Text::tr("%1: choose a file").arg(label), icon("open"));
    connect(browse, &QToolButton::clicked, this, [this, browse, filters] {
        askForFile(this, browse->toolTip(), filters, [this](const QString& path) { setAddress(path.toStdString()); });
    });
    connect(clear_, &QToolButton::clicked, this, [this] { setAddress({}); });

    QHBoxLayout* layout = row(this);
    layout->addWidget(name_, 1);
    for (QToolButton* button : {clear_, browse}) {
        button->setProperty("kind", "tight");
        layout->addWidget(button);
    }
    clear_->hide();
    form->addRow(label, this);
    if (filters.isEmpty()) {
        setAcceptDrops(false);
        browse->hide();
        connect(this, &FileField::changed, form, [this, form] { form->setRowVisible(this, !source_.empty()); });
    }
}

void FileField::allowFolder() {
    QToolButton* browse =
        iconButton("browseFolder", Text::tr("%1: choose a folder").arg(name_->accessibleName()), icon("folder"));
    browse->setProperty("kind", "tight");
    layout()->addWidget(browse);
    connect(browse, &QToolButton::clicked, this, [this, browse] {
        askForFolder(this, browse->toolTip(), [this](const QString& path) { setAddress(path.toStdString()); });
    });
}

void FileField::setSource(Source source) {
    source_ = std::move(source);
    const QString whole = fromUtf8(source_.held ? source_.held->front().file.name : source_.address);
    const QString prefix = fromUtf8(kExamplePrefix);
    name_->setText(QFileInfo(whole.startsWith(prefix) ? whole.mid(prefix.size()) : whole).fileName());
    name_->setCursorPosition(0);
    name_->setToolTip(plainToolTip(source_.held ? Text::tr("%1, as held with the run").arg(whole) : whole));
    clear_->setVisible(!source_.empty());
    emit changed();
}

void FileField::dragEnterEvent(QDragEnterEvent* event) {
    event->setAccepted(!draggedFile(*event).isEmpty());
}

void FileField::dropEvent(QDropEvent* event) {
    setAddress(draggedFile(*event).toStdString());
    event->accept();
}

QString draggedFile(const QDropEvent& event) {
    const QList<QUrl> urls = event.mimeData()->urls();
    return urls.size() == 1 ? urls.front().toLocalFile() : QString();
}

}  // namespace gridsplit::ui
