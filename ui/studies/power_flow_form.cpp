#include "ui/studies/fields.h"
#include "ui/studies/study_form.h"

namespace gridsplit::ui {
namespace {

class PowerFlowForm : public StudyForm {
public:
    PowerFlowForm() : StudyForm(StudyKind::PowerFlow, Text::tr("AC flow")) {}

    bool usesAdmm() const override { return false; }

    void fill(Order& order) override {
        order.request.powerFlow.qLimits = reactiveLimits_->isChecked();
        order.request.powerFlow.spreadSlack = spreadSlack_->isChecked();
        order.request.powerFlow.controls = controls_->isChecked();
        order.sources = {state_->source()};
    }

    void present(const Request& request) override {
        reactiveLimits_->setChecked(request.powerFlow.qLimits);
        spreadSlack_->setChecked(request.powerFlow.spreadSlack);
        controls_->setChecked(request.powerFlow.controls);
        state_->setFrom(request);
    }

private:
    FileField* state_ = stateField(fields_);
    QCheckBox* reactiveLimits_ =
        checkField(fields_, "reactiveLimits", Text::tr("Enforce reactive limits"),
                   Text::tr("A bus whose units reach a reactive limit stops holding its voltage."));
    QCheckBox* spreadSlack_ = spreadSlackField(fields_);
    QCheckBox* controls_ = checkField(
        fields_, "controls", Text::tr("Let taps and shunts act"),
        Text::tr("Tap changers, phase shifters, switched shunts and remote regulation act as the file sets them."));
};

}  // namespace

StudyForm* makePowerFlowForm() {
    return new PowerFlowForm;
}

}  // namespace gridsplit::ui
