#include "core/schedule/search.h"

#include <algorithm>
#include <cmath>

#include "core/admm/solver.h"
#include "core/schedule/answer.h"
#include "core/schedule/diagnosis.h"
#include "core/schedule/repair.h"
#include "core/schedule/screening.h"
#include "core/schedule/start.h"

namespace gridsplit::scheduling {
namespace {

constexpr int kCheckInterval = 20;
constexpr int kFirstBalancerSweeps = 2000;
/// The cost is flat near the optimum, so the gap closes before the prices settle. Iterations go on until the
/// residuals meet the tolerance too, for at most this many rows times iterations: a few hundredths of a second.
constexpr int kSettlingWork = 1'500'000;
constexpr int kMostSettlingIterations = 1000;

class Search {
public:
    Search(const Day& day, NetworkForm form, admm::Monitor& monitor)
        : day_(day), form_(form), monitor_(monitor), balancer_(day, middlePlan(day)) {}

    void run(ScheduleResult& result) {
        obstacle_ = plainObstacle(day_);
        if (!obstacle_) {
            seekBalance(kFirstBalancerSweeps);
        }
        const Status status = obstacle_ ? Status::Infeasible : iterate();
        result.summary = monitor_.summary(status, obstacle_.value_or(""));
        if (best_ && !obstacle_) {
            writeAnswer(day_, *best_, bestDuals_, result);
            result.lowerBound = std::min(lower_ * day_.horizon.stepHours, result.objective);
            result.rho = point_.rho;
        }
    }

private:
    void seekBalance(int sweeps) {
        feasibility_ = balancer_.run(sweeps, [this] { return monitor_.interruption().has_value(); });
        if (feasibility_ == Balancer::Outcome::Impossible) {
            obstacle_ = provenObstacle(day_, balancer_);
        }
    }

    /// A round lasts until the limits that the problem holds must change.
    Status iterate() {
        point_ = startingPoint(day_, balancer_.plan(), form_);
        point_.rho = monitor_.options().rho.value_or(point_.rho);
        bestDuals_ = point_.duals;
        if (form_ == NetworkForm::Grid) {
            screening_ = std::make_unique<Screening>(day_, point_);
        }
        Status status = Status::Solved;
        while (status == Status::Solved && !isCertified() && !obstacle_) {
            status = runRound();
        }
        if (status != Status::Solved && status != Status::Diverged && monitor_.iterations() > 0) {
            tryRepair();
        }
        return obstacle_ ? Status::Infeasible : isCertified() ? Status::Solved : status;
    }

    Status runRound() {
        const Cluster& cluster = monitor_.cluster();
        const auto form = screening_ ? makeGridForm(day_, screening_->held(), cluster) : makeLinesForm(day_, cluster);
        monitor_.setBlocks(form->ownBlocks(cluster));
        admm::Solver solver(form->problem(), form->iterateAt(point_), monitor_, {.checkInterval = kCheckInterval});
        int settlingLeft = std::min(kMostSettlingIterations, kSettlingWork / std::max(1, form->problem().rowCount()));
        return solver.run([&](const admm::Iterate& iterate, const admm::Residuals& residuals) {
            form->read(iterate, point_);
            const double regret = raiseBound();
            const bool wasCertified = isCertified();
            if (!wasCertified && mustChange(regret)) {
                return true;
            }
            settlingLeft -= isCertified() ? kCheckInterval : 0;
            const bool done = isCertified() && (settlingLeft < 0 || residuals.within(monitor_.tolerance()));
            if (done && wasCertified) {
                tryRepair();
            }
            return done;
        });
    }

    /// The gap that the tolerance allows around this cost.
    double allowedGap(double cost) const {
        return monitor_.tolerance() * std::max(std::abs(cost), 1 / day_.horizon.stepHours);
    }

    bool isCertified() const { return best_ && upper_ - lower_ <= allowedGap(upper_); }

    /// Returns about the least gap that a repair of the present plan could reach.
    double raiseBound() {
        const DualBound bound = dualBound(day_, point_.duals, point_.plan);
        if (bound.value > lower_) {
            lower_ = bound.value;
            bestDuals_ = point_.duals;
            if (best_ && gainsFromImbalance(*best_, upper_)) {
                best_.reset();
                upper_ = kInfinity;
            }
            showBounds();
        }
        return bound.regret - (lower_ - bound.value);
    }

    /// Whether this round's problem is no longer worth iterating on. A repair, or a look at every flow, costs several
    /// iterations, so each waits for a share of those done so far.
    bool mustChange(double regret) {
        const int done = monitor_.iterations();
        const bool repairs = regret <= allowedGap(lower_) && done >= nextRepair_;
        if (repairs) {
            nextRepair_ = done + done / 10;
            tryRepair();
        }
        if (isCertified() || (!repairs && done < nextLook_)) {
            return false;
        }
        nextLook_ = done + std::max(2 * kCheckInterval, done / 6);
        if (feasibility_ == Balancer::Outcome::Undecided && !best_) {
            seekBalance(nextLook_ - done);
        }
        return obstacle_ || (screening_ && screening_->update(point_.plan, point_.duals, allowedGap(lower_) / 10));
    }

    /// Where prices are extreme, even the imbalance that a repair may leave would show in the cost.
    bool gainsFromImbalance(const Plan& plan, double cost) const {
        const Sheet shortfall = day_.shortfall(plan);
        double worth = 0;
        for (int t = 0; t < day_.periods(); ++t) {
            for (int island = 0; island < day_.islands.size(); ++island) {
                worth += bestDuals_[t].islandPrices[island] * shortfall[island][t];
            }
        }
        return worth > allowedGap(cost) / 4;
    }

    void tryRepair() {
        if (std::optional<Plan> plan = repaired(day_, point_.plan, point_.duals)) {
            const double cost = costOf(day_, *plan).total();
            if (cost < upper_ && !gainsFromImbalance(*plan, cost)) {
                upper_ = cost;
                best_ = std::move(plan);
                showBounds();
            }
        }
    }

    void showBounds() {
        monitor_.setBounds(best_ ? upper_ * day_.horizon.stepHours : kUnknown, lower_ * day_.horizon.stepHours);
    }

    const Day& day_;
    NetworkForm form_;
    admm::Monitor& monitor_;
    Balancer balancer_;
    Balancer::Outcome feasibility_ = Balancer::Outcome::Undecided;
    std::optional<std::string> obstacle_;
    std::unique_ptr<Screening> screening_;  ///< Null in the lines form, which holds every limit.
    Point point_;
    int nextLook_ = 0;
    int nextRepair_ = 0;
    std::optional<Plan> best_;
    double upper_ = kInfinity;
    Duals bestDuals_;
    double lower_ = -kInfinity;
};

}  // namespace

void search(const Day& day, admm::Monitor& monitor, ScheduleResult& result) {
    Search(day, result.form, monitor).run(result);
}

}  // namespace gridsplit::scheduling
