#pragma once

#include <QWidget>

#include "core/admm/options.h"

class QComboBox;
class QFormLayout;

namespace gridsplit::ui {

class NumberField;

/// The method and its options, which every ADMM study shares.
class SolverForm : public QWidget {
public:
    /// Puts the method in `main`, and holds the other fields itself.
    explicit SolverForm(QFormLayout* main);

    /// Throws InputError for a value that is no number or breaks a rule.
    void fill(SolverOptions& options);
    void present(const SolverOptions& options);
    QStringList settings() const;

private:
    std::string method() const;
    void showOwnOptions();

    QFormLayout* fields_;
    QComboBox* method_;
    NumberField* tolerance_;
    NumberField* iterations_;
    NumberField* timeLimit_;
    NumberField* threads_;
    NumberField* rho_;
    NumberField* alpha_;
    NumberField* gamma_;
    NumberField* tau_;
    NumberField* seed_;
};

}  // namespace gridsplit::ui
