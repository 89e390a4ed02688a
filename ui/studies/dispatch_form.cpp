#include "ui/studies/fields.h"
#include "ui/studies/study_form.h"

namespace gridsplit::ui {
namespace {

class DispatchForm : public StudyForm {
public:
    DispatchForm() : StudyForm(StudyKind::Dispatch, Text::tr("Dispatch")) {
        connect(model_, &QComboBox::currentIndexChanged, this,
                [this] { advancedFields_->setRowVisible(acCheck_, modelIn(*model_) == GridModel::Dc); });
        advancedFields_->setRowVisible(acCheck_, false);
    }

    void fill(Order& order) override {
        DispatchOptions& options = order.request.dispatch;
        options.security = static_cast<Security>(security_->currentIndex());
        options.generatorOutages = unitOutages_->isChecked();
        options.model = modelIn(*model_);
        options.islanding = islanding_->isChecked();
        options.skipDeadBuses = deadBuses_->isChecked();
        options.ramp = ramp_->number();
        options.penalty = penalty_->requiredNumber();
        order.request.acCheck = options.model == GridModel::Dc && acCheck_->isChecked();
        order.sources = {state_->source(), contingencies_->source(), costs_->source()};
    }

    void present(const Request& request) override {
        security_->setCurrentIndex(static_cast<int>(request.dispatch.security));
        unitOutages_->setChecked(request.dispatch.generatorOutages);
        setModel(*model_, request.dispatch.model);
        islanding_->setChecked(request.dispatch.islanding);
        deadBuses_->setChecked(request.dispatch.skipDeadBuses);
        state_->setFrom(request);
        ramp_->setNumber(request.dispatch.ramp);
        penalty_->setNumber(request.dispatch.penalty);
        acCheck_->setChecked(request.acCheck);
        contingencies_->setFrom(request);
        costs_->setFrom(request);
    }

    void startFrom(const Request& request) override {
        state_->setFrom(request);
        for (FileField* field : {contingencies_, costs_}) {
            if (request.find(field->source().role) != nullptr) {
                field->setFrom(request);
            }
        }
        unitOutages_->setChecked(unitOutages_->isChecked() || request.dispatch.generatorOutages);
        security_->setCurrentIndex(std::max(security_->currentIndex(), static_cast<int>(Security::Preventive)));
    }

    void skipDeadBuses() override { deadBuses_->setChecked(true); }

private:
    FileField* state_ = stateField(fields_);
    QComboBox* model_ = modelField(fields_);
    // In the order of Security.
    QComboBox* security_ =
        choiceField(fields_, "security", Text::tr("Security"),
                    {{Text::tr("None"), Text::tr("The cheapest dispatch of the intact grid.")},
                     {Text::tr("Preventive"), Text::tr("One dispatch that survives every contingency as it is.")},
                     {Text::tr("Corrective"), Text::tr("Units may be moved after a contingency, which is cheaper.")}});
    FileField* contingencies_ = contingenciesField(fields_);
    FileField* costs_ = costsField(fields_);
    QCheckBox* unitOutages_ = unitOutagesField(fields_);
    QCheckBox* islanding_ =
        checkField(advancedFields_, "islanding", Text::tr("Secure outages that split the grid"),
                   Text::tr("Pay to survive them too. Without this they are checked, but move no unit."));
    QCheckBox* deadBuses_ = deadBusesField(advancedFields_);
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
