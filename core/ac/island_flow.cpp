#include "core/ac/island_flow.h"

#include <fmt/core.h>

#include <algorithm>
#include <numeric>
#include <tuple>

#include "core/base/wording.h"
#include "core/grid/labels.h"

namespace gridsplit::ac {
namespace {

constexpr double kMvarMargin = 1e-4;
constexpr double kSuspectVoltage = 0.7;
/// A bus that has left its limit this often stays there the next time, which ends any cycle.
constexpr int kMostReleases = 2;

}  // namespace

std::vector<Source> sourcesOf(const Network& network) {
    std::vector<Source> sources;
    for (const DcLine& line : network.dcLines) {
        if (network.isLive(line)) {
            sources.push_back({line.from, -1, -line.pMw, line.qFromMvar, line.qFromMin, line.qFromMax, line.vmFrom, 0,
                               line.qFromMax > line.qFromMin});
            sources.push_back({line.to, -1, line.deliveredMw(line.pMw), line.qToMvar, line.qToMin, line.qToMax,
                               line.vmTo, 0, line.qToMax > line.qToMin});
        }
    }
    for (int index = 0; index < count(network.generators); ++index) {
        if (const Generator& unit = network.generators[index]; network.isLive(unit)) {
            const double capacity = std::max(0.0, std::isfinite(unit.pMax) ? unit.pMax : unit.pMw);
            sources.push_back({unit.bus, index, unit.pMw, unit.qMvar, unit.qMin, unit.qMax, unit.vmSet, capacity,
                               network.buses[unit.bus].type != BusType::Load});
        }
    }
    return sources;
}

IslandFlow::IslandFlow(const Network& network, const PowerFlowOptions& options, Newton& newton,
                       std::vector<Source> sources, int reference)
    : network_(network), options_(options), newton_(newton), sources_(std::move(sources)), reference_(reference) {
    newton_.load(network);
    chooseSlack();
    schedule();
    joinSwitchedBuses();
}

// The first unit at the reference bus, else the largest that regulates, else the largest, else a converter.
void IslandFlow::chooseSlack() {
    const auto merit = [this](const Source& source) {
        const bool atReference = network_.buses[source.bus].type == BusType::Reference;
        return std::tuple(source.generator >= 0, atReference, source.regulates,
                          atReference ? -source.bus : source.capacity);
    };
    const auto best = std::max_element(sources_.begin(), sources_.end(),
                                       [&](const Source& a, const Source& b) { return merit(a) < merit(b); });
    best->regulates = true;
    slackSource_ = static_cast<int>(best - sources_.begin());
    state_.slack = newton_.nodeOf(best->bus);

    const double capacity = std::accumulate(sources_.begin(), sources_.end(), 0.0,
                                            [](double sum, const Source& source) { return sum + source.capacity; });
    for (const Source& source : sources_) {
        const double alone = &source == &*best ? 1 : 0;
        shares_.push_back(options_.spreadSlack && capacity > 0 ? source.capacity / capacity : alone);
    }
}

void IslandFlow::schedule() {
    const double base = network_.baseMva;
    for (const int index : newton_.buses()) {
        const Bus& bus = network_.buses[index];
        state_.nodes.push_back(
            {bus.vm > 0 ? bus.vm : 1, bus.vaDeg * kRadiansPerDegree, Complex(-bus.loadMw, -bus.loadMvar) / base});
    }
    regulators_.resize(state_.nodes.size());
    for (int index = 0; index < count(sources_); ++index) {
        const Source& source = sources_[index];
        const int at = newton_.nodeOf(source.bus);
        Node& node = state_.nodes[at];
        node.wanted += Complex(source.mw, source.regulates ? 0 : source.mvar) / base;
        node.share += shares_[index];
        if (source.regulates) {
            Regulator& regulator = regulators_[at];
            ++regulator.sources;
            regulator.qMin += source.qMin;
            regulator.qMax += source.qMax;
            node.vm = regulator.vmSet = source.vmSet > 0 ? source.vmSet : 1;
            node.holdsVoltage = true;
        }
    }
}

// Buses that closed switches join start at one voltage, and share one set-point: two would drive a boundless current.
void IslandFlow::joinSwitchedBuses() {
    std::vector<int> leader(state_.nodes.size());
    std::iota(leader.begin(), leader.end(), 0);
    const auto leaderOf = [&leader](int node) {
        while (leader[node] != node) {
            node = leader[node] = leader[leader[node]];
        }
        return node;
    };
    for (const Branch& branch : network_.branches) {
        if (branch.r * branch.r + branch.x * branch.x < kSwitchReactance * kSwitchReactance &&
            network_.isLive(branch) && newton_.nodeOf(branch.from) >= 0 && branch.ratio() == 1 &&
            branch.shiftDeg == 0) {
            int first = leaderOf(newton_.nodeOf(branch.from));
            int second = leaderOf(newton_.nodeOf(branch.to));
            if (second == state_.slack || !state_.nodes[first].holdsVoltage) {
                std::swap(first, second);
            }
            leader[second] = first;
        }
    }
    for (int node = 0; node < count(leader); ++node) {
        const Node& first = state_.nodes[leaderOf(node)];
        state_.nodes[node].vm = regulators_[node].vmSet = first.vm;
        state_.nodes[node].va = first.va;
    }
}

// The equations have collapsed solutions too, at which no grid runs. A poor start can lead to one, as flat angles do
// across a phase shifter, so a result with a very low voltage is tried again from another start.
bool IslandFlow::solveFromAnyStart(const std::stop_token& stop) {
    const IslandState stored = state_;
    const auto lowestVoltage = [](const IslandState& state) { return std::ranges::min(state.nodes, {}, &Node::vm).vm; };
    const bool flat =
        std::ranges::all_of(stored.nodes, [&](const Node& node) { return node.va == stored.nodes[0].va; });
    if (flat) {
        newton_.startFromDcFlow(network_, state_);
    }
    const bool converged = newton_.solve(state_, options_, false, stop);
    if (converged && lowestVoltage(state_) > kSuspectVoltage) {
        return true;
    }
    IslandState other = stored;
    other.iterations = state_.iterations;
    if (!flat) {
        newton_.startFromDcFlow(network_, other);
    }
    if (newton_.solve(other, options_, true, stop) && (!converged || lowestVoltage(other) > lowestVoltage(state_))) {
        state_ = std::move(other);
        return true;
    }
    return converged;
}

double IslandFlow::regulatedMvar(int node) const {
    const Regulator& regulator = regulators_[node];
    if (regulator.limit != 0) {
        return regulator.limit > 0 ? regulator.qMax : regulator.qMin;
    }
    return (state_.nodes[node].injection - state_.nodes[node].wanted).imag() * network_.baseMva;
}

bool IslandFlow::switchAtLimits() {
    bool changed = false;
    for (int at = 0; at < count(regulators_); ++at) {
        Regulator& regulator = regulators_[at];
        Node& node = state_.nodes[at];
        if (regulator.sources == 0 || at == state_.slack) {
            continue;
        }
        const double mvar = regulatedMvar(at);
        if (regulator.limit == 0 && (mvar > regulator.qMax + kMvarMargin || mvar < regulator.qMin - kMvarMargin)) {
            regulator.limit = mvar > regulator.qMax ? 1 : -1;
            node.wanted += Complex(0, regulatedMvar(at) / network_.baseMva);
            changed = true;
        } else if (regulator.limit * (node.vm - regulator.vmSet) > options_.tolerance &&
                   regulator.releases < kMostReleases) {
            node.wanted -= Complex(0, mvar / network_.baseMva);
            node.vm = regulator.vmSet;
            regulator.limit = 0;
            ++regulator.releases;
            changed = true;
        }
        node.holdsVoltage = regulator.limit == 0;
    }
    return changed;
}

bool IslandFlow::solve(const std::stop_token& stop) {
    bool converged = solveFromAnyStart(stop);
    while (converged && options_.qLimits && switchAtLimits()) {
        converged = newton_.solve(state_, options_, true, stop);
    }
    return converged;
}

// The sources of a bus stand at the same point of their ranges, or share equally where a range has no end.
double IslandFlow::mvarOf(const Source& source) const {
    if (!source.regulates) {
        return source.mvar;
    }
    const int node = newton_.nodeOf(source.bus);
    const Regulator& all = regulators_[node];
    const double range = all.qMax - all.qMin;
    if (std::isfinite(range) && range > 0) {
        return source.qMin + (regulatedMvar(node) - all.qMin) * (source.qMax - source.qMin) / range;
    }
    return regulatedMvar(node) / all.sources;
}

void IslandFlow::report(PowerFlowResult& result) const {
    const double turn =
        network_.buses[reference_].vaDeg - state_.nodes[newton_.nodeOf(reference_)].va / kRadiansPerDegree;
    for (int node = 0; node < count(state_.nodes); ++node) {
        result.buses[newton_.buses()[node]] = {state_.nodes[node].vm, state_.nodes[node].va / kRadiansPerDegree + turn};
    }
    const double imbalanceMw = state_.imbalance * network_.baseMva;
    for (int index = 0; index < count(sources_); ++index) {
        if (const Source& source = sources_[index]; source.generator >= 0) {
            result.generators[source.generator] = {source.mw + shares_[index] * imbalanceMw, mvarOf(source),
                                                   regulators_[newton_.nodeOf(source.bus)].limit != 0};
        }
    }

    std::vector<std::string>& warnings = result.summary.warnings;
    const Source& slack = sources_[slackSource_];
    const std::string slackBus = busLabel(network_, slack.bus);
    if (slack.generator < 0) {
        warnings.push_back(
            fmt::format("The island of bus {} has no unit; its DC line makes up {} MW beyond its schedule.", slackBus,
                        formatNumber(imbalanceMw, 1)));
    } else if (network_.buses[slack.bus].type != BusType::Reference) {
        warnings.push_back(
            fmt::format("The island of bus {} has no reference bus with a unit in service; bus {} is its slack.",
                        busLabel(network_, reference_), slackBus));
    }
    const double mvar = regulatedMvar(state_.slack);
    const Regulator& limits = regulators_[state_.slack];
    if (options_.qLimits && (mvar > limits.qMax + kMvarMargin || mvar < limits.qMin - kMvarMargin)) {
        warnings.push_back(fmt::format("The slack bus {} holds its voltage with {} Mvar, which is outside its limits.",
                                       slackBus, formatNumber(mvar, 1)));
    }
}

}  // namespace gridsplit::ac
