#include "core/security/ac/contingency_solver.h"

#include <algorithm>
#include <map>
#include <utility>

#include "core/security/ac/staircase_flow.h"

namespace gridsplit::security {

using ac::Complex;

namespace {

using Attempt = StaircaseFlow::Attempt;

constexpr std::array<Attempt, 3> kSupportedAttempts = {{{0, 25}, {1, 150}, {20, 400}}};
constexpr Attempt kPlainAttempt{0, 20, true};
constexpr Attempt kSinkingAttempt{1, 100, true};

/// What all copies of a solver share.
struct Intact {
    AcGrid grid;
    bool alwaysSupport;
    StaircaseFlow flow;

    const StaircaseFlow::Bands& bands() const { return alwaysSupport ? grid.emergencyBands : grid.collapseBands; }

    // The intact state may break a rule of the states after it, as a slack beyond its Mvar does. Settling that once
    // spares each contingency the work.
    Intact(const Network& operating, const ContingencySolver::Options& options)
        : grid(operating, options.qLimits), alwaysSupport(options.alwaysSupport), flow(grid) {
        const StaircaseFlow::Point given = flow.point();
        if (!flow.solveByNewton(bands(), {0, 25, !alwaysSupport})) {
            flow.moveTo(given);
        }
        flow.factorHere(bands());
    }
};

}  // namespace

struct ContingencySolver::Work {
    std::shared_ptr<const Intact> intact;
    StaircaseFlow flow;
    std::vector<int> opened;
    Aftermath aftermath;
    bool isFactored = false;

    const AcGrid& grid() const { return intact->grid; }
    int nodeOf(int bus) const {
        const int node = grid().admittance.nodeOf(bus);
        return node >= 0 && flow.point().stairs[node] != Stair::Dead ? node : -1;
    }
    bool carries(int branch) const {
        const int from = grid().links[branch].from;
        return from >= 0 && flow.point().stairs[from] != Stair::Dead &&
               std::ranges::find(opened, branch) == opened.end();
    }

    bool leavesAnIslandUnregulated() const {
        std::vector<bool> isAlive(grid().finder.intact().islands.size(), false);
        std::vector<bool> isRegulated = isAlive;
        for (int node = 0; node < grid().size(); ++node) {
            if (flow.point().stairs[node] != Stair::Dead) {
                const int island = grid().islandOf[node];
                isAlive[island] = true;
                isRegulated[island] = isRegulated[island] || flow.scheduleOf(node).setPoint > 0;
            }
        }
        return isAlive != isRegulated;
    }

    bool solveWithSupport(const StaircaseFlow::Point& start) {
        return std::ranges::any_of(kSupportedAttempts, [&](const Attempt& attempt) {
            flow.moveTo(start);
            return flow.solveByNewton(grid().emergencyBands, attempt);
        });
    }

    /// Takes the support away, and lets the voltages sink. If they find no rest, the supported state is kept.
    bool doWithoutSupport() {
        const StaircaseFlow::Point supported = flow.point();
        StaircaseFlow::Point freed = supported;
        for (int node = 0; node < grid().size(); ++node) {
            Stair& stair = freed.stairs[node];
            const bool regulates = flow.scheduleOf(node).setPoint > 0;
            if (stair == Stair::AtFloor || stair == Stair::AtCeiling) {
                stair = stair == Stair::AtCeiling && regulates ? Stair::AtQmin : Stair::AtQmax;
            }
        }
        flow.moveTo(freed);
        if (flow.solveByNewton(grid().collapseBands, kSinkingAttempt)) {
            return true;
        }
        flow.moveTo(supported);
        return false;
    }

    Outcome solve() {
        const StaircaseFlow::Point start = flow.point();
        const auto outcome = [this] { return flow.hasSupport() ? Outcome::Supported : Outcome::PowerFlow; };
        // With nothing to hold its voltage, an island's equations may still have a solution, at which it cannot run.
        if ((!aftermath.lostUnits.empty() || !aftermath.stoppedDcLines.empty()) && leavesAnIslandUnregulated()) {
            return solveWithSupport(start) && flow.hasSupport() ? Outcome::Supported : Outcome::NoState;
        }
        if (flow.solveByBroyden(intact->bands()) && (intact->alwaysSupport || !flow.hasSupport())) {
            return outcome();
        }
        if (!intact->alwaysSupport) {
            flow.moveTo(start);
            if (flow.solveByNewton(grid().collapseBands, kPlainAttempt)) {
                return Outcome::PowerFlow;
            }
        }
        if (!solveWithSupport(start)) {
            return Outcome::NoState;
        }
        return !intact->alwaysSupport && flow.hasSupport() && doWithoutSupport() ? Outcome::PowerFlow : outcome();
    }

    void describeSources(PowerFlowResult& state) const {
        const double base = grid().network.baseMva;
        std::vector<ac::Source> sources = grid().sourcesAfter(aftermath);
        const std::vector<double> shares = grid().lossShares(sources);
        std::map<int, std::vector<ac::Source*>> regulating;
        for (ac::Source& source : sources) {
            if (source.regulates) {
                regulating[nodeOf(source.bus)].push_back(&source);
            }
        }
        for (const auto& [node, atNode] : regulating) {
            const double mvar = (flow.injection(node) - flow.scheduleOf(node).injection).imag() - flow.support(node);
            ac::shareMvar(mvar * base, atNode);
        }
        for (int index = 0; index < count(sources); ++index) {
            const ac::Source& source = sources[index];
            const int node = nodeOf(source.bus);
            if (source.generator >= 0) {
                state.generators[source.generator] = {
                    source.mw + shares[index] * flow.imbalance(grid().islandOf[node]) * base, source.mvar,
                    source.regulates && flow.point().stairs[node] != Stair::AtSetPoint};
            } else if (!source.isToEnd) {
                state.dcLineMw[source.dcLine] = -source.mw;
            }
        }
    }
};

ContingencySolver::ContingencySolver(const Network& operating, const Options& options) {
    const auto intact = std::make_shared<const Intact>(operating, options);
    work_ = std::make_unique<Work>(Work{intact, intact->flow});
}

ContingencySolver::ContingencySolver(const ContingencySolver& other) : work_(std::make_unique<Work>(*other.work_)) {}

ContingencySolver::~ContingencySolver() = default;

ContingencySolver::Outcome ContingencySolver::solve(const Contingency& contingency, const Redispatch& redispatch) {
    Work& work = *work_;
    work.opened = contingency.branches;
    work.aftermath = work.grid().finder.after(contingency, redispatch.unitMw, redispatch.sheddingMw);
    work.isFactored = false;
    work.flow.apply(work.intact->flow, contingency, work.aftermath);
    return work.solve();
}

const Aftermath& ContingencySolver::aftermath() const {
    return work_->aftermath;
}

int ContingencySolver::iterations() const {
    return work_->flow.iterations();
}

Stair ContingencySolver::stairOf(int bus) const {
    const int node = work_->nodeOf(bus);
    return node < 0 ? Stair::Dead : work_->flow.point().stairs[node];
}

Complex ContingencySolver::voltage(int bus) const {
    const int node = work_->nodeOf(bus);
    return node < 0 ? 0 : work_->flow.point().voltages[node];
}

double ContingencySolver::vm(int bus) const {
    return std::sqrt(std::norm(voltage(bus)));
}

std::vector<Overload> ContingencySolver::flowsOver(double share) const {
    const std::vector<Complex>& voltages = work_->flow.point().voltages;
    const Network& network = work_->grid().network;
    std::vector<Overload> flows;
    for (const auto& [branch, byCurrent, rating, link] : work_->grid().rated) {
        const Complex from = voltages[link.from];
        const Complex to = voltages[link.to];
        const double sent = std::norm(ac::times(link.pi.fromFrom, from) + ac::times(link.pi.fromTo, to));
        const double returned = std::norm(ac::times(link.pi.toFrom, from) + ac::times(link.pi.toTo, to));
        const double squared =
            byCurrent ? std::max(sent, returned) : std::max(sent * std::norm(from), returned * std::norm(to));
        if (squared > share * share * rating * rating && work_->carries(branch)) {
            flows.push_back({branch, std::sqrt(squared) * network.baseMva, network.branches[branch].emergencyRating()});
        }
    }
    return flows;
}

std::vector<ReactiveSupport> ContingencySolver::support() const {
    const AcGrid& grid = work_->grid();
    std::vector<ReactiveSupport> all;
    for (int node = 0; node < grid.size(); ++node) {
        if (const double support = work_->flow.support(node); support != 0) {
            all.push_back({grid.admittance.buses()[node], support * grid.network.baseMva});
        }
    }
    std::ranges::sort(all, {}, &ReactiveSupport::bus);
    return all;
}

ac::EndPower ContingencySolver::endPower(int branch, bool atFrom) const {
    if (!work_->carries(branch)) {
        return {};
    }
    const auto& [from, to, pi] = work_->grid().links[branch];
    const std::vector<Complex>& voltages = work_->flow.point().voltages;
    return atFrom ? ac::endPower(pi.fromFrom, pi.fromTo, voltages[from], voltages[to])
                  : ac::endPower(pi.toTo, pi.toFrom, voltages[to], voltages[from]);
}

PowerFlowResult ContingencySolver::state() const {
    const Network& network = work_->grid().network;
    PowerFlowResult state{.lossesMw = 0, .unservedMw = aftermath().loadLostMw + aftermath().loadShedMw};
    state.summary.iterations = iterations();
    state.summary.primalResidual = work_->flow.mismatch();
    state.spreadSlack = true;
    state.buses.resize(network.buses.size());
    for (int bus = 0; bus < count(network.buses); ++bus) {
        if (work_->nodeOf(bus) >= 0) {
            const double before = network.buses[bus].vaDeg;
            const double turn = std::arg(voltage(bus) * ac::phasor(1, -before * kRadiansPerDegree));
            state.buses[bus] = {vm(bus), before + turn / kRadiansPerDegree};
        }
    }
    for (int branch = 0; branch < count(network.branches); ++branch) {
        const Complex sent = endPower(branch, true).power * network.baseMva;
        const Complex returned = endPower(branch, false).power * network.baseMva;
        state.branches.push_back({sent.real(), sent.imag(), returned.real(), returned.imag()});
        state.lossesMw += sent.real() + returned.real();
    }
    state.generators.resize(network.generators.size());
    state.dcLineMw.resize(network.dcLines.size());
    work_->describeSources(state);
    return state;
}

std::vector<StateSlope> ContingencySolver::mvarSlopes(int bus) const {
    const ac::AdmittanceMatrix& pattern = work_->grid().admittance;
    const std::vector<Complex>& voltages = work_->flow.point().voltages;
    const int node = work_->nodeOf(bus);
    std::vector<StateSlope> slopes;
    if (node < 0) {
        return slopes;
    }
    for (int at = pattern.starts()[node]; at < pattern.starts()[node + 1]; ++at) {
        const int other = pattern.columns()[at];
        ac::PowerSlopes each =
            ac::slopesThroughCurrent(ac::powerTerm(voltages[node], work_->flow.admittances()[at], voltages[other]));
        if (other == node) {
            each = each + ac::slopesThroughVoltage(work_->flow.injection(node));
        }
        slopes.push_back({pattern.buses()[other], each.byAngle.imag(), each.byLogMagnitude.imag()});
    }
    return slopes;
}

std::vector<ScheduleSlope> ContingencySolver::scheduleSlopes(std::span<const StateSlope> quantity) {
    Work& work = *work_;
    const AcGrid& grid = work.grid();
    if (!std::exchange(work.isFactored, true)) {
        work.flow.factorHere(grid.emergencyBands);
    }
    std::vector<Complex> adjoint(grid.size());
    for (const StateSlope& slope : quantity) {
        if (const int node = work.nodeOf(slope.bus); node >= 0) {
            adjoint[node] += Complex(slope.byAngle, slope.byLogMagnitude);
        }
    }
    work.flow.solveAdjoint(adjoint);
    std::vector<ScheduleSlope> slopes(grid.network.buses.size());
    for (int node = 0; node < grid.size(); ++node) {
        const Stair stair = work.flow.point().stairs[node];
        const int bus = grid.admittance.buses()[node];
        if (holdsVoltage(stair)) {
            slopes[bus] = {adjoint[node].real(), 0, adjoint[node].imag() / vm(bus)};
        } else if (stair != Stair::Dead) {
            slopes[bus] = {adjoint[node].real(), adjoint[node].imag(), 0};
        }
    }
    return slopes;
}

}  // namespace gridsplit::security
