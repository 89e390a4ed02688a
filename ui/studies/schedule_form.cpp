#include <QPushButton>

#include "cases/bundled.h"
#include "ui/studies/fields.h"
#include "ui/studies/outage_dialog.h"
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
        outages_->setToolTip(Text::tr("Outages and deratings by period. Right-click a branch or a unit to plan one."));
        connect(security_, &QComboBox::currentIndexChanged, this, [this] { showSecurity(); });
        showSecurity();
    }

    void fill(Order& order) override {
        requireProfiles();
        ScheduleOptions& options = order.request.schedule;
        options.form = static_cast<NetworkForm>(form_->currentIndex());
        options.skipDeadBuses = deadBuses_->isChecked();
        options.ramp = ramp_->number();
        options.penalty = penalty_->requiredNumber();
        options.security = static_cast<Security>(security_->currentIndex());
        options.generatorOutages = isSecure() && unitOutages_->isChecked();
        order.sources = {profiles_->source(), devices_->source(), costs_->source(), outages_->source()};
        if (isSecure()) {
            order.sources.push_back(contingencies_->source());
        }
    }

    void present(const Request& request) override {
        form_->setCurrentIndex(static_cast<int>(request.schedule.form));
        deadBuses_->setChecked(request.schedule.skipDeadBuses);
        ramp_->setNumber(request.schedule.ramp);
        penalty_->setNumber(request.schedule.penalty);
        security_->setCurrentIndex(static_cast<int>(request.schedule.security));
        unitOutages_->setChecked(request.schedule.generatorOutages);
        for (FileField* field : {profiles_, devices_, costs_, outages_, contingencies_}) {
            field->setFrom(request);
        }
    }

    void offer(const Example& example) override {
        profiles_->setAddress(example.profiles);
        devices_->setAddress(example.devices);
    }

    void skipDeadBuses() override { deadBuses_->setChecked(true); }

    void planOutage(const std::shared_ptr<const Network>& network, const Subject& subject,
                    const std::function<void()>& planned) override {
        requireProfiles();
        askToPlanOutage(this, network, subject, profiles_->source(), outages_->source(),
                        [this, planned](const Source& table) {
                            outages_->setSource(table);
                            security_->setCurrentIndex(static_cast<int>(Security::Preventive));
                            planned();
                        });
    }

private:
    void requireProfiles() const {
        if (profiles_->source().empty()) {
            throw InputError(
                Text::tr("A schedule needs profiles: choose a table of the load over time, or use a typical day.")
                    .toStdString());
        }
    }

    bool isSecure() const { return static_cast<Security>(security_->currentIndex()) == Security::Preventive; }

    void showSecurity() {
        fields_->setRowVisible(contingencies_, isSecure());
        fields_->setRowVisible(unitOutages_, isSecure());
    }

    FileField* profiles_ =
        new FileField(fields_, Role::Profiles, Text::tr("Profiles"), Text::tr("choose a file"), tableFilter());
    FileField* devices_ = new FileField(fields_, Role::Devices, Text::tr("Devices"), Text::tr("none"), tableFilter());
    FileField* costs_ = costsField(fields_);
    FileField* outages_ =
        new FileField(fields_, Role::Outages, Text::tr("Planned"), Text::tr("no outages"), tableFilter());
    // In the order of Security.
    QComboBox* security_ =
        choiceField(fields_, "scheduleSecurity", Text::tr("Security"),
                    {{Text::tr("None"), Text::tr("The cheapest day for the intact grid.")},
                     {Text::tr("Preventive"), Text::tr("Every period survives every contingency as it is.")}});
    FileField* contingencies_ = contingenciesField(fields_);
    QCheckBox* unitOutages_ = unitOutagesField(fields_);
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
