// The largest entries of each row of the LODF matrix and a bound on the rest, in the manner of bounding methods of
// contingency analysis (Brandwajn, 1988).

#include "core/security/dc/outage_index.h"

#include <cmath>

#include "core/base/spread.h"
#include "core/security/dc/branch_sweep.h"
#include "core/security/dc/watch_list.h"

namespace gridsplit::dc {
namespace {

using kernels::kLanes;

constexpr int kListed = 24;
constexpr int kShareSize = 32 * kLanes;
constexpr double kRoundingMw = 1e-10;
/// An allowance covers the present flow and this share of the rating, or the mean flow if that is less.
constexpr double kRatingShare = 0.25;

/// The strongest effects on one branch so far.
class Shortlist {
public:
    double bar() const { return bar_; }
    void offer(int outage, double mw) {
        if (mw > bar_) {
            candidates_.push_back({outage, mw});
        }
        if (count(candidates_) == 2 * kListed) {
            cut();
        }
    }
    const std::vector<Term>& cut() {
        if (count(candidates_) > kListed) {
            std::ranges::nth_element(candidates_, candidates_.begin() + kListed, std::greater{}, &Term::weight);
            bar_ = candidates_[kListed].weight;
            candidates_.resize(kListed);
        }
        return candidates_;
    }

private:
    double bar_ = kRoundingMw;
    std::vector<Term> candidates_;
};

std::vector<int> meshedBranches(const WatchList& watch) {
    const Network& network = watch.model.network();
    std::vector<int> meshed;
    for (int branch = 0; branch < count(network.branches); ++branch) {
        if (network.isLive(network.branches[branch]) && !watch.isBridge[branch]) {
            meshed.push_back(branch);
        }
    }
    return meshed;
}

int firstUnknown(const Model& model, int branch) {
    return std::min(model.flowRows()[branch].plus, model.flowRows()[branch].minus);
}

}  // namespace

struct OutageIndex::Share {
    std::vector<Row> rows;
    std::vector<Effect> effects;

    void carry(Parcel& parcel) { parcel(rows, effects); }
};

bool OutageIndex::pays(const WatchList& watch) {
    const auto isSimple = [&](const Contingency& contingency) { return watch.isSimple(contingency); };
    return 4 * std::ranges::count_if(watch.contingencies, isSimple) >= count(watch.model.network().branches);
}

OutageIndex::OutageIndex(const WatchList& watch, const std::vector<double>& flows,
                         const admm::ConvergenceTest& convergence)
    : meshed_(meshedBranches(watch)) {
    const Model& model = watch.model;
    std::ranges::stable_sort(meshed_, {}, [&](int branch) { return firstUnknown(model, branch); });
    listOutages(watch, flows);
    std::vector<kernels::Difference> probes;
    for (const Outage& outage : outages_) {
        probes.push_back(model.flowRows()[outage.branch]);
        probes.back().gain *= outage.allowance;
    }

    const Regions regions(model, probes, count(meshed_));
    const int total = count(meshed_);
    std::vector<Share> shares =
        spread<Share>(convergence.cluster(), (total + kShareSize - 1) / kShareSize, [&](int share) {
            return indexShare(watch, regions, probes, share * kShareSize, std::min(total, (share + 1) * kShareSize),
                              convergence);
        });
    std::vector<double> ownResponses(flows.size(), kUnknown);
    effects_.reserve(meshed_.size() * kListed);
    for (Share& share : shares) {
        for (Row row : share.rows) {
            ownResponses[meshed_[rows_.size()]] = row.ownResponse;
            row.firstEffect += count(effects_);
            rows_.push_back(row);
        }
        effects_.insert(effects_.end(), share.effects.begin(), share.effects.end());
        share = {};
    }
    for (Outage& outage : outages_) {
        outage.shiftPerMw = 1 / (model.shiftGain(outage.branch) - ownResponses[outage.branch]);
    }
}

void OutageIndex::listOutages(const WatchList& watch, const std::vector<double>& flows) {
    double meanMw = 1;
    for (const int branch : meshed_) {
        meanMw += std::abs(flows[branch]) / count(meshed_);
    }
    const std::vector<double> ownResponses = watch.model.roughOwnResponses();
    for (int contingency = 0; contingency < count(watch.contingencies); ++contingency) {
        if (const Contingency& lost = watch.contingencies[contingency]; watch.isSimple(lost)) {
            const int branch = lost.branches[0];
            const double mw = std::abs(flows[branch]) + std::min(kRatingShare * watch.limits.emergency[branch], meanMw);
            const double shift = mw / std::abs(watch.model.shiftGain(branch) - ownResponses[branch]);
            outages_.push_back({contingency, branch, std::isnormal(shift) ? shift : 1});
        }
    }
    std::ranges::stable_sort(outages_, {}, [&](const Outage& each) { return firstUnknown(watch.model, each.branch); });
}

OutageIndex::Share OutageIndex::indexShare(const WatchList& watch, const Regions& regions,
                                           std::span<const kernels::Difference> probes, int first, int end,
                                           const admm::ConvergenceTest& convergence) const {
    const std::vector<kernels::Difference>& flowRows = watch.model.flowRows();
    Share share{std::vector<Row>(end - first)};
    BranchSweep sweep(watch.model, regions);
    for (int place = first; place < end && !convergence.shouldHurry(); place += kLanes) {
        const auto branches = std::span(meshed_).subspan(place, std::min(kLanes, end - place));
        std::array<Shortlist, kLanes> lists;
        kernels::Lanes bars;
        bars.of.fill(kRoundingMw);
        sweep.scan(branches, {}, bars, [&](int outage) {
            for (int lane = 0; lane < count(branches); ++lane) {
                if (outages_[outage].branch != branches[lane]) {
                    lists[lane].offer(outage, std::abs(sweep.read(probes[outage], lane)));
                    bars.of[lane] = lists[lane].bar();
                }
            }
        });
        for (int lane = 0; lane < count(branches); ++lane) {
            const std::vector<Term>& strongest = lists[lane].cut();
            share.rows[place - first + lane] = {lists[lane].bar(), sweep.read(flowRows[branches[lane]], lane),
                                                count(share.effects), count(strongest)};
            for (const Term& term : strongest) {
                share.effects.push_back({term.index, sweep.read(flowRows[outages_[term.index].branch], lane)});
            }
        }
    }
    return share;
}

std::span<const OutageIndex::Effect> OutageIndex::effects(int place) const {
    return std::span(effects_).subspan(rows_[place].firstEffect, rows_[place].effects);
}

}  // namespace gridsplit::dc
