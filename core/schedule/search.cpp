// Multi-period dispatch by ADMM between devices and network, with constraint generation on the flow limits. It stops
// on the duality gap.

#include "core/schedule/search.h"

#include <algorithm>
#include <cmath>

#include "core/admm/solver.h"
#include "core/schedule/answer.h"
#include "core/schedule/diagnosis.h"
#include "core/schedule/finish/finish.h"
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
    Search(const Day& day, NetworkForm form, admm::ConvergenceTest& convergence)
        : day_(day),
          form_(form),
          convergence_(convergence),
          balancer_(day, middlePlan(day)),
          certificate_(day, convergence) {}

    std::optional<Obstacle> run(ScheduleResult& result) {
        obstacle_ = plainObstacle(day_);
        if (!obstacle_) {
            seekBalance(kFirstBalancerSweeps);
        }
        const Status status = obstacle_ ? Status::Infeasible : iterate();
        result.summary = convergence_.summary(status, obstacle_ ? obstacle_->text : "");
        if (const std::optional<Plan>& plan = certificate_.plan(); plan && !obstacle_) {
            writeAnswer(day_, *plan, certificate_.duals(), result);
            result.lowerBound = std::min(certificate_.lowerBound() * day_.horizon.stepHours, result.objective);
            result.rho = point_.rho;
        }
        return obstacle_;
    }

private:
    void seekBalance(int sweeps) {
        feasibility_ = balancer_.run(sweeps, [this] { return convergence_.interruption().has_value(); });
        if (feasibility_ == Balancer::Outcome::Impossible) {
            obstacle_ = provenObstacle(day_, balancer_);
        }
    }

    /// A named method runs as published, and without a balanced plan the prices may have no optimum.
    bool mayFinishAtOnce() const {
        return resumes(day_) && form_ == NetworkForm::Grid && convergence_.options().method == "auto" &&
               feasibility_ == Balancer::Outcome::Balanced;
    }

    /// A round lasts until the limits that the problem holds must change.
    Status iterate() {
        point_ = startingPoint(day_, balancer_.plan(), form_);
        point_.rho = convergence_.options().rho.value_or(point_.rho);
        certificate_.restart(point_.duals);
        std::vector<bool> isPrepared(day_.grids.size(), false);
        for (int t = day_.periods() / 2, left = day_.periods(); left > 0; t = (t + 1) % day_.periods(), --left) {
            if (!isPrepared[day_.gridOfPeriod[t]]) {
                isPrepared[day_.gridOfPeriod[t]] = true;
                day_.gridIn(t).prepareScreening(day_.flows(point_.plan, t), convergence_);
            }
        }
        working_ = std::make_unique<WorkingSet>(day_, point_, form_);
        if (mayFinishAtOnce()) {
            finish(day_, point_, *working_, certificate_, convergence_);
            if (const std::optional<Status> end = certificate_.holds() ? Status::Solved : convergence_.interruption()) {
                return *end;
            }
            // Prices that ran off could refuse every plan that ADMM finds.
            certificate_.restart(point_.duals);
        }
        Status status = Status::Solved;
        while (status == Status::Solved && !certificate_.holds() && !obstacle_) {
            status = runRound();
        }
        if (status != Status::Solved && status != Status::Diverged && convergence_.iterations() > 0) {
            certificate_.tryRepair(point_);
        }
        return obstacle_ ? Status::Infeasible : certificate_.holds() ? Status::Solved : status;
    }

    Status runRound() {
        const Cluster& cluster = convergence_.cluster();
        const auto form = (form_ == NetworkForm::Grid ? makeGridForm : makeLinesForm)(day_, working_->held(), cluster);
        convergence_.setBlocks(form->ownBlocks(cluster));
        admm::Solver solver(form->problem(), form->iterateAt(point_), convergence_, {.checkInterval = kCheckInterval});
        int settlingLeft = std::min(kMostSettlingIterations, kSettlingWork / std::max(1, form->problem().rowCount()));
        return solver.run([&](const admm::Iterate& iterate, const admm::Residuals& residuals) {
            form->read(iterate, point_);
            const double regret = certificate_.raiseBound(point_);
            const bool wasCertified = certificate_.holds();
            if (!wasCertified && mustChange(regret)) {
                return true;
            }
            settlingLeft -= certificate_.holds() ? kCheckInterval : 0;
            const bool done = certificate_.holds() && (settlingLeft < 0 || residuals.within(convergence_.tolerance()));
            if (done && wasCertified) {
                certificate_.tryRepair(point_);
            }
            return done;
        });
    }

    /// Whether this round's problem is no longer worth iterating on. A repair, or a look at every flow, costs several
    /// iterations, so each waits for a share of those done so far.
    bool mustChange(double regret) {
        const int done = convergence_.iterations();
        const bool repairs = regret <= certificate_.allowedGap() && done >= nextRepair_;
        if (repairs) {
            nextRepair_ = done + done / 10;
            certificate_.tryRepair(point_);
        }
        if (certificate_.holds() || (!repairs && done < nextLook_)) {
            return false;
        }
        nextLook_ = done + std::max(2 * kCheckInterval, done / 6);
        if (feasibility_ == Balancer::Outcome::Undecided && !certificate_.plan()) {
            seekBalance(nextLook_ - done);
        }
        return obstacle_ || working_->update(point_, certificate_.allowedGap() / 10);
    }

    const Day& day_;
    NetworkForm form_;
    admm::ConvergenceTest& convergence_;
    Balancer balancer_;
    Balancer::Outcome feasibility_ = Balancer::Outcome::Undecided;
    std::optional<Obstacle> obstacle_;
    std::unique_ptr<WorkingSet> working_;
    Point point_;
    Certificate certificate_;
    int nextLook_ = 0;
    int nextRepair_ = 0;
};

}  // namespace

std::optional<Obstacle> search(const Day& day, admm::ConvergenceTest& convergence, ScheduleResult& result) {
    return Search(day, result.form, convergence).run(result);
}

}  // namespace gridsplit::scheduling
