#include "ui/studies/fields.h"
#include "ui/studies/study_form.h"

namespace gridsplit::ui {
namespace {

class SecurityForm : public StudyForm {
public:
    SecurityForm() : StudyForm(StudyKind::Security, Text::tr("Security")) {
        connect(model_, &QComboBox::currentIndexChanged, this,
                [this] { reactiveLimits_->setEnabled(modelIn(*model_) == GridModel::Ac); });
    }

    bool usesAdmm() const override { return false; }

    void fill(Order& order) override {
        SecurityOptions& options = order.request.security;
        options.model = modelIn(*model_);
        options.generatorOutages = unitOutages_->isChecked();
        options.ignoreQLimits = !reactiveLimits_->isChecked();
        options.spreadSlack = spreadSlack_->isChecked();
        options.timeLimit = timeLimit_->number();
        order.sources = {state_->source(), contingencies_->source()};
    }

    void present(const Request& request) override {
        const SecurityOptions& options = request.security;
        setModel(*model_, options.model);
        unitOutages_->setChecked(options.generatorOutages);
        reactiveLimits_->setChecked(!options.ignoreQLimits);
        spreadSlack_->setChecked(options.spreadSlack);
        timeLimit_->setNumber(options.timeLimit);
        state_->setFrom(request);
        contingencies_->setFrom(request);
    }

    void startFrom(const Request& request) override {
        state_->setFrom(request);
        if (request.find(Role::Contingencies) != nullptr) {
            contingencies_->setFrom(request);
        }
        unitOutages_->setChecked(unitOutages_->isChecked() || request.security.generatorOutages);
        setModel(*model_, request.security.model);
    }

private:
    FileField* state_ = stateField(fields_);
    QComboBox* model_ = modelField(fields_);
    FileField* contingencies_ = contingenciesField(fields_);
    NumberField* timeLimit_ =
        new NumberField(fields_, "securityTimeLimit", Text::tr("Time limit"), Text::tr("none"),
                        Text::tr("In seconds. The verdict counts the contingencies not reached."));
    QCheckBox* unitOutages_ = unitOutagesField(fields_);
    QCheckBox* reactiveLimits_ = checkField(
        fields_, "reactiveLimits", Text::tr("Enforce reactive limits"),
        Text::tr("Units hold their voltage only as far as their Mvar reach. Without this, a collapse may go unseen."));
    QCheckBox* spreadSlack_ = spreadSlackField(fields_);
};

}  // namespace

StudyForm* makeSecurityForm() {
    return new SecurityForm;
}

}  // namespace gridsplit::ui
