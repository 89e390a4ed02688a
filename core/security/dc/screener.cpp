// DC contingency screening by line outage distribution factors (Wood, Wollenberg and Sheblé, "Power Generation,
// Operation, and Control"), with the bounds of OutageIndex to pass over most pairs of an outage and a branch.

#include "core/security/dc/screener.h"

#include <numeric>

#include "core/base/spread.h"
#include "core/security/dc/branch_sweep.h"

namespace gridsplit::dc {
namespace {

using kernels::kLanes;

constexpr int kMostShares = 16;
constexpr int kLeastShareSize = 8 * kLanes;
/// A peak may be found this much too low.
constexpr double kPeakRoundingMw = 1e-8;

std::vector<std::span<const int>> inShares(std::span<const int> all) {
    const int size = std::max(kLeastShareSize, (count(all) / kMostShares / kLanes + 1) * kLanes);
    std::vector<std::span<const int>> shares;
    for (int first = 0; first < count(all); first += size) {
        shares.push_back(all.subspan(first, std::min(size, count(all) - first)));
    }
    return shares;
}

/// An outage takes a solve if it has stretched further than this, and a branch if its headroom is less.
/// Returns the stretch with the fewest solves. At 0, every outage takes one and no branch does.
double cheapestStretch(const std::vector<double>& stretches, const std::vector<double>& headrooms) {
    double best = 0;
    std::ptrdiff_t fewest = count(stretches);
    for (double stretch = 0.25; stretch <= 8; stretch *= 1.25) {
        const auto solves = std::ranges::count_if(stretches, [=](double each) { return !(each <= stretch); }) +
                            std::ranges::count_if(headrooms, [=](double each) { return !(each >= stretch); });
        if (solves < fewest) {
            fewest = solves;
            best = stretch;
        }
    }
    return best;
}

/// One screening. Each pair of a contingency and a branch is looked at once, or lies under the index's bound.
class Pass {
public:
    Pass(const WatchList& watch, const std::vector<double>& flows, const ScreeningOptions& options,
         const admm::ConvergenceTest& convergence)
        : watch_(watch),
          options_(options),
          convergence_(convergence),
          flows_(flows),
          peakMw_(options.findsPeaks ? flows_.size() : 0, 0),
          solvedContingencies_(watch.contingencies.size()) {
        std::iota(solvedContingencies_.begin(), solvedContingencies_.end(), 0);
    }

    /// Settles what the index can, and leaves the rest to finish().
    void consult(const OutageIndex& index) {
        std::vector<double> shifts;
        std::vector<double> stretches;
        for (const OutageIndex::Outage& outage : index.outages()) {
            shifts.push_back(flows_[outage.branch] * outage.shiftPerMw);
            stretches.push_back(std::abs(shifts.back()) / outage.allowance);
        }
        const std::vector<double> headrooms = headroomsOf(index, shifts);
        const double stretch = cheapestStretch(stretches, headrooms);
        if (stretch == 0) {
            return;
        }
        std::vector<bool> bounded(watch_.contingencies.size(), false);
        for (int slot = 0; slot < count(shifts); ++slot) {
            if (const OutageIndex::Outage& outage = index.outages()[slot]; stretches[slot] <= stretch) {
                bounded[outage.contingency] = true;
                boundedOutages_.push_back(outage);
                probes_.push_back(watch_.model.flowRows()[outage.branch]);
                probes_.back().gain *= shifts[slot];
            }
        }
        std::erase_if(solvedContingencies_, [&](int contingency) { return bounded[contingency]; });

        Tally tally(watch_, options_.isHeld, options_.listedPerBranch, peakMw_);
        for (int place = 0; place < count(headrooms); ++place) {
            const int branch = index.meshed()[place];
            if (!(headrooms[place] >= stretch)) {
                solvedBranches_.push_back(branch);
                continue;
            }
            for (const auto& [outage, response] : index.effects(place)) {
                if (stretches[outage] <= stretch) {
                    tally.look(index.outages()[outage].contingency, branch, flows_[branch] + response * shifts[outage]);
                }
            }
        }
        lookAtSpurs(index, tally);
        indexed_ = tally.finish();
    }

    Screening finish() {
        std::vector<std::span<const int>> shares = inShares(solvedBranches_);
        const int branchShares = count(shares);
        if (branchShares > 0) {
            regions_.emplace(watch_.model, probes_, count(solvedBranches_));
        }
        std::ranges::copy(inShares(solvedContingencies_), std::back_inserter(shares));
        std::vector<Sightings> found = spread<Sightings>(convergence_.cluster(), count(shares), [&](int share) {
            Tally tally(watch_, options_.isHeld, options_.listedPerBranch, peakMw_);
            share < branchShares ? solveBranches(shares[share], tally) : solveContingencies(shares[share], tally);
            return tally.finish();
        });
        found.push_back(std::move(indexed_));

        Screening all{std::vector<double>(watch_.contingencies.size(), 0), {}, std::move(peakMw_)};
        for (const Sightings& sightings : found) {
            for (const auto& [contingency, mw] : sightings.overloadMw) {
                all.overloadMw[contingency] += mw;
            }
            for (const auto& [branch, mw] : sightings.peakMw) {
                all.peakMw[branch] = std::max(all.peakMw[branch], mw);
            }
            all.overloads.insert(all.overloads.end(), sightings.overloads.begin(), sightings.overloads.end());
        }
        keepWorst(all.overloads, options_.isHeld, options_.listedPerBranch);
        return all;
    }

private:
    /// By meshed branch, the stretch up to which the outages that it does not list neither overload it nor pass the
    /// peak of those that it does. Notes those peaks.
    std::vector<double> headroomsOf(const OutageIndex& index, const std::vector<double>& shifts) {
        std::vector<double> headrooms(index.meshed().size());
        for (int place = 0; place < count(headrooms); ++place) {
            const int branch = index.meshed()[place];
            double bar = watch_.limits.emergency[branch];
            if (!peakMw_.empty() && bar < kInfinity) {
                for (const auto& [outage, response] : index.effects(place)) {
                    peakMw_[branch] = std::fmax(peakMw_[branch], std::abs(flows_[branch] + response * shifts[outage]));
                }
                bar = std::min(bar, peakMw_[branch] + kPeakRoundingMw);
            }
            headrooms[place] = (bar - std::abs(flows_[branch])) / index.restMw(place);
        }
        return headrooms;
    }

    /// A branch on no loop keeps its flow after every outage.
    void lookAtSpurs(const OutageIndex& index, Tally& tally) const {
        std::vector<bool> meshed(flows_.size(), false);
        for (const int branch : index.meshed()) {
            meshed[branch] = true;
        }
        for (int branch = 0; branch < count(flows_); ++branch) {
            for (auto outage = boundedOutages_.begin();
                 !meshed[branch] && outage != boundedOutages_.end() && std::abs(flows_[branch]) > tally.bars()[branch];
                 ++outage) {
                tally.look(outage->contingency, branch, flows_[branch]);
            }
        }
    }

    /// These branches against every bounded outage.
    void solveBranches(std::span<const int> all, Tally& tally) const {
        BranchSweep sweep(watch_.model, *regions_);
        for (int first = 0; first < count(all) && !convergence_.shouldHurry(); first += kLanes) {
            const std::span<const int> branches = all.subspan(first, std::min(kLanes, count(all) - first));
            kernels::Lanes before;
            kernels::Lanes bars;
            for (int lane = 0; lane < count(branches); ++lane) {
                before.of[lane] = flows_[branches[lane]];
                bars.of[lane] = tally.bars()[branches[lane]];
            }
            sweep.scan(branches, before, bars, [&](int slot) {
                const OutageIndex::Outage& outage = boundedOutages_[slot];
                for (int lane = 0; lane < count(branches); ++lane) {
                    const double flow = before.of[lane] + sweep.read(probes_[slot], lane);
                    if (std::abs(flow) > bars.of[lane] && outage.branch != branches[lane]) {
                        tally.look(outage.contingency, branches[lane], flow);
                        bars.of[lane] = tally.bars()[branches[lane]];
                    }
                }
            });
        }
    }

    /// These contingencies against every branch.
    void solveContingencies(std::span<const int> contingencies, Tally& tally) const {
        std::vector<int> singles;
        for (const int contingency : contingencies) {
            if (watch_.isSimple(watch_.contingencies[contingency])) {
                singles.push_back(contingency);
            } else if (!convergence_.shouldHurry()) {
                const std::vector<double> after = options_.flowsAfter(contingency);
                for (int branch = 0; branch < count(after); ++branch) {
                    tally.look(contingency, branch, after[branch]);
                }
            }
        }
        std::vector<kernels::Lanes> x;
        for (int first = 0; first < count(singles) && !convergence_.shouldHurry(); first += kLanes) {
            solveSingles(std::span(singles).subspan(first, std::min(kLanes, count(singles) - first)), x, tally);
        }
    }

    /// Outage for single branches, eight at once.
    void solveSingles(std::span<const int> contingencies, std::vector<kernels::Lanes>& x, Tally& tally) const {
        const Model& model = watch_.model;
        std::vector<int> lost(contingencies.size());
        std::ranges::transform(contingencies, lost.begin(),
                               [&](int contingency) { return watch_.contingencies[contingency].branches[0]; });
        model.solveForBranches(lost, x);
        const auto response = [&](int branch, int lane) {
            const kernels::Difference& row = model.flowRows()[branch];
            return row.gain * (x[row.plus].of[lane] - x[row.minus].of[lane]);
        };
        kernels::Lanes shifts;
        for (int lane = 0; lane < count(lost); ++lane) {
            shifts.of[lane] = flows_[lost[lane]] / (model.shiftGain(lost[lane]) - response(lost[lane], lane));
        }
        std::vector<int> exceeding;
        kernels::findExceeding(model.flowRows(), x.data(), shifts, flows_.data(), tally.bars().data(), exceeding);
        for (const int branch : exceeding) {
            for (int lane = 0; lane < count(lost); ++lane) {
                if (branch != lost[lane]) {
                    tally.look(contingencies[lane], branch, flows_[branch] + response(branch, lane) * shifts.of[lane]);
                }
            }
        }
    }

    const WatchList& watch_;
    const ScreeningOptions& options_;
    const admm::ConvergenceTest& convergence_;
    const std::vector<double>& flows_;
    std::vector<double> peakMw_;
    std::vector<int> solvedContingencies_;
    std::vector<int> solvedBranches_;
    std::vector<OutageIndex::Outage> boundedOutages_;
    std::vector<kernels::Difference> probes_;  ///< One for each of those.
    std::optional<Regions> regions_;
    Sightings indexed_;
};

}  // namespace

void Screener::prepare(const std::vector<double>& flows, const admm::ConvergenceTest& convergence) {
    if (!index_ && OutageIndex::pays(watch_)) {
        index_.emplace(watch_, flows, convergence);
    }
}

Screening Screener::screen(const std::vector<double>& flows, const ScreeningOptions& options,
                           const admm::ConvergenceTest& convergence) {
    prepare(flows, convergence);
    Pass pass(watch_, flows, options, convergence);
    if (index_) {
        pass.consult(*index_);
    }
    return pass.finish();
}

}  // namespace gridsplit::dc
