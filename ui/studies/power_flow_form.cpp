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
    }

    void present(const Request& request) override {
        reactiveLimits_->setChecked(request.powerFlow.qLimits);
        spreadSlack_->setChecked(request.powerFlow.spreadSlack);
    }

private:
    QCheckBox* reactiveLimits_ =
        checkField(fields_, "reactiveLimits", Text::tr("Enforce reactive limits"),
                   Text::tr("A bus whose units reach a reactive limit stops holding its voltage."));
    QCheckBox* spreadSlack_ =
        checkField(fields_, "spreadSlack", Text::tr("Spread losses over the units"),
                   Text::tr("Every unit shares the losses and any imbalance, in proportion to its size."));
};

}  // namespace

StudyForm* makePowerFlowForm() {
    return new PowerFlowForm;
}

}  // namespace gridsplit::ui
