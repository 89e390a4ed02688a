#include "ui/studies/estimate_form.h"

#include <algorithm>

#include "cases/bundled.h"

namespace gridsplit::ui {

EstimateForm::EstimateForm()
    : StudyForm(StudyKind::Estimate, Text::tr("Estimate")),
      scan_(
          new FileField(fields_, Role::Measurements, Text::tr("Scan"), Text::tr("choose or simulate"), tableFilter())),
      simulate_(pushButton("simulate", Text::tr("Simulate a scan…"))),
      areas_(new NumberField(
          fields_, "areas", Text::tr("Areas"), Text::tr("automatic"),
          Text::tr("How many areas share the work. Empty takes the case's own; 1 is the centralised estimate."))),
      switchOn_(pushButton("switchReadingsOn", {})),
      beta_(new NumberField(
          advancedFields_, "beta", Text::tr("Beta"), {},
          Text::tr("The weight of the robust term, in sigmas. A lower one distrusts a reading sooner."))),
      threshold_(new NumberField(advancedFields_, "threshold", Text::tr("Threshold"), {},
                                 Text::tr("A reading is false when its normalised residual exceeds this."))),
      zeroInjections_(checkField(advancedFields_, "zeroInjections", Text::tr("Use zero injections"),
                                 Text::tr("A bus with no load, unit or DC line injects exactly nothing."))) {
    fields_->insertRow(1, QString(), simulate_);
    fields_->addRow(switchOn_);
    connect(simulate_, &QPushButton::clicked, this, &EstimateForm::simulationRequested);
    connect(switchOn_, &QPushButton::clicked, this, [this] { setSwitchedOff({}); });
    connect(scan_, &FileField::changed, this, [this] {
        scanIsUnchanged_ = false;
        setSwitchedOff({});
    });
}

void EstimateForm::fill(Order& order) {
    if (scan_->source().empty()) {
        throw InputError(
            Text::tr("An estimate needs a scan: choose a table of readings, or simulate one.").toStdString());
    }
    EstimateOptions& options = order.request.estimate;
    options.areas = areas_->wholeNumber();
    options.beta = beta_->requiredNumber();
    options.threshold = threshold_->requiredNumber();
    options.zeroInjections = zeroInjections_->isChecked();
    options.switchedOff = switchedOff_;
    order.sources = {scan_->source()};
    scanIsUnchanged_ = true;
}

void EstimateForm::present(const Request& request) {
    const EstimateOptions& options = request.estimate;
    scan_->setFrom(request);
    areas_->setNumber(options.areas);
    beta_->setNumber(options.beta);
    threshold_->setNumber(options.threshold);
    zeroInjections_->setChecked(options.zeroInjections);
    setSwitchedOff(options.switchedOff);
    scanIsUnchanged_ = true;
}

void EstimateForm::offer(const Example& example) {
    scan_->setAddress(example.scan);
}

QStringList EstimateForm::settings() const {
    QStringList all = StudyForm::settings();
    for (const int reading : switchedOff_) {
        all << QString::number(reading);
    }
    return all;
}

bool EstimateForm::isSwitchedOff(int reading) const {
    return std::ranges::count(switchedOff_, reading) > 0;
}

void EstimateForm::toggleReading(int reading) {
    std::vector<int> readings = switchedOff_;
    if (std::erase(readings, reading) == 0) {
        readings.push_back(reading);
    }
    setSwitchedOff(std::move(readings));
}

void EstimateForm::setSwitchedOff(std::vector<int> readings) {
    switchedOff_ = std::move(readings);
    switchOn_->setText(Text::tr("Readings off: %1. Switch all on").arg(switchedOff_.size()));
    fields_->setRowVisible(switchOn_, !switchedOff_.empty());
    emit settingChanged();
}

}  // namespace gridsplit::ui
