#pragma once

#include "ui/studies/fields.h"
#include "ui/studies/study_form.h"

namespace gridsplit::ui {

class EstimateForm : public StudyForm {
    Q_OBJECT

public:
    EstimateForm();

    void fill(Order& order) override;
    void present(const Request& request) override;
    void offer(const Example& example) override;
    QStringList settings() const override;

    /// Another scan has other readings, so all are switched on again.
    void setScan(Source scan);
    /// Opens the dialog that makes a table of points for the chosen scan.
    void matchPoints(const std::shared_ptr<const Network>& network);
    bool isSwitchedOff(int reading) const;
    void toggleReading(int reading);
    /// Whether the scan is still the one that fill() or present() saw last, so that a result's readings are its own.
    bool scanIsUnchanged() const { return scanIsUnchanged_; }

signals:
    void simulationRequested();
    void matchRequested();

private:
    void setSwitchedOff(std::vector<int> readings);

    FileField* scan_;
    QPushButton* simulate_;
    FileField* points_;
    QPushButton* match_;
    NumberField* areas_;
    QPushButton* switchOn_;
    NumberField* beta_;
    NumberField* threshold_;
    QCheckBox* zeroInjections_;
    std::vector<int> switchedOff_;
    bool scanIsUnchanged_ = false;
};

}  // namespace gridsplit::ui
