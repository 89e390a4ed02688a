#include "core/dispatch/ac/assessment.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "core/grid/interfaces.h"

namespace gridsplit::acopf {
namespace {

constexpr double kExpectedError = 1.02;

}  // namespace

bool Assessment::isComplete() const {
    return std::ranges::all_of(consequences, &Consequence::isKnown);
}

std::array<Complex, 2> flowsOf(const Link& link, const State& state) {
    const Complex from = ac::phasor(state[Setup::voltageOf(link.from)], state[Setup::angleOf(link.from)]);
    const Complex to = ac::phasor(state[Setup::voltageOf(link.to)], state[Setup::angleOf(link.to)]);
    return {ac::endPower(link.pi.fromFrom, link.pi.fromTo, from, to).power,
            ac::endPower(link.pi.toTo, link.pi.toFrom, to, from).power};
}

double ratedFlowOf(const Setup& setup, const Link& link, const State& state) {
    auto [sent, returned] = flowsOf(link, state);
    if (setup.network.branches[link.branch].ratedByCurrent) {
        sent /= state[Setup::voltageOf(link.from)];
        returned /= state[Setup::voltageOf(link.to)];
    }
    return std::sqrt(std::max(std::norm(sent), std::norm(returned))) * setup.network.baseMva;
}

std::vector<double> interfaceMw(const Setup& setup, const State& state) {
    const auto mwInto = [&](int branch, bool atFrom) {
        const auto link = std::ranges::lower_bound(setup.links, branch, {}, &Link::branch);
        const bool isLive = link != setup.links.end() && link->branch == branch;
        return isLive ? flowsOf(*link, state)[atFrom ? 0 : 1].real() * setup.network.baseMva : 0;
    };
    std::vector<double> flows(setup.network.interfaces.size());
    std::ranges::transform(setup.network.interfaces, flows.begin(),
                           [&](const Interface& corridor) { return flowOver(corridor, mwInto); });
    return flows;
}

double intactCost(const Setup& setup, const State& state) {
    double excess = 0;
    const std::vector<double> flows = interfaceMw(setup, state);
    for (int index = 0; index < count(flows); ++index) {
        const Interface& corridor = setup.network.interfaces[index];
        excess += std::max({0.0, flows[index] - corridor.maxMw, corridor.minMw - flows[index]});
    }
    for (const Link& link : setup.links) {
        excess += std::max(0.0, ratedFlowOf(setup, link, state) - setup.network.branches[link.branch].normalRating());
    }
    return setup.generationCost(state) + setup.options.penalty * excess;
}

Assessor::Assessor(const Setup& setup, admm::ConvergenceTest& test)
    : setup_(setup), test_(test), all_(setup.secured.size()) {
    std::iota(all_.begin(), all_.end(), 0);
    if (!all_.empty()) {
        const security::AftermathFinder finder(setup.network);
        for (const Contingency& contingency : setup.secured) {
            losses_.emplace_back(setup, finder.after(contingency));
        }
    }
}

void Assessor::forEachBatch(const State& state, int batches,
                            const std::function<void(ContingencyJudge&, int)>& work) const {
    if (batches == 0) {
        return;
    }
    const Network operating = setup_.operating(state);
    const security::ContingencySolver solver(operating, {.alwaysSupport = true});
    parallelFor(batches, [&](int batch) {
        if (test_.cluster().owns(batch)) {
            ContingencyJudge judge(setup_, state, solver);
            work(judge, batch);
        }
    });
}

Consequence Assessor::consequenceOf(ContingencyJudge& judge, int contingency, const Plan& plan,
                                    std::vector<double>& peakMva) const {
    const Contingency& outage = setup_.secured[contingency];
    const Loss& loss = losses_[contingency];
    Consequence unaided = judge.solve(outage, loss, {});
    if (unaided.hasState) {
        for (const Overload& flow : judge.solver().flowsOver(0)) {
            peakMva[flow.branch] = std::max(peakMva[flow.branch], flow.flowMva);
        }
    }
    if (!setup_.isCorrective() || (unaided.hasState && unaided.excesses.empty())) {
        return unaided;
    }
    Consequence aided = plan.moves.empty() ? unaided : judge.solve(outage, loss, plan.moves);
    if (aided.totalMva() > kExpectedError * plan.expectedMva) {
        aided = judge.relieve(outage, loss, aided);
    }
    aided.overloadBeforeMva = unaided.overloadBeforeMva;
    return aided.hasState && (!unaided.hasState || aided.totalMva() <= unaided.totalMva()) ? aided : unaided;
}

void Assessor::extend(Assessment& assessment, std::span<const int> contingencies, std::span<const Plan> plans) const {
    assessment.consequences.resize(all_.size());
    assessment.peakMva.resize(setup_.network.branches.size(), 0);
    std::vector<int> lacking;
    std::ranges::copy_if(contingencies, std::back_inserter(lacking),
                         [&](int index) { return !assessment.consequences[index].isKnown; });
    std::vector<std::vector<double>> peaks(batchesFor(count(lacking)), assessment.peakMva);
    std::vector<Consequence> found =
        forEach<Consequence>(assessment.optimum.state, count(lacking), [&](ContingencyJudge& judge, int slot) {
            const int index = lacking[slot];
            return test_.control().stop.stop_requested()
                       ? Consequence()
                       : consequenceOf(judge, index, plans.empty() ? Plan() : plans[index], peaks[slot % count(peaks)]);
        });
    for (int slot = 0; slot < count(lacking); ++slot) {
        assessment.consequences[lacking[slot]] = std::move(found[slot]);
    }
    shareOwned(test_.cluster(), peaks);
    for (const std::vector<double>& part : peaks) {
        std::ranges::transform(part, assessment.peakMva, assessment.peakMva.begin(), std::ranges::max);
    }
    total(assessment);
}

void Assessor::trimRedispatch(Assessment& assessment) const {
    std::vector<int> moving;
    std::ranges::copy_if(all_, std::back_inserter(moving),
                         [&](int index) { return !assessment.consequences[index].moves.empty(); });
    std::vector<Consequence> trimmed =
        forEach<Consequence>(assessment.optimum.state, count(moving), [&](ContingencyJudge& judge, int slot) {
            const int index = moving[slot];
            const Consequence& known = assessment.consequences[index];
            if (test_.shouldHurry()) {
                return known;
            }
            const Contingency& outage = setup_.secured[index];
            Consequence found = judge.relieve(outage, losses_[index], judge.solve(outage, losses_[index], known.moves));
            found.overloadBeforeMva = known.overloadBeforeMva;
            return found.hasState && found.totalMva() <= known.totalMva() ? found : known;
        });
    for (int slot = 0; slot < count(moving); ++slot) {
        assessment.consequences[moving[slot]] = std::move(trimmed[slot]);
    }
    total(assessment);
}

void Assessor::total(Assessment& assessment) const {
    double excess = 0;
    assessment.unsolved = 0;
    for (const Consequence& consequence : assessment.consequences) {
        excess += consequence.totalMva();
        assessment.unsolved += consequence.hasState ? 0 : 1;
    }
    assessment.objective = intactCost(setup_, assessment.optimum.state) + setup_.options.penalty * excess;
}

}  // namespace gridsplit::acopf
