#include <QPushButton>

#include "cases/bundled.h"
#include "ui/studies/fields.h"
#include "ui/studies/study_form.h"

namespace gridsplit::ui {
namespace {

class ScheduleForm : public StudyForm {
public:
    ScheduleForm() : StudyForm(StudyKind::Schedule, Text::tr("Schedule")) {
        QPushButton* typical = pushButton("typicalDay", Text::tr("Use a typical day"));
        typical->setToolTip(Text::tr("An invented day of 24 hours, whose peak is the load of this case."));
        fields_->insertRow(1, QString(), typical);
        connect(typical, &QPushButton::clicked, this, [this] { profiles_->setAddress(kTypicalDay); });
        connect(profiles_, &FileField::changed, this,
                [this, typical] { fields_->setRowVisible(typical, profiles_->source().empty()); });
    }

    void fill(Order& order) override {
        if (profiles_->source().empty()) {
            throw InputError(
                Text::tr("A schedule needs profiles: choose a table of the load over time, or use a typical day.")
                    .toStdString());
        }
        ScheduleOptions& options = order.request.schedule;
        options.form = static_cast<NetworkForm>(form_->currentIndex());
        options.skipDeadBuses = deadBuses_->isChecked();
        options.ramp = ramp_->number();
        options.penalty = penalty_->requiredNumber();
        order.sources = {profiles_->source(), devices_->source(), costs_->source()};
    }

    void present(const Request& request) override {
        form_->setCurrentIndex(static_cast<int>(request.schedule.form));
        deadBuses_->setChecked(request.schedule.skipDeadBuses);
        ramp_->setNumber(request.schedule.ramp);
        penalty_->setNumber(request.schedule.penalty);
        for (FileField* field : {profiles_, devices_, costs_}) {
            field->setFrom(request);
        }
    }

    void offer(const Example& example) override {
        profiles_->setAddress(example.profiles);
        devices_->setAddress(example.devices);
    }

    void skipDeadBuses() override { deadBuses_->setChecked(true); }

private:
    FileField* profiles_ =
        new FileField(fields_, Role::Profiles, Text::tr("Profiles"), Text::tr("choose a file"), tableFilter());
    FileField* devices_ = new FileField(fields_, Role::Devices, Text::tr("Devices"), Text::tr("none"), tableFilter());
    FileField* costs_ = costsField(fields_);
    // In the order of NetworkForm.
    QComboBox* form_ =
        choiceField(advancedFields_, "networkForm", Text::tr("Network"),
                    {{Text::tr("As one device"), Text::tr("The AC network is one device. This is the faster form.")},
                     {Text::tr("Line by line"),
                      Text::tr("Every line is a device and every bus a net: the fully decentralised form.")}});
    NumberField* ramp_ =
        new NumberField(advancedFields_, "hourlyRamp", Text::tr("Ramp"), Text::tr("from the case, or 0.2"),
                        Text::tr("How far a unit may move in an hour, as a share of its range."));
    NumberField* penalty_ = penaltyField(advancedFields_);
    QCheckBox* deadBuses_ = deadBusesField(advancedFields_);
};

}  // namespace

StudyForm* makeScheduleForm() {
    return new ScheduleForm;
}

}  // namespace gridsplit::ui
