#include "ui/studies/settings.h"

#include "ui/studies/fields.h"

namespace gridsplit::ui {
namespace {

/// Without those of a dialog that a field has opened.
template <class Field>
QList<Field*> fieldsIn(const QWidget& part) {
    QList<Field*> fields = part.findChildren<Field*>();
    fields.removeIf([&part](const Field* field) { return field->window() != part.window(); });
    return fields;
}

}  // namespace

QStringList settingsIn(const QWidget& part) {
    QStringList settings;
    for (const auto* field : fieldsIn<QLineEdit>(part)) {
        // A file's field shows the name alone, and has the folder in its tooltip.
        settings << field->text().trimmed() + field->toolTip();
    }
    for (const auto* box : fieldsIn<QComboBox>(part)) {
        settings << box->currentText();
    }
    for (const auto* box : fieldsIn<QCheckBox>(part)) {
        settings << QString::number(box->checkState());
    }
    return settings;
}

void watchSettings(const QWidget& part, const std::function<void()>& changed) {
    for (const auto* field : part.findChildren<QLineEdit*>()) {
        QObject::connect(field, &QLineEdit::textChanged, &part, changed);
    }
    for (const auto* field : part.findChildren<FileField*>()) {
        QObject::connect(field, &FileField::changed, &part, changed);
    }
    for (const auto* box : part.findChildren<QComboBox*>()) {
        QObject::connect(box, &QComboBox::currentIndexChanged, &part, changed);
    }
    for (const auto* box : part.findChildren<QCheckBox*>()) {
        QObject::connect(box, &QCheckBox::toggled, &part, changed);
    }
}

}  // namespace gridsplit::ui
