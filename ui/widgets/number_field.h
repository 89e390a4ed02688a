#pragma once

#include <QLineEdit>
#include <optional>

class QFormLayout;

namespace gridsplit::ui {

/// A number that may be left empty, written with a decimal point under every locale.
/// Reading one that is no number puts the cursor in the field and throws an InputError that names it.
class NumberField : public QLineEdit {
public:
    /// Adds itself to the form. `ifEmpty` says what an empty field means.
    NumberField(QFormLayout* form, const char* name, const QString& label, const QString& ifEmpty, const QString& help);

    std::optional<double> number();
    std::optional<int> wholeNumber();
    /// Of a field that must not be empty.
    double requiredNumber();
    /// Numbers between commas, semicolons or blanks.
    std::vector<double> numbers();
    std::vector<int> wholeNumbers();
    void setNumber(std::optional<double> value);

    [[noreturn]] void fail(const QString& cause);

private:
    double parse(const QString& word);
    int whole(double value);
};

}  // namespace gridsplit::ui
