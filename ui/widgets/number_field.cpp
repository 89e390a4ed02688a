#include "ui/widgets/number_field.h"

#include <QFormLayout>
#include <QLocale>

#include "core/formats/text.h"
#include "ui/models/text.h"

namespace gridsplit::ui {

NumberField::NumberField(QFormLayout* form, const char* name, const QString& label, const QString& ifEmpty,
                         const QString& help) {
    setObjectName(name);
    setAccessibleName(label);
    setPlaceholderText(ifEmpty);
    setToolTip(plainToolTip(help));
    form->addRow(label, this);
}

std::optional<double> NumberField::number() {
    const QString word = text().trimmed();
    return word.isEmpty() ? std::nullopt : std::optional(parse(word));
}

std::optional<int> NumberField::wholeNumber() {
    const std::optional<double> value = number();
    return value ? std::optional(whole(*value)) : std::nullopt;
}

double NumberField::requiredNumber() {
    const std::optional<double> value = number();
    if (!value) {
        fail(Text::tr("give a number."));
    }
    return *value;
}

std::vector<double> NumberField::numbers() {
    std::vector<double> values;
    for (const QString& word : text().replace(u',', u' ').replace(u';', u' ').split(u' ', Qt::SkipEmptyParts)) {
        values.push_back(parse(word));
    }
    return values;
}

std::vector<int> NumberField::wholeNumbers() {
    std::vector<int> values;
    for (const double value : numbers()) {
        values.push_back(whole(value));
    }
    return values;
}

void NumberField::setNumber(std::optional<double> value) {
    const bool isWhole = value && gridsplit::wholeNumber(*value);
    setText(value ? QString::number(*value, isWhole ? 'f' : 'g', QLocale::FloatingPointShortest) : QString());
}

void NumberField::fail(const QString& cause) {
    setFocus();
    selectAll();
    throw InputError(QStringLiteral("%1: %2").arg(accessibleName(), cause).toStdString());
}

double NumberField::parse(const QString& word) {
    const std::optional<double> value = parseNumber(word.toStdString());
    if (!value) {
        fail(Text::tr("“%1” is not a number. Write it like 1250 or 0.5.").arg(word));
    }
    return *value;
}

int NumberField::whole(double value) {
    const std::optional<int> result = gridsplit::wholeNumber(value);
    if (!result) {
        fail(Text::tr("%1 is not a whole number of up to nine digits.").arg(value));
    }
    return *result;
}

}  // namespace gridsplit::ui
