// The operating point of an estimate. Each bus's injection follows from the voltages: Sᵢ = Vᵢ·conj(Σₖ Yᵢₖ Vₖ).

#include <fmt/core.h>

#include <cmath>

#include "core/ac/model.h"
#include "core/base/wording.h"
#include "core/estimation/findings.h"
#include "core/estimation/fit/equations.h"
#include "core/grid/energisation.h"
#include "core/study/states.h"

namespace gridsplit {
namespace {

using ac::Complex;

/// A unit that runs at its limit is read as beyond it in half of all scans, but seldom by this many sigmas.
constexpr double kNoiseSigmas = 3;

/// MW + j Mvar from each bus into its branches and its shunt. Unknown where a voltage is, its own or a neighbour's.
std::vector<Complex> injectionsOf(const EstimateResult& result, const Network& network) {
    std::vector<Complex> voltages;
    std::vector<Complex> powers;
    for (int bus = 0; bus < count(network.buses); ++bus) {
        voltages.push_back(ac::phasor(result.buses[bus].vm, result.buses[bus].vaDeg * kRadiansPerDegree));
        powers.push_back(std::norm(voltages[bus]) * Complex(network.buses[bus].shuntMw, -network.buses[bus].shuntMvar));
    }
    for (const Branch& branch : network.branches) {
        if (network.isLive(branch)) {
            const ac::PiModel pi = ac::piModelOf(branch, estimation::kLeastImpedance);
            const Complex from = voltages[branch.from];
            const Complex to = voltages[branch.to];
            powers[branch.from] += network.baseMva * from * std::conj(pi.fromFrom * from + pi.fromTo * to);
            powers[branch.to] += network.baseMva * to * std::conj(pi.toFrom * from + pi.toTo * to);
        }
    }
    return powers;
}

/// In proportion to Pmax. Units without a limit take it all, and units that all have none above 0 share alike.
std::vector<double> sharesOf(const std::vector<Generator*>& units) {
    const bool unlimited = std::ranges::any_of(units, [](const Generator* unit) { return std::isinf(unit->pMax); });
    std::vector<double> shares;
    double total = 0;
    for (const Generator* unit : units) {
        total += shares.emplace_back(unlimited ? (std::isinf(unit->pMax) ? 1 : 0) : std::max(unit->pMax, 0.0));
    }
    for (double& share : shares) {
        share = total > 0 ? share / total : 1.0 / count(units);
    }
    return shares;
}

/// `net` is what the units give, less the load. A synchronous condenser takes the Mvar and leaves the MW to the load.
void assignInjection(Complex net, const std::vector<Generator*>& units, Bus& bus) {
    const bool givesMw = std::ranges::any_of(units, [](const Generator* unit) { return unit->pMax > 0; });
    bus.loadMw = givesMw ? bus.loadMw : -net.real();
    bus.loadMvar = units.empty() ? -net.imag() : bus.loadMvar;
    const std::vector<double> shares = sharesOf(units);
    for (int place = 0; place < count(units); ++place) {
        units[place]->pMw = shares[place] * (net.real() + bus.loadMw);
        units[place]->qMvar = shares[place] * (net.imag() + bus.loadMvar);
    }
}

/// Those that are unknown stay as they are.
void holdVoltages(const std::vector<BusVoltage>& voltages, Network& network) {
    const auto hold = [&](int bus, double& setPoint) {
        setPoint = std::isnan(voltages[bus].vm) ? setPoint : voltages[bus].vm;
    };
    for (int bus = 0; bus < count(network.buses); ++bus) {
        if (!std::isnan(voltages[bus].vm)) {
            network.buses[bus].vm = voltages[bus].vm;
            network.buses[bus].vaDeg = voltages[bus].vaDeg;
        }
    }
    for (Generator& unit : network.generators) {
        hold(unit.bus, unit.vmSet);
    }
    for (DcLine& line : network.dcLines) {
        hold(line.from, line.vmFrom);
        hold(line.to, line.vmTo);
    }
}

/// For each bus, what noise can add to its power, by the best meter of that kind there.
std::vector<double> noiseOf(const EstimateResult& result, ReadingKind kind) {
    std::vector<double> noise(result.buses.size(), kUnknown);
    for (const ReadingEstimate& entry : result.readings) {
        if (entry.used && !entry.flagged && entry.reading.kind == kind) {
            noise[entry.reading.bus] = std::fmin(noise[entry.reading.bus], kNoiseSigmas * entry.reading.sigma);
        }
    }
    std::ranges::replace_if(
        noise, [](double value) { return std::isnan(value); }, kNoiseSigmas * defaultSigma(kind));
    return noise;
}

double excessOf(double value, double lower, double upper) {
    return std::max({value - upper, lower - value, 0.0});
}

/// Meters see only the sum of a bus's units. Where that is within their joint limits but for noise, none is at fault.
void findExcuses(const std::vector<Generator*>& units, Complex noise, const Network& network, State& state) {
    Generator all;
    for (const Generator* unit : units) {
        for (const auto figure : {&Generator::pMw, &Generator::pMin, &Generator::pMax, &Generator::qMvar,
                                  &Generator::qMin, &Generator::qMax}) {
            all.*figure += unit->*figure;
        }
    }
    const double excessMw = excessOf(all.pMw, all.pMin, all.pMax);
    const double excessMvar = excessOf(all.qMvar, all.qMin, all.qMax);
    for (const Generator* unit : units) {
        State::OfUnit& entry = state.generators[unit - network.generators.data()];
        entry.excusedMw = excessMw <= noise.real() ? excessOf(unit->pMw, unit->pMin, unit->pMax) : 0;
        // A power flow shares a bus's Mvar anew, by the units' ranges.
        entry.excusedMvar = excessMvar <= noise.imag() ? excessMvar : 0;
    }
}

}  // namespace

State stateOfEstimate(const Run& run, int /*period*/) {
    return stateOf(std::get<EstimateResult>(run.result), *run.network);
}

State stateOf(const EstimateResult& result, Network network) {
    std::vector<Complex> injections = injectionsOf(result, network);
    const Energisation energisation = findEnergisation(network);
    for (int row = 0; row < count(network.dcLines); ++row) {
        if (const DcLine& line = network.dcLines[row]; energisation.dcLineRuns[row]) {
            injections[line.from] -= Complex(-line.pMw, line.qFromMvar);
            injections[line.to] -= Complex(line.deliveredMw(line.pMw), line.qToMvar);
        }
    }
    std::vector<std::vector<Generator*>> unitsAt(network.buses.size());
    for (Generator& unit : network.generators) {
        if (network.isLive(unit) && unit.isDispatchableLoad()) {
            injections[unit.bus] -= unit.pMw * Complex(1, unit.qMin / unit.pMin);
        } else if (network.isLive(unit)) {
            unitsAt[unit.bus].push_back(&unit);
        }
    }
    int unseen = 0;
    std::vector<BusVoltage> voltages;
    for (int bus = 0; bus < count(network.buses); ++bus) {
        voltages.push_back({result.buses[bus].vm, result.buses[bus].vaDeg});
        if (std::isfinite(std::abs(injections[bus]))) {
            assignInjection(injections[bus], unitsAt[bus], network.buses[bus]);
        } else if (energisation.reaches(bus)) {
            ++unseen;
        }
    }
    holdVoltages(voltages, network);

    State state = stateOf(network);
    state.notChecked = result.summary.notChecked;
    const std::vector<double> noiseMw = noiseOf(result, ReadingKind::P);
    const std::vector<double> noiseMvar = noiseOf(result, ReadingKind::Q);
    for (int bus = 0; bus < count(network.buses); ++bus) {
        findExcuses(unitsAt[bus], {noiseMw[bus], noiseMvar[bus]}, network, state);
    }
    if (unseen > 0) {
        state.notChecked.push_back(fmt::format("the real load and output at {}, which the estimate could not see",
                                               counted(unseen, "bus", "buses")));
    }
    if (!result.after.passed() || estimation::isUntrusted(result)) {
        state.notChecked.emplace_back("the real state, since its estimate does not fit the readings");
    }
    return state;
}

}  // namespace gridsplit
