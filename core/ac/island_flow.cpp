#include "core/ac/island_flow.h"

#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "core/ac/limits.h"
#include "core/base/disjoint_sets.h"
#include "core/base/wording.h"
#include "core/grid/labels.h"

namespace gridsplit::ac {
namespace {

constexpr double kSuspectVoltage = 0.7;
constexpr int kMostRounds = 300;
/// PSS/E's default bound for a line of zero impedance, in per unit.
constexpr double kCouplerImpedance = 1.0001e-4;
/// Per-unit Mvar through a coupler that no pair of set-points can mean.
constexpr double kAbsurdCirculation = 10;

}  // namespace

IslandFlow::IslandFlow(Island island, int reference, int feeder) : island_(std::move(island)), reference_(reference) {
    island_.newton.load(island_.network);
    chooseSlack(feeder);
    schedule();
    joinSwitchedBuses();
    loops_ = outerLoopsFor(island_);
}

void IslandFlow::chooseSlack(int feeder) {
    slackSource_ = slackOf(island_.network, island_.sources, feeder);
    island_.sources[slackSource_].regulates = true;
    island_.state.slack = island_.newton.nodeOf(island_.sources[slackSource_].bus);
    shares_ = imbalanceShares(island_.sources, slackSource_, island_.options.spreadSlack);
}

void IslandFlow::schedule() {
    const Network& network = island_.network;
    std::vector<Node>& nodes = island_.state.nodes;
    for (const int index : island_.newton.buses()) {
        const Bus& bus = network.buses[index];
        nodes.push_back({bus.vm > 0 ? bus.vm : 1, bus.vaDeg * kRadiansPerDegree,
                         Complex(-bus.loadMw, -bus.loadMvar) / network.baseMva});
    }
    island_.regulators.resize(nodes.size());
    const bool swingsHoldAngles = network.everySwingHoldsAngle && !island_.options.spreadSlack;
    for (int index = 0; index < count(island_.sources); ++index) {
        const Source& source = island_.sources[index];
        const int at = island_.newton.nodeOf(source.bus);
        Node& node = nodes[at];
        node.scheduled += Complex(source.mw, source.regulates ? 0 : source.mvar) / network.baseMva;
        node.share += shares_[index];
        if (source.regulates) {
            Regulator& regulator = island_.regulators[at];
            ++regulator.sources;
            regulator.qMin += source.qMin;
            regulator.qMax += source.qMax;
            node.vm = regulator.vmSet = source.vmSet > 0 ? source.vmSet : 1;
            node.holdsVoltage = true;
            node.holdsAngle |= swingsHoldAngles && source.generator >= 0 && at != island_.state.slack &&
                               network.buses[source.bus].type == BusType::Reference;
        }
    }
}

// Buses that closed switches join start at one voltage, and share one set-point: two would drive a boundless current.
void IslandFlow::joinSwitchedBuses() {
    const Network& network = island_.network;
    std::vector<Node>& nodes = island_.state.nodes;
    DisjointSets groups(count(nodes));
    for (const Branch& branch : network.branches) {
        const double impedance = std::hypot(branch.r, branch.x);
        if (impedance > kCouplerImpedance || !network.isLive(branch) || island_.newton.nodeOf(branch.from) < 0 ||
            branch.ratio() != 1 || branch.shiftDeg != 0) {
            continue;
        }
        int first = groups.leaderOf(island_.newton.nodeOf(branch.from));
        int second = groups.leaderOf(island_.newton.nodeOf(branch.to));
        if (second == island_.state.slack || !nodes[first].holdsVoltage) {
            std::swap(first, second);
        }
        const double gap = nodes[second].holdsVoltage ? std::abs(nodes[first].vm - nodes[second].vm) : 0;
        if (impedance >= kSwitchReactance && gap <= kAbsurdCirculation * impedance) {
            continue;
        }
        groups.join(first, second);
        if (gap > kVoltageMargin) {
            island_.warnings.push_back(fmt::format(
                "A switch joins buses {} and {}, whose set-points are {:.4f} and {:.4f} p.u.; both hold the first.",
                busLabel(network, island_.newton.buses()[first]), busLabel(network, island_.newton.buses()[second]),
                nodes[first].vm, nodes[second].vm));
        }
    }
    for (int node = 0; node < count(nodes); ++node) {
        const int leader = groups.leaderOf(node);
        nodes[node].vm = island_.regulators[node].vmSet = nodes[leader].vm;
        nodes[node].va = nodes[leader].va;
    }
}

// The equations have collapsed solutions too, at which no grid runs. A poor start can lead to one, as flat angles do
// across a phase shifter, so a result with a very low voltage is tried again from another start.
bool IslandFlow::solveFromAnyStart(const std::stop_token& stop) {
    const IslandState stored = island_.state;
    const auto lowestVoltage = [](const IslandState& state) { return std::ranges::min(state.nodes, {}, &Node::vm).vm; };
    const bool flat =
        std::ranges::all_of(stored.nodes, [&](const Node& node) { return node.va == stored.nodes[0].va; });
    if (flat) {
        island_.newton.startFromDcFlow(island_.network, island_.state);
    }
    const bool converged = island_.newton.solve(island_.state, island_.options, false, stop);
    if (converged && lowestVoltage(island_.state) > kSuspectVoltage) {
        return true;
    }
    IslandState other = stored;
    other.iterations = island_.state.iterations;
    if (!flat) {
        island_.newton.startFromDcFlow(island_.network, other);
    }
    if (island_.newton.solve(other, island_.options, true, stop) &&
        (!converged || lowestVoltage(other) > lowestVoltage(island_.state))) {
        island_.state = std::move(other);
        return true;
    }
    return converged;
}

// After each solve the loops are asked in turn, the quickest control first, and the first to act has the next solve.
bool IslandFlow::solve(const std::stop_token& stop) {
    bool converged = solveFromAnyStart(stop);
    const auto acts = [this](const std::unique_ptr<OuterLoop>& loop) { return loop->adjust(island_); };
    for (int round = 0; converged && std::ranges::any_of(loops_, acts); ++round) {
        converged = round < kMostRounds && island_.newton.solve(island_.state, island_.options, true, stop);
    }
    return converged;
}

void IslandFlow::findOutputs() {
    const double base = island_.network.baseMva;
    std::map<int, std::vector<Source*>> regulating;
    for (int index = 0; index < count(island_.sources); ++index) {
        Source& source = island_.sources[index];
        source.mw += shares_[index] * island_.state.imbalance * base;
        if (source.regulates) {
            regulating[island_.newton.nodeOf(source.bus)].push_back(&source);
        }
    }
    for (const auto& [at, sources] : regulating) {
        shareMvar(island_.regulatedMvar(at), sources);
        if (const Node& node = island_.state.nodes[at]; node.holdsAngle) {
            Source* unit = *std::ranges::find_if(sources, [](const Source* source) { return source->generator >= 0; });
            unit->mw += (node.injection - node.scheduled).real() * base;
        }
    }
}

void IslandFlow::warnOfSlack() {
    const Network& network = island_.network;
    const Source& slack = island_.sources[slackSource_];
    const std::string slackBus = busLabel(network, slack.bus);
    if (slack.generator < 0) {
        island_.warnings.push_back(
            fmt::format("The island of bus {} has no unit; its DC line makes up {} MW beyond its schedule.", slackBus,
                        formatNumber(island_.state.imbalance * network.baseMva, 1)));
    } else if (network.buses[slack.bus].type != BusType::Reference) {
        island_.warnings.push_back(
            fmt::format("The island of bus {} has no reference bus with a unit in service; bus {} is its slack.",
                        busLabel(network, reference_), slackBus));
    }
}

void IslandFlow::report(PowerFlowResult& result) {
    const Network& network = island_.network;
    const std::vector<Node>& nodes = island_.state.nodes;
    const double turn =
        network.buses[reference_].vaDeg - nodes[island_.newton.nodeOf(reference_)].va / kRadiansPerDegree;
    for (int node = 0; node < count(nodes); ++node) {
        result.buses[island_.newton.buses()[node]] = {nodes[node].vm, nodes[node].va / kRadiansPerDegree + turn};
    }
    findOutputs();
    for (const Source& source : island_.sources) {
        if (source.generator >= 0) {
            const bool atLimit = island_.regulators[island_.newton.nodeOf(source.bus)].limit != 0;
            result.generators[source.generator] = {source.mw, source.mvar, atLimit};
        }
    }
    if (const Source& slack = island_.sources[slackSource_]; slack.dcLine >= 0) {
        result.dcLineMw[slack.dcLine] = transferOf(slack, network);
    }
    warnOfSlack();
    for (const std::unique_ptr<OuterLoop>& loop : loops_) {
        loop->report(island_, result.controlMoves);
    }
    result.summary.warnings.insert(result.summary.warnings.end(), island_.warnings.begin(), island_.warnings.end());
}

}  // namespace gridsplit::ac
