#include "core/dispatch/ac/setup.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "core/ac/sources.h"
#include "core/base/input.h"
#include "core/grid/labels.h"
#include "core/security/aftermath.h"
#include "core/security/contingency_list.h"

namespace gridsplit::acopf {
namespace {

constexpr double kDefaultRampShare = 0.1;
/// Files write "no limit" as a huge number.
constexpr double kBoundlessMw = 1e12;
/// The polar equations are singular at 0.
constexpr double kLeastVoltage = 0.01;
/// The optimiser's cost of one per unit of typical generation.
constexpr double kScaledPrice = 10;

}  // namespace

Setup::Setup(const Network& whole, const DispatchOptions& options, const std::optional<ContingencyList>& given)
    : options(options),
      energisation(findEnergisation(whole)),
      network(energisedPart(whole, energisation)),
      nodeOfBus(whole.buses.size(), -1),
      controlOfGenerator(whole.generators.size(), -1) {
    for (int index = 0; index < count(network.buses); ++index) {
        if (const Bus& bus = network.buses[index]; bus.inService()) {
            if (!(std::max(bus.vmMin, kLeastVoltage) <= bus.vmMax)) {
                throw InputError(fmt::format("bus {} has voltage limits of {} to {} p.u., which leave it no voltage",
                                             busLabel(network, index), bus.vmMin, bus.vmMax));
            }
            nodeOfBus[index] = nodes();
            busOfNode.push_back(index);
            demand.push_back(Complex(bus.loadMw, bus.loadMvar) / network.baseMva);
            shunts.push_back(ac::shuntAdmittance(bus, network.baseMva));
            mostSpan_ += std::abs(demand.back());
            ranges.emplace_back();
            ranges.push_back({std::max(bus.vmMin, kLeastVoltage), bus.vmMax});
        }
    }
    for (int index = 0; index < count(network.branches); ++index) {
        if (const Branch& branch = network.branches[index]; network.isLive(branch)) {
            links.push_back(
                {index, nodeOfBus[branch.from], nodeOfBus[branch.to], ac::piModelOf(branch, ac::kSwitchReactance)});
        }
    }
    addControls();
    addMvar();
    chooseScale();
    if (options.security != Security::None) {
        chooseContingencies(given);
    }
}

int Setup::addVariable(double lower, double upper, const std::string& owner) {
    if (!(lower <= upper)) {
        throw InputError(fmt::format("{} has a lower limit of {}, above its upper limit of {}", owner, lower, upper));
    }
    ranges.push_back({lower <= -kBoundlessMw ? -kInfinity : lower / network.baseMva,
                      upper >= kBoundlessMw ? kInfinity : upper / network.baseMva});
    return count(ranges) - 1;
}

void Setup::addControls() {
    // It bounds only the knees of a cost curve, whose outer pieces go on without end.
    const dc::StandIn standIn(network);
    for (int index = 0; index < count(network.generators); ++index) {
        if (const Generator& unit = network.generators[index]; network.isLive(unit)) {
            dc::CostCurve cost = dc::generatorCurve(network, index, standIn, unit.pMw);
            const int variable = addVariable(unit.pMin, unit.pMax, generatorLabel(network, index));
            const double share = options.ramp.value_or(kDefaultRampShare);
            const double byRange = share > 0 ? share * (unit.pMax - unit.pMin) : 0;
            const double reach = (options.ramp || unit.ramp10 <= 0 ? byRange : unit.ramp10) / network.baseMva;
            controlOfGenerator[index] = count(controls);
            injections.push_back(
                {nodeOfBus[unit.bus], variable, {1, ac::fixedMvarPerMw(unit).value_or(0)}, count(controls)});
            controls.push_back({index, -1, variable, std::move(cost), std::min(reach, mostSpan_)});
        }
    }
    for (int index = 0; index < count(network.dcLines); ++index) {
        if (const DcLine& line = network.dcLines[index]; network.isLive(line)) {
            const int variable = addVariable(line.pMin, line.pMax, dcLineLabel(network, index));
            injections.push_back({nodeOfBus[line.from], variable, -1, count(controls)});
            injections.push_back({nodeOfBus[line.to], variable, 1 - line.lossShare, count(controls)});
            demand[nodeOfBus[line.to]] += line.lossMw / network.baseMva;
            controls.push_back({-1, index, variable, dc::dcLineCurve(network, index, standIn)});
        }
    }
}

/// A DC line's from end comes before its to end.
void Setup::addMvar() {
    regulators.resize(nodes());
    for (int control = 0; control < count(controls); ++control) {
        const auto add = [&](int bus, double lower, double upper, bool regulates, const std::string& owner) {
            const int variable = addVariable(lower, upper, "the Mvar of " + owner);
            injections.push_back({nodeOfBus[bus], variable, {0, 1}, control, regulates});
            if (regulates) {
                regulators[nodeOfBus[bus]].push_back(variable);
            }
        };
        if (const int index = controls[control].dcLine; index >= 0) {
            const DcLine& line = network.dcLines[index];
            const auto addConverter = [&](int bus, double lower, double upper, double present) {
                const bool regulates = upper > lower;
                add(bus, regulates ? lower : present, regulates ? upper : present, regulates,
                    dcLineLabel(network, index));
            };
            addConverter(line.from, line.qFromMin, line.qFromMax, line.qFromMvar);
            addConverter(line.to, line.qToMin, line.qToMax, line.qToMvar);
        } else if (const Generator& unit = network.generators[controls[control].generator]; !ac::fixedMvarPerMw(unit)) {
            add(unit.bus, unit.qMin, unit.qMax, network.buses[unit.bus].type != BusType::Load,
                generatorLabel(network, controls[control].generator));
        }
    }
}

void Setup::chooseScale() {
    double weighted = 0;
    double weights = 0;
    for (const Control& control : controls) {
        const dc::CostCurve::Piece& piece = control.cost.pieces().back();
        const double span = spanOf(control.variable);
        weighted += span * std::abs(piece.marginalAt(std::clamp(span * network.baseMva / 2, piece.from, piece.to)));
        weights += span;
    }
    // Costs and penalties share one objective, so neither may drown in the other's rounding.
    typicalPrice = std::max(weights > 0 ? weighted / weights : 0, 1e-4 * options.penalty);
    costUnit = typicalPrice * network.baseMva / kScaledPrice;
}

void Setup::chooseContingencies(const std::optional<ContingencyList>& given) {
    listed = security::listContingencies(network, given, options.generatorOutages);
    const security::AftermathFinder finder(network);
    for (const Contingency& contingency : listed.contingencies) {
        bool counts = options.islanding || !finder.splits(contingency);
        if (!counts && contingency.branches.size() > 1) {
            const security::Aftermath aftermath = finder.after({{}, contingency.branches});
            counts = aftermath.lostUnits.empty() && aftermath.stoppedDcLines.empty() &&
                     std::ranges::all_of(aftermath.deadBuses, [&](int bus) { return network.buses[bus].loadMw == 0; });
        }
        (counts ? secured : unsecured).push_back(contingency);
    }
}

double Setup::regulatedMvar(const State& state, int node) const {
    double sum = 0;
    for (const int variable : regulators[node]) {
        sum += state[variable];
    }
    return sum;
}

Range Setup::regulatedRange(int node) const {
    Range sum{0, 0};
    for (const int variable : regulators[node]) {
        sum = {sum.lower + ranges[variable].lower, sum.upper + ranges[variable].upper};
    }
    return sum;
}

double Setup::spanOf(int variable) const {
    return std::min(ranges[variable].upper - ranges[variable].lower, mostSpan_);
}

double Setup::generationCost(const State& state) const {
    double total = 0;
    for (const Control& control : controls) {
        total += control.cost.at(state[control.variable] * network.baseMva);
    }
    return total;
}

Network Setup::operating(const State& state) const {
    Network at = network;
    for (int node = 0; node < nodes(); ++node) {
        at.buses[busOfNode[node]].vm = state[voltageOf(node)];
        at.buses[busOfNode[node]].vaDeg = state[angleOf(node)] / kRadiansPerDegree;
    }
    int lastConverter = -1;
    for (const Injection& injection : injections) {
        const Control& control = controls[injection.control];
        const double mw = state[control.variable] * network.baseMva;
        const double mvar = injection.share.imag() * state[injection.variable] * network.baseMva;
        const double vm = state[voltageOf(injection.node)];
        if (control.generator >= 0) {
            Generator& unit = at.generators[control.generator];
            std::tie(unit.pMw, unit.qMvar, unit.vmSet) = std::tuple(mw, mvar, vm);
            unit.remote.reset();
        } else if (DcLine& line = at.dcLines[control.dcLine]; injection.variable != control.variable) {
            const bool atTo = std::exchange(lastConverter, control.dcLine) == control.dcLine;
            line.pMw = mw;
            (atTo ? line.qToMvar : line.qFromMvar) = mvar;
            (atTo ? line.vmTo : line.vmFrom) = vm;
        }
    }
    return at;
}

}  // namespace gridsplit::acopf
