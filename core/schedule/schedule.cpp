#include "core/schedule/schedule.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "core/admm/solver.h"
#include "core/base/parallel.h"
#include "core/schedule/answer.h"
#include "core/schedule/diagnosis.h"
#include "core/schedule/repair.h"
#include "core/schedule/screening.h"
#include "core/schedule/start.h"

namespace gridsplit {
namespace {

using namespace scheduling;

constexpr double kDefaultTolerance = 1e-5;
constexpr int kDefaultMaxIterations = 200'000;
constexpr int kCheckInterval = 20;
constexpr int kFirstBalancerSweeps = 2000;

void check(const ScheduleOptions& options, const Network& network, const ScheduleInputs& inputs) {
    if (options.ramp && !(*options.ramp >= 0 && std::isfinite(*options.ramp))) {
        throw InputError(fmt::format("ramp is {}, but must be 0 or more", *options.ramp));
    }
    if (!(options.penalty > 0 && std::isfinite(options.penalty))) {
        throw InputError(fmt::format("penalty is {}, but must be above 0", options.penalty));
    }
    const Profiles& profiles = inputs.profiles;
    const auto fit = [&](const std::vector<Profile>& list, int targets) {
        return std::ranges::all_of(list, [&](const Profile& profile) {
            return count(profile.mw) == profiles.periods() &&
                   (targets < 0 || (profile.target >= 0 && profile.target < targets));
        });
    };
    if (profiles.periods() == 0 || !(profiles.stepHours > 0) || !fit(profiles.areaLoads, -1) ||
        !fit(profiles.busLoads, count(network.buses)) || !fit(profiles.availability, count(network.generators)) ||
        (!profiles.loadScale.empty() && count(profiles.loadScale) != profiles.periods())) {
        throw InputError("the profiles need at least one period, a figure for each, and buses and units of this case");
    }
    for (const DeviceSpec& spec : inputs.devices.devices) {
        if (spec.bus < 0 || spec.bus >= count(network.buses) || !network.buses[spec.bus].inService()) {
            throw InputError(fmt::format("{} is not at a bus that is in service", spec.name));
        }
    }
}

/// Iterates, and keeps the best balanced plan and the best bound, until they meet.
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

    Status iterate() {
        point_ = startingPoint(day_, balancer_.plan(), form_);
        point_.rho = monitor_.options().rho.value_or(point_.rho);
        if (form_ == NetworkForm::Grid) {
            screening_ = std::make_unique<Screening>(day_, point_);
        }
        Status status = Status::Solved;
        while (status == Status::Solved && !isCertified() && !obstacle_) {
            const std::unique_ptr<Form> form = screening_ ? makeGridForm(day_, screening_->held(), monitor_.cluster())
                                                          : makeLinesForm(day_, monitor_.cluster());
            monitor_.setBlocks(form->ownBlocks(monitor_.cluster()));
            admm::Solver solver(form->problem(), form->iterateAt(point_), monitor_, {.checkInterval = kCheckInterval});
            status = solver.run([&](const admm::Iterate& iterate, const admm::Residuals& /*residuals*/) {
                form->read(iterate, point_);
                return endsRound();
            });
        }
        if (status != Status::Solved && status != Status::Diverged && monitor_.iterations() > 0) {
            tryRepair();
        }
        return obstacle_ ? Status::Infeasible : isCertified() ? Status::Solved : status;
    }

    /// The gap that the tolerance allows around this cost.
    double allowedGap(double cost) const {
        return monitor_.tolerance() * std::max(std::abs(cost), 1 / day_.horizon.stepHours);
    }

    bool isCertified() const { return best_ && upper_ - lower_ <= allowedGap(upper_); }

    /// A repair or a look at all flows costs tens of iterations, so each waits for a share of those done so far.
    bool endsRound() {
        const int done = monitor_.iterations();
        const DualBound bound = dualBound(day_, point_.duals, point_.plan);
        if (bound.value > lower_) {
            lower_ = bound.value;
            bestDuals_ = point_.duals;
        }
        bool looks = done >= nextLook_;
        if (bound.regret - (lower_ - bound.value) <= 1 * allowedGap(lower_) && done >= nextRepair_) {
            nextRepair_ = done + done / 16;
            tryRepair();
            looks = true;
        }
        monitor_.setBounds(best_ ? upper_ * day_.horizon.stepHours : kUnknown, lower_ * day_.horizon.stepHours);
        if (isCertified() || !looks) {
            return isCertified();
        }
        nextLook_ = done + std::max<int>(40, done * 0.15);
        if (feasibility_ == Balancer::Outcome::Undecided && !best_) {
            seekBalance(nextLook_ - done);
        }
        return obstacle_ || (screening_ && screening_->update(point_.plan, point_.duals, 0.1 * allowedGap(lower_)));
    }

    void tryRepair() {
        if (std::optional<Plan> plan = repaired(day_, point_.plan, point_.duals)) {
            if (const double cost = costOf(day_, *plan).total(); cost < upper_) {
                upper_ = cost;
                best_ = std::move(plan);
            }
        }
    }

    const Day& day_;
    NetworkForm form_;
    admm::Monitor& monitor_;
    Balancer balancer_;
    Balancer::Outcome feasibility_ = Balancer::Outcome::Undecided;
    std::optional<std::string> obstacle_;
    std::unique_ptr<Screening> screening_;
    Point point_;
    int nextLook_ = 0;
    int nextRepair_ = 0;
    std::optional<Plan> best_;
    double upper_ = kInfinity;
    Duals bestDuals_;
    double lower_ = -kInfinity;
};

}  // namespace

ScheduleResult schedule(const Network& network, const ScheduleOptions& options, const SolverOptions& solver,
                        const ScheduleInputs& inputs, const RunControl& control) {
    check(options, network, inputs);
    admm::Monitor monitor(solver, control, kDefaultTolerance, kDefaultMaxIterations);
    ScheduleResult result{.form = options.form,
                          .minimisesMovement = !network.hasCosts,
                          .times = inputs.profiles.times,
                          .stepHours = inputs.profiles.stepHours};
    withThreads(solver.threads, [&] {
        const Day day(network, options, inputs);
        result.loadMw = day.loadMw;
        Search(day, options.form, monitor).run(result);
    });
    std::vector<std::string>& warnings = result.summary.warnings;
    for (const auto* more : {&inputs.devices.warnings, &inputs.profiles.warnings, &network.warnings}) {
        warnings.insert(warnings.begin(), more->begin(), more->end());
    }
    if (!network.hasCosts) {
        warnings.emplace_back(
            "The case has no costs, so the schedule keeps the units as near to their outputs as it can.");
    }
    result.summary.seconds = monitor.seconds();
    return result;
}

}  // namespace gridsplit
