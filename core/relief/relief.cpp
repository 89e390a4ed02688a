// Generation shift factors choose the moves (Wood, Wollenberg and Sheblé), and power flows size them.
#include "core/relief/relief.h"

#include <algorithm>
#include <cmath>
#include <functional>
#include <map>
#include <numeric>
#include <tuple>
#include <utility>

#include "core/ac/limits.h"
#include "core/base/parallel.h"
#include "core/dc/cost_curve.h"
#include "core/relief/factors.h"
#include "core/security/contingency_list.h"
#include "core/security/dc_states.h"

namespace gridsplit {
namespace {

using Pair = ReliefResult::Pair;
using Unit = ReliefResult::Unit;

constexpr double kLeastEffect = 0.02;  ///< MW off the branch for each MW moved.
constexpr double kLeastMoveMw = 0.1;
constexpr double kUnloadedShare = 0.9;
constexpr int kPairsTried = 8;
constexpr int kPairsOfOneUnit = 3;
constexpr int kOutagesListed = 10;

class ReliefFinder {
public:
    ReliefFinder(const Network& network, const ReliefQuestion& question, const RunControl& control)
        : question_(question), control_(control) {
        result_.model = question.options.model;
        result_.branch = question.branch;
        result_.after = question.after;
        requireLive(dc::LiveGrid(network).network(), question.branch);
        intact_ = intactOf(network);
        result_.summary = intact_.summary;
        operating_ = intact_.summary.status == Status::Solved ? solvedNetwork(network, intact_.intact) : network;
    }

    ReliefResult find() {
        state_ = stateOf(operating_, intact_);
        if (state_.summary.status != Status::Solved) {
            result_.summary.status = state_.summary.status;
            result_.summary.message = state_.summary.message;
            return result_;
        }
        findShiftFactors();
        result_.flow = ac::ratedFlow(operating_, state_, question_.branch);
        result_.rating = ratingOf(question_.branch);
        result_.aim = result_.isOverloaded() ? result_.rating : kUnloadedShare * result_.flow;
        result_.pairs = likelyPairs();
        parallelFor(count(result_.pairs), [&](int pair) { verify(result_.pairs[pair]); });
        std::erase_if(result_.pairs, [&](const Pair& pair) { return !(pair.flow < result_.flow); });
        std::ranges::stable_sort(result_.pairs, {}, [&](const Pair& pair) {
            return std::tuple(!pair.suffices, !pair.worsened.empty(), rankOf(pair));
        });
        findOutages();
        return result_;
    }

private:
    SecurityResult intactOf(const Network& network) const {
        SecurityResult intact = analyseSecurity(network, question_.options, {ContingencyList()});
        intact.summary.notChecked.clear();
        return intact;
    }

    PowerFlowResult stateOf(const Network& network, const SecurityResult& intact) const {
        return question_.after && intact.summary.status == Status::Solved
                   ? stateAfter(network, intact, *question_.after)
                   : intact.intact;
    }

    double ratingOf(int index) const {
        const Branch& branch = operating_.branches[index];
        return question_.after ? branch.emergencyRating() : branch.normalRating();
    }

    double costOf(int unit, double mw) const { return curves_.at(unit).at(mw); }

    void findShiftFactors() {
        const Contingency lost = question_.after.value_or(Contingency());
        const security::Aftermath aftermath = security::AftermathFinder(operating_).after(lost);
        const Network after = security::networkAfter(operating_, lost, aftermath);
        const dc::LiveGrid grid(after);
        const Network& live = grid.network();
        requireLive(live, question_.branch);
        const dc::Model model(live);
        std::vector<double> weights(live.branches.size(), 0);
        weights[question_.branch] = state_.branches[question_.branch].fromMw < 0 ? -1 : 1;
        const std::vector<double> ptdf = model.weightedPtdf(weights);
        const auto isNear = [&](int bus) {
            return model.islands().ofBus[bus] == model.islands().ofBus[live.branches[question_.branch].from];
        };

        std::pair<double, double> ofLoad{0, 0};
        for (int bus = 0; bus < count(live.buses); ++bus) {
            const double mw = isNear(bus) ? std::max(live.buses[bus].loadMw, 1e-9) : 0;
            ofLoad = {ofLoad.first + mw * ptdf[bus], ofLoad.second + mw};
        }
        // What a lost unit gave, the others give in its place.
        std::pair<double, double> ofPickUp{0, 1e-9};
        for (const Generator& unit : live.generators) {
            const double share = live.isLive(unit) && isNear(unit.bus) ? security::participationOf(unit) : 0;
            ofPickUp = {ofPickUp.first + share * ptdf[unit.bus], ofPickUp.second + share};
        }
        const Islands before = findIslands(operating_);
        const dc::StandIn standIn(operating_);
        for (int index = 0; index < count(live.generators); ++index) {
            const Generator& unit = operating_.generators[index];
            if (operating_.isLive(unit) &&
                before.ofBus[unit.bus] == before.ofBus[live.branches[question_.branch].from]) {
                const double own =
                    live.isLive(live.generators[index]) ? ptdf[unit.bus] : ofPickUp.first / ofPickUp.second;
                Unit& entry = result_.units.emplace_back(Unit{index, own - ofLoad.first / ofLoad.second, unit.pMw});
                if (operating_.hasCosts) {
                    curves_.emplace(index, dc::generatorCurve(operating_, index, standIn, unit.pMw));
                    const double mw = std::clamp(unit.pMw, unit.pMin, std::max(unit.pMin, unit.pMax - kLeastMoveMw));
                    entry.price = (costOf(index, mw + kLeastMoveMw) - costOf(index, mw)) / kLeastMoveMw;
                }
            }
        }
        std::ranges::stable_sort(result_.units, std::greater(), &Unit::shiftFactor);
    }

    double roomOf(int lowered, int raised) const {
        const Generator& down = operating_.generators[lowered];
        const Generator& up = operating_.generators[raised];
        return std::min(down.pMw - down.pMin, up.pMax - up.pMw);
    }

    /// Of those that suffice the cheapest, or the smallest without costs; of the others the one that does most.
    static double rankOf(const Pair& pair) {
        return !pair.suffices ? pair.flow : std::isnan(pair.costPerHour) ? pair.mw : pair.costPerHour;
    }

    std::vector<Pair> likelyPairs() const {
        const auto isBetter = [](const Pair& one, const Pair& other) {
            return std::pair(!one.suffices, rankOf(one)) < std::pair(!other.suffices, rankOf(other));
        };
        std::vector<Pair> all;
        for (const Unit& down : result_.units) {
            std::vector<Pair> own;
            for (const Unit& up : result_.units) {
                const double effect = down.shiftFactor - up.shiftFactor;
                if (const double room = roomOf(down.generator, up.generator);
                    effect >= kLeastEffect && room >= kLeastMoveMw) {
                    const double needed = (result_.flow - result_.aim) / effect;
                    const double mw = std::min(needed, room);
                    own.push_back({down.generator, up.generator, mw, mw * (up.price - down.price),
                                   result_.flow - effect * mw, needed <= room});
                }
            }
            const auto kept = own.begin() + std::min(count(own), kPairsTried);
            std::ranges::partial_sort(own, kept, isBetter);
            all.insert(all.end(), own.begin(), kept);
        }
        std::ranges::stable_sort(all, isBetter);
        std::vector<Pair> chosen;
        std::map<int, int> uses;
        for (const Pair& pair : all) {
            if (count(chosen) < kPairsTried && uses[pair.lowered] < kPairsOfOneUnit &&
                uses[pair.raised] < kPairsOfOneUnit) {
                ++uses[pair.lowered];
                ++uses[pair.raised];
                chosen.push_back(pair);
            }
        }
        return chosen;
    }

    /// By the secant method on the move.
    void verify(Pair& pair) const {
        constexpr int kMostSolves = 6;
        const double room = roomOf(pair.lowered, pair.raised);
        PowerFlowResult state;
        std::pair<double, double> last{0, result_.flow};
        for (int solves = 1; true; ++solves) {
            Network moved = operating_;
            moved.generators[pair.lowered].pMw -= pair.mw;
            moved.generators[pair.raised].pMw += pair.mw;
            state = stateOf(moved, intactOf(moved));
            pair.flow =
                state.summary.status == Status::Solved ? ac::ratedFlow(moved, state, question_.branch) : kUnknown;
            const double slope = (pair.flow - last.second) / (pair.mw - last.first);
            const double next = std::min(room, pair.mw - (pair.flow - result_.aim) / slope);
            if (solves == kMostSolves || !(slope < 0 && next > 0) ||
                std::abs(slope * (next - pair.mw)) < ac::kMvaMargin / 2) {
                break;
            }
            last = {std::exchange(pair.mw, next), pair.flow};
        }
        pair.suffices = pair.flow <= result_.aim + ac::kMvaMargin;
        if (std::isnan(pair.flow)) {
            return;
        }
        if (operating_.hasCosts) {
            const auto rise = [&](int unit, double mw) {
                return costOf(unit, operating_.generators[unit].pMw + mw) -
                       costOf(unit, operating_.generators[unit].pMw);
            };
            pair.costPerHour = rise(pair.raised, pair.mw) + rise(pair.lowered, -pair.mw);
        }
        for (int branch = 0; branch < count(state.branches); ++branch) {
            const double flow = ac::ratedFlow(operating_, state, branch);
            if (branch != question_.branch &&
                ac::isOverloaded(flow, std::max(ratingOf(branch), ac::ratedFlow(operating_, state_, branch)))) {
                pair.worsened.push_back({branch, flow, ratingOf(branch)});
            }
        }
        sortWorstFirst(pair.worsened);
    }

    /// All are ranked in DC, and the first few solved in the question's model.
    void findOutages() {
        const ContingencyList list =
            security::listContingencies(operating_, question_.contingencies, question_.options.generatorOutages);
        const std::vector<Contingency>& all = list.contingencies;
        result_.summary.notChecked = list.notChecked;
        const Network balanced = solvedNetwork(operating_, security::dcPowerFlow(operating_, true));
        const security::DcStates states(balanced);
        const std::vector<double> before = states.flowsAfter({}, {});
        std::vector<double> after(all.size(), 0);
        parallelFor(count(all), [&](int place) {
            if (!control_.stop.stop_requested()) {
                const std::vector<double> flows = states.flowsAfter(all[place], states.finder().after(all[place]));
                after[place] = flows.empty() ? 0 : flows[question_.branch];
            }
        });
        if (control_.stop.stop_requested()) {
            result_.summary.status = Status::Cancelled;
            return;
        }
        std::vector<int> places(all.size());
        std::iota(places.begin(), places.end(), 0);
        std::erase_if(places, [&](int place) {
            return std::abs(after[place]) < std::abs(before[question_.branch]) + ac::kMvaMargin;
        });
        std::ranges::stable_sort(places, std::greater(), [&](int place) { return std::abs(after[place]); });
        result_.outages.resize(std::min(count(places), kOutagesListed));
        parallelFor(count(result_.outages), [&](int rank) {
            const Contingency& lost = all[places[rank]];
            const double mw = after[places[rank]];
            const bool isSingle = lost.branches.size() == 1 && lost.generators.empty() && !states.finder().splits(lost);
            const PowerFlowResult state = stateAfter(operating_, intact_, lost);
            result_.outages[rank] = {
                lost,
                isSingle ? (mw < 0 ? -1 : 1) * (mw - before[question_.branch]) / std::abs(before[lost.branches[0]])
                         : kUnknown,
                state.summary.status == Status::Solved ? ac::ratedFlow(operating_, state, question_.branch) : kUnknown};
        });
        std::ranges::stable_sort(result_.outages, std::greater(), [](const ReliefResult::Outage& outage) {
            return std::isnan(outage.flow) ? kInfinity : outage.flow;
        });
    }

    const ReliefQuestion& question_;
    const RunControl& control_;
    SecurityResult intact_;
    Network operating_;
    PowerFlowResult state_;  ///< That which the question is about.
    std::map<int, dc::CostCurve> curves_;
    ReliefResult result_;
};

}  // namespace

bool ReliefResult::isOverloaded() const {
    return ac::isOverloaded(flow, rating);
}

ReliefResult findRelief(const Network& network, const ReliefQuestion& question, const RunControl& control) {
    return ReliefFinder(network, question, control).find();
}

}  // namespace gridsplit
