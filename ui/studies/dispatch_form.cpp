#include "ui/studies/fields.h"
#include "ui/studies/study_form.h"

namespace gridsplit::ui {
namespace {

class DispatchForm : public StudyForm {
public:
    DispatchForm() : StudyForm(StudyKind::Dispatch, Text::tr("Dispatch")) {}

    void fill(Order& order) override {
        DispatchOptions& options = order.request.dispatch;
        options.security = static_cast<Security>(security_->currentIndex());
        options.generatorOutages = unitOutages_->isChecked();
        options.ramp = ramp_->number();
        options.penalty = penalty_->requiredNumber();
        order.request.acCheck = acCheck_->isChecked();
        order.sources = {contingencies_->source(), costs_->source()};
    }

    void present(const Request& request) override {
        security_->setCurrentIndex(static_cast<int>(request.dispatch.security));
        unitOutages_->setChecked(request.dispatch.generatorOutages);
        ramp_->setNumber(request.dispatch.ramp);
        penalty_->setNumber(request.dispatch.penalty);
        acCheck_->setChecked(request.acCheck);
        contingencies_->setFrom(request);
        costs_->setFrom(request);
    }

private:
    // In the order of Security.
    QComboBox* security_ =
        choiceField(fields_, "security", Text::tr("Security"),
                    {{Text::tr("None"), Text::tr("The cheapest dispatch of the intact grid.")},
                     {Text::tr("Preventive"), Text::tr("One dispatch that survives every contingency as it is.")},
                     {Text::tr("Corrective"), Text::tr("Units may be moved after a contingency, which is cheaper.")}});
    FileField* contingencies_ =
        new FileField(fields_, Role::Contingencies, Text::tr("Outages"), Text::tr("every branch (N-1)"),
                      Text::tr("Contingency lists (*.con *.csv *.xlsx *.m *.txt)"));
    FileField* costs_ = costsField(fields_);
    QCheckBox* unitOutages_ = checkField(fields_, "unitOutages", Text::tr("Add the loss of each unit"),
                                         Text::tr("Also secure the grid against the loss of any one unit."));
    NumberField* ramp_ =
        new NumberField(advancedFields_, "ramp", Text::tr("Ramp"), Text::tr("from the case, or 0.1"),
                        Text::tr("How far a unit may move after a contingency, as a share of its range."));
    NumberField* penalty_ = penaltyField(advancedFields_);
    QCheckBox* acCheck_ = checkField(advancedFields_, "alwaysCheckAc", Text::tr("Check every run in AC"),
                                     Text::tr("Follow each dispatch with an AC power flow after every contingency."));
};

}  // namespace

StudyForm* makeDispatchForm() {
    return new DispatchForm;
}

}  // namespace gridsplit::ui
