#pragma once

#include <complex>

#include "core/formats/network_builder.h"

namespace gridsplit {

// What the formats share that give equipment in kV, ohms, siemens and amperes, and need name no slack.

/// Such formats have no base power, so they get the usual one.
inline constexpr double kPhysicalBaseMva = 100;

/// A π model. Between buses of different base voltages it gets the ratio that keeps its kV the same at both ends.
Branch lineInOhms(double fromBaseKv, double toBaseKv, std::complex<double> ohms, std::complex<double> siemens);

struct TransformerEnd {
    double baseKv = 0;  ///< Of its bus.
    double ratedKv = 0;
    std::complex<double> ohms;  ///< At the rated voltage, as is the admittance to ground.
    std::complex<double> siemens;
};
/// At its neutral taps.
Branch transformerInOhms(const TransformerEnd& from, const TransformerEnd& to);

enum class Side { From, To };
/// Takes a branch from neutral to the present step of a tap changer that lies between the impedance and the bus at
/// that side. The changer's steps are those of that winding, and become those of the branch.
void applyTap(TapChanger& changer, Side side, Branch& branch);

/// A current as MVA at 1 p.u.
double mvaOfCurrent(double amperes, double baseKv);

/// Makes a reference bus in each island that has a unit and no such bus: that of the unit with the highest `merit`.
/// Ties go to one that holds its voltage, and then to the largest. `merit` is empty, or has a figure for each unit.
void chooseReferenceBuses(NetworkBuilder& builder, const std::vector<double>& merit = {});

}  // namespace gridsplit
