#include "core/dispatch/solver/screening.h"

#include <cmath>
#include <tuple>
#include <utility>

#include "core/dispatch/solver/spread.h"

namespace gridsplit::scopf {
namespace {

using kernels::kLanes;

constexpr int kMostShares = 32;
constexpr int kLeastShareSize = 64;
constexpr size_t kOverloadsBeforeThinning = 500;

struct Share : Screening {
    void carry(Parcel& parcel) { parcel(overloadMw, overloads, peakMw); }
};

/// Screens one run of contingencies.
class Screener {
public:
    Screener(const Setup& setup, const WorkingSet& working, const std::vector<double>& flows, ScreeningOptions options,
             int first, int end)
        : setup_(setup),
          working_(working),
          flows_(flows),
          options_(options),
          first_(first),
          bar_(setup.emergencyRatings) {
        share_.overloadMw.resize(end - first);
        share_.peakMw.resize(options.findsPeaks ? flows.size() : 0);
        for (double& bar : bar_) {
            bar = options.findsPeaks && bar < kInfinity ? 0 : bar + kNegligibleMw;
        }
    }

    void add(int contingency, const std::vector<double>& mw) {
        const Contingency& lost = setup_.contingencies.secured[contingency];
        if (lost.branches.size() == 1 && lost.generators.empty()) {
            waiting_.push_back(contingency);
            waitingBranches_.push_back(lost.branches[0]);
            if (count(waiting_) == kLanes) {
                screenWaiting();
            }
            return;
        }
        const Event event(setup_, contingency);
        const std::vector<double> after = event.flows(flows_, event.pickUp(mw));
        for (int branch = 0; branch < count(after); ++branch) {
            look(contingency, branch, after[branch]);
        }
    }

    Share finish() {
        if (!waiting_.empty()) {
            screenWaiting();
        }
        keepWorst(share_.overloads, working_, options_.listedPerBranch);
        return std::move(share_);
    }

private:
    /// dc::Outage for single branches, eight at once.
    void screenWaiting() {
        const dc::Model& model = setup_.model;
        model.solveForBranches(waitingBranches_, x_);
        const auto response = [&](int branch, int lane) {
            const kernels::Difference& row = model.flowRows()[branch];
            return row.gain * (x_[row.plus].of[lane] - x_[row.minus].of[lane]);
        };
        kernels::Lanes shifts;
        for (int lane = 0; lane < count(waiting_); ++lane) {
            const int lost = waitingBranches_[lane];
            shifts.of[lane] = flows_[lost] / (model.shiftGain(lost) - response(lost, lane));
        }
        kernels::findExceeding(model.flowRows(), x_.data(), shifts, flows_.data(), bar_.data(), exceeding_);
        for (const int branch : exceeding_) {
            for (int lane = 0; lane < count(waiting_); ++lane) {
                if (branch != waitingBranches_[lane]) {
                    look(waiting_[lane], branch, flows_[branch] + response(branch, lane) * shifts.of[lane]);
                }
            }
        }
        waiting_.clear();
        waitingBranches_.clear();
    }

    void look(int contingency, int branch, double flow) {
        if (std::abs(flow) <= bar_[branch]) {
            return;
        }
        const double rating = setup_.emergencyRatings[branch];
        if (options_.findsPeaks) {
            share_.peakMw[branch] = std::max(share_.peakMw[branch], std::abs(flow));
            bar_[branch] = std::min(share_.peakMw[branch], rating + kNegligibleMw);
        }
        const double excess = std::abs(flow) - rating;
        if (excess <= kNegligibleMw) {
            return;
        }
        share_.overloadMw[contingency - first_] += excess;
        if (options_.listedPerBranch > 0 && (excess >= leastListed_[branch] || working_.holds({contingency, branch}))) {
            share_.overloads.push_back({contingency, branch, flow, excess});
        }
        if (share_.overloads.size() > thinAt_) {
            thin();
        }
    }

    /// Once a branch has its full list, anything milder than the last of it need not be noted.
    void thin() {
        keepWorst(share_.overloads, working_, options_.listedPerBranch);
        thinAt_ = 2 * share_.overloads.size() + kOverloadsBeforeThinning;
        int listed = 0;
        int branch = -1;
        for (const Overload& overload : share_.overloads) {
            listed = std::exchange(branch, overload.branch) == overload.branch ? listed : 0;
            if (!working_.holds({overload.contingency, branch}) && ++listed == options_.listedPerBranch) {
                leastListed_[branch] = overload.severityMw;
            }
        }
    }

    const Setup& setup_;
    const WorkingSet& working_;
    const std::vector<double>& flows_;
    ScreeningOptions options_;
    int first_;
    std::vector<double> bar_;  ///< By branch, the flow above which there is something to note.
    std::vector<double> leastListed_ = std::vector<double>(bar_.size(), 0);
    Share share_;
    size_t thinAt_ = kOverloadsBeforeThinning;
    std::vector<int> waiting_;
    std::vector<int> waitingBranches_;
    std::vector<kernels::Lanes> x_;
    std::vector<int> exceeding_;
};

}  // namespace

void keepWorst(std::vector<Overload>& overloads, const WorkingSet& working, int perBranch) {
    std::sort(overloads.begin(), overloads.end(), [](const Overload& a, const Overload& b) {
        return std::tie(a.branch, b.severityMw, a.contingency) < std::tie(b.branch, a.severityMw, b.contingency);
    });
    int branch = -1;
    int listed = 0;
    std::erase_if(overloads, [&](const Overload& overload) {
        listed = std::exchange(branch, overload.branch) == overload.branch ? listed : 0;
        return !working.holds({overload.contingency, overload.branch}) && ++listed > perBranch;
    });
}

Screening screen(const Setup& setup, const WorkingSet& working, const std::vector<double>& mw, ScreeningOptions options,
                 const admm::Monitor& monitor) {
    const std::vector<double> flows = setup.flowsAt(mw);
    const int total = count(setup.contingencies.secured);
    const int size = std::max(kLeastShareSize, (total / kMostShares / kLanes + 1) * kLanes);
    const std::vector<Share> shares = spread<Share>(monitor.cluster(), (total + size - 1) / size, [&](int index) {
        const int end = std::min(total, (index + 1) * size);
        Screener screener(setup, working, flows, options, index * size, end);
        for (int contingency = index * size; contingency < end && !monitor.shouldHurry(); ++contingency) {
            screener.add(contingency, mw);
        }
        return screener.finish();
    });

    Screening all;
    all.peakMw.resize(options.findsPeaks ? flows.size() : 0);
    for (const Share& share : shares) {
        all.overloadMw.insert(all.overloadMw.end(), share.overloadMw.begin(), share.overloadMw.end());
        all.overloads.insert(all.overloads.end(), share.overloads.begin(), share.overloads.end());
        std::transform(share.peakMw.begin(), share.peakMw.end(), all.peakMw.begin(), all.peakMw.begin(),
                       [](double a, double b) { return std::max(a, b); });
    }
    keepWorst(all.overloads, working, options.listedPerBranch);
    return all;
}

}  // namespace gridsplit::scopf
