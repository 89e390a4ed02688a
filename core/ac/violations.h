#pragma once

#include <string>
#include <vector>

#include "core/ac/power_flow.h"

namespace gridsplit {

/// In MVA at the end that carries more; for a rating that is a current, in MVA at 1 p.u.; in the DC model, in MW.
struct Overload {
    int branch = 0;
    double flowMva = 0;
    double ratingMva = 0;

    double loading() const { return flowMva / ratingMva; }
};

struct VoltageViolation {
    int bus = 0;
    double vm = 0;
    double limit = 0;

    double excess() const { return vm > limit ? vm - limit : limit - vm; }
};

/// A unit or a DC line outside its range.
struct OutputViolation {
    Subject subject;
    bool isReactive = false;
    double output = 0;  ///< MW or Mvar.
    double limit = 0;
};

/// What an intact state breaks, against the normal limits. Each list has its worst first.
struct StateViolations {
    std::vector<Overload> overloads;
    std::vector<VoltageViolation> voltages;
    std::vector<OutputViolation> outputs;
    double unservedMw = 0;
    std::vector<InterfaceFlow> interfaces;

    bool any() const {
        return !overloads.empty() || !voltages.empty() || !outputs.empty() || unservedMw != 0 || !interfaces.empty();
    }
};

/// Figures that are unknown break nothing.
StateViolations violationsOf(const PowerFlowResult& state, const Network& network);

/// Every interface of the network, against its normal limits.
std::vector<InterfaceFlow> interfaceFlowsIn(const PowerFlowResult& state, const Network& network);

void sortWorstFirst(std::vector<Overload>& overloads);
void sortWorstFirst(std::vector<VoltageViolation>& voltages);

// Clauses for a verdict, such as "North – South carries 130% of its rating".
std::string clauseOf(const Overload& overload, const Network& network);
std::string clauseOf(const VoltageViolation& voltage, const Network& network);
/// The worst of each kind, and how many more there are.
std::string clauseOf(const StateViolations& violations, const Network& network);

}  // namespace gridsplit
