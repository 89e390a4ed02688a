#include "ui/studies/solver_form.h"

#include "ui/studies/fields.h"
#include "ui/studies/settings.h"
#include "ui/widgets/controls.h"

namespace gridsplit::ui {
namespace {

std::vector<std::pair<QString, QString>> methodChoices() {
    std::vector<std::pair<QString, QString>> choices;
    for (const MethodInfo& method : availableMethods()) {
        choices.emplace_back(fromUtf8(method.title), fromUtf8(method.explanation));
    }
    return choices;
}

}  // namespace

SolverForm::SolverForm(QFormLayout* main)
    : fields_(form(this)), method_(choiceField(main, "method", Text::tr("Method"), methodChoices())) {
    const QString automatic = Text::tr("automatic");
    tolerance_ = new NumberField(fields_, "tolerance", Text::tr("Tolerance"), automatic,
                                 Text::tr("How close to the optimum counts as solved."));
    iterations_ = new NumberField(fields_, "iterations", Text::tr("Iterations"), automatic,
                                  Text::tr("The most that a run may take."));
    timeLimit_ =
        new NumberField(fields_, "timeLimit", Text::tr("Time limit"), Text::tr("none"), Text::tr("In seconds."));
    threads_ = new NumberField(fields_, "threads", Text::tr("Threads"), Text::tr("every core"),
                               Text::tr("The result does not depend on this."));
    rho_ = new NumberField(
        fields_, "rho", Text::tr("Rho"), automatic,
        Text::tr("ADMM's penalty parameter: fixed for a named method, the first value for the automatic one."));
    alpha_ = new NumberField(fields_, "alpha", Text::tr("Alpha"), {}, Text::tr("The step of the back substitution."));
    gamma_ = new NumberField(fields_, "gamma", Text::tr("Gamma"), {}, Text::tr("The damping of the multipliers."));
    tau_ = new NumberField(fields_, "tau", Text::tr("Tau"), automatic, Text::tr("The weight of the proximal term."));
    seed_ = new NumberField(fields_, "orderSeed", Text::tr("Seed"), {}, Text::tr("Of the random order."));
    connect(method_, &QComboBox::currentIndexChanged, this, [this] { showOwnOptions(); });
    showOwnOptions();
}

void SolverForm::fill(SolverOptions& options) {
    const SolverOptions usual;
    options.method = method();
    options.tolerance = tolerance_->number();
    options.maxIterations = iterations_->wholeNumber();
    options.timeLimitSeconds = timeLimit_->number();
    options.threads = threads_->wholeNumber().value_or(usual.threads);
    options.rho = rho_->number();
    options.alpha = alpha_->number().value_or(usual.alpha);
    options.gamma = gamma_->number().value_or(usual.gamma);
    options.tau = tau_->number();
    // A stored run's seed may have more digits than a field can hold exactly.
    if (seed_->isModified()) {
        options.seed = static_cast<std::uint64_t>(seed_->wholeNumber().value_or(1));
    }
    checkOptions(options);
}

void SolverForm::present(const SolverOptions& options) {
    const std::vector<MethodInfo> methods = availableMethods();
    for (int index = 0; index < count(methods); ++index) {
        if (methods[index].name == options.method) {
            method_->setCurrentIndex(index);
        }
    }
    tolerance_->setNumber(options.tolerance);
    iterations_->setNumber(options.maxIterations);
    timeLimit_->setNumber(options.timeLimitSeconds);
    threads_->setText(options.threads > 0 ? QString::number(options.threads) : QString());
    rho_->setNumber(options.rho);
    alpha_->setNumber(options.alpha);
    gamma_->setNumber(options.gamma);
    tau_->setNumber(options.tau);
    seed_->setText(QString::number(options.seed));
}

QStringList SolverForm::settings() const {
    return settingsIn(*this) << method_->currentText();
}

std::string SolverForm::method() const {
    return std::string(availableMethods()[method_->currentIndex()].name);
}

void SolverForm::showOwnOptions() {
    fields_->setRowVisible(alpha_, method() == "back-substitution");
    fields_->setRowVisible(gamma_, method() == "proximal-jacobian");
    fields_->setRowVisible(tau_, method() == "proximal-jacobian");
    fields_->setRowVisible(seed_, method() == "random-order");
}

}  // namespace gridsplit::ui
