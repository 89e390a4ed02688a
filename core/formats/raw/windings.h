#pragma once

#include "core/formats/raw/sections.h"

namespace gridsplit::raw {

/// One winding of a transformer's record.
class Winding {
public:
    /// `number` counts from 1.
    Winding(Context& context, const Record& transformer, int number);

    /// From the winding's bus, with its ratio in per unit of that bus's base voltage, and as yet no impedance.
    const Branch& branch() const { return branch_; }
    /// The winding's own base voltage, likewise.
    double nominalPu() const { return nominalPu_; }
    /// What its correction table multiplies the impedance by at the stored setting.
    std::complex<double> correction() const { return correctionAt(branch_.tap, branch_.shiftDeg); }
    /// Adds its tap changer, if it has one, to the branch in that row. With `corrects`, the steps follow the table.
    void addTapChanger(int row, bool corrects) const;

private:
    enum Control { kFixed, kVoltage, kReactiveFlow, kActiveFlow, kDcLine, kAsymmetricActiveFlow };
    bool shiftsPhase() const { return control_ == kActiveFlow || control_ == kAsymmetricActiveFlow; }
    std::complex<double> correctionAt(double ratio, double shiftDeg) const;
    std::optional<Regulation> regulation(int row) const;

    Context& context_;
    Record in_;
    Branch branch_;
    double nominalPu_ = 1;
    double puPerUnit_ = 1;  ///< Of WINDV, RMA and RMI.
    double nominalSetting_ = 1;
    int control_ = kFixed;
    const std::vector<CorrectionPoint>* table_ = nullptr;
};

}  // namespace gridsplit::raw
