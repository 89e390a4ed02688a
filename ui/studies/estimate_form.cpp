#include "ui/studies/estimate_form.h"

#include <algorithm>

#include "cases/bundled.h"
#include "ui/studies/points_dialog.h"

namespace gridsplit::ui {

EstimateForm::EstimateForm()
    : StudyForm(StudyKind::Estimate, Text::tr("Estimate")),
      scan_(
          new FileField(fields_, Role::Measurements, Text::tr("Scan"), Text::tr("choose or simulate"), tableFilter())),
      simulate_(pushButton("simulate", Text::tr("Simulate a scan…"))),
      points_(new FileField(fields_, Role::Points, Text::tr("Points"), Text::tr("for a historian's export"),
                            tableFilter())),
      match_(pushButton("matchPoints", Text::tr("Match its columns…"))),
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
    fields_->insertRow(3, QString(), match_);
    match_->setEnabled(false);
    fields_->addRow(switchOn_);
    connect(match_, &QPushButton::clicked, this, &EstimateForm::matchRequested);
    connect(simulate_, &QPushButton::clicked, this, &EstimateForm::simulationRequested);
    connect(switchOn_, &QPushButton::clicked, this, [this] { setSwitchedOff({}); });
    for (const FileField* file : {scan_, points_}) {
        connect(file, &FileField::changed, this, [this] {
            match_->setEnabled(!scan_->source().empty());
            scanIsUnchanged_ = false;
            setSwitchedOff({});
        });
    }
}

void EstimateForm::setScan(Source scan) {
    scan_->setSource(std::move(scan));
    points_->setAddress({});
}

void EstimateForm::matchPoints(const std::shared_ptr<const Network>& network) {
    askToMatchPoints(window(), network, scan_->source(), points_->source(),
                     [this](const Source& points) { points_->setSource(points); });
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
    order.sources = {scan_->source(), points_->source()};
    scanIsUnchanged_ = true;
}

void EstimateForm::present(const Request& request) {
    const EstimateOptions& options = request.estimate;
    scan_->setFrom(request);
    points_->setFrom(request);
    areas_->setNumber(options.areas);
    beta_->setNumber(options.beta);
    threshold_->setNumber(options.threshold);
    zeroInjections_->setChecked(options.zeroInjections);
    setSwitchedOff(options.switchedOff);
    scanIsUnchanged_ = true;
}

void EstimateForm::offer(const Example& example) {
    setScan({Role::Measurements, example.scan});
}

QStringList EstimateForm::settings() const {
    QStringList all = StudyForm::settings();
    // Points that are matched again keep their name.
    if (const auto& held = points_->source().held) {
        all << fromUtf8(held->front().file.bytes);
    }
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
