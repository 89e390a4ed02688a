#include "core/dispatch/solver/search.h"

#include <cmath>
#include <cstdio>

#include "core/admm/solver.h"
#include "core/dispatch/solver/admm_form.h"
#include "core/dispatch/solver/dual_bound.h"

namespace gridsplit::scopf {
namespace {

double env(const char* n, double d) {
    const char* v = getenv(n);
    return v ? atof(v) : d;
}
#define TRACE(...)                                                                   \
    if (env("TRACE", 0) > 0) {                                                       \
        fprintf(stderr, "%7.3f it %6d ", monitor_.seconds(), monitor_.iterations()); \
        fprintf(stderr, __VA_ARGS__);                                                \
    }

using Scope = Assessor::Scope;

constexpr int kCheckInterval = 20;
constexpr double kFirstGap = 0.03;
constexpr double kGapPerRound = 0.1;
/// `auto` finishes by pivots once ADMM has come this close and new limits raise the bound by less than kSettledRise.
const double kHandOverGap = env("HG", 1e-3);
const double kSettledRise = env("RISE", 0.02);
const int kLongestRound = env("LONG", 1000);
constexpr int kMostPerBranch = 1 << 20;
constexpr int kMostRecentrings = 4;

}  // namespace

Search::Search(const Setup& setup, admm::Monitor& monitor, std::vector<double> mw)
    : setup_(setup),
      monitor_(monitor),
      automatic_(monitor.options().method == "auto"),
      working_(setup, std::move(mw)),
      assessor_(setup, monitor),
      polisher_(setup, monitor),
      rho_(monitor.options().rho.value_or(naturalRho(setup) * env("RHO", 1))) {
    std::vector<double>& prices = working_.states[0].islandPrices;
    std::fill(prices.begin(), prices.end(), usualMarginalCost(setup));
}

Status Search::solveIntact(bool nearlyThere) {
    return solve(Scope::Intact, nearlyThere && automatic_);
}

Status Search::secure(bool nearlyThere) {
    best_ = {};
    return solve(Scope::Everything, nearlyThere && automatic_);
}

/// A cost of zero has no relative gap, so a billionth of a dollar is forgiven.
double Search::gapTo(double objective) const {
    const double gap = objective - lowerBound_;
    return gap <= 1e-9 ? 0 : std::isfinite(gap) ? gap / std::abs(objective) : kInfinity;
}

Status Search::solve(Scope scope, bool finishing) {
    const double tolerance = monitor_.tolerance();
    const Scope quickScope =
        scope == Scope::Everything && setup_.security == Security::Corrective ? Scope::Troubled : scope;
    Scope next = scope;
    double targetGap = std::max(kFirstGap, tolerance / 2);
    double fullGap = kInfinity;
    int perBranch = 1;
    bool solvedOnce = false;
    Status status = Status::Solved;
    for (int round = 0;; ++round) {
        Assessment assessment = assessor_.assess(working_, status == Status::Solved ? next : scope, perBranch);
        if (const auto stop = monitor_.interruption(); stop && stop != Status::IterationLimit) {
            return *stop;
        }
        const double gap = gapTo(assessment.objective);
        const int added = hold(assessment);
        TRACE("scope %d obj %.3f lower %.3f gap %.2e added %d states %d base limits %d cures %d\n", (int)next,
              assessment.objective, lowerBound_, gap, added, count(working_.states), count(working_.states[0].limits),
              count(assessment.redispatches));
        if (next == scope || status != Status::Solved) {
            fullGap = gap;
            if (assessment.objective < best_.objective) {
                best_ = std::move(assessment);
            }
            monitor_.setBounds(best_.objective, lowerBound_);
            if (gapTo(best_.objective) <= tolerance) {
                return Status::Solved;
            }
            if (status != Status::Solved) {
                return status;
            }
            next = quickScope;
        } else if (gap <= tolerance || (!automatic_ && gap < 0.01 * fullGap)) {
            next = scope;
            continue;
        }
        perBranch = round == 0 ? 1 : std::min(2 * perBranch, kMostPerBranch);

        if (finishing && (added > 0 || !solvedOnce) && finish()) {
            solvedOnce = true;
            continue;
        }
        const double floor = automatic_ && !finishing ? std::max(kHandOverGap, tolerance / 2) : tolerance / 4;
        targetGap = std::max(std::min(targetGap, kGapPerRound * gap), floor);
        const double boundBefore = lowerBound_;
        status = iterate(targetGap);
        TRACE("admm to %.1e lower %.3f rho %.3g\n", targetGap, lowerBound_, rho_);
        if (status != Status::Solved && status != Status::IterationLimit) {
            return status;
        }
        const bool settled = lowerBound_ - boundBefore <= kSettledRise * std::abs(lowerBound_) || added == 0;
        if (automatic_ && status == Status::Solved && (finishing || settled)) {
            if (!finishing && targetGap > floor) {
                status = iterate(targetGap = floor);
                TRACE("admm to %.1e lower %.3f rho %.3g\n", targetGap, lowerBound_, rho_);
            }
            finishing = true;
            solvedOnce = status == Status::Solved && finish();
        }
        if (status != Status::Solved && status != Status::IterationLimit) {
            return status;
        }
    }
}

int Search::hold(const Assessment& assessment) {
    std::vector<LimitKey> keys;
    std::vector<bool> chosen(setup_.contingencies.secured.size(), false);
    for (const Overload& overload : assessment.overloads) {
        keys.push_back({overload.contingency, overload.branch});
        if (overload.contingency != kIntact) {
            chosen[overload.contingency] = true;
        }
    }
    int added = 0;
    for (const Redispatch& redispatch : assessment.redispatches) {
        added += redispatch.shedMw > kNegligibleMw && working_.addState(redispatch.contingency) ? 1 : 0;
        // A redispatch's limits only make sense together.
        for (const Redispatch::Line& line : redispatch.lines) {
            if (chosen[redispatch.contingency] && line.multiplier != 0) {
                keys.push_back({redispatch.contingency, line.branch});
            }
        }
    }
    return added + working_.hold(std::move(keys));
}

/// The working set's own gap; notes its bound on the way.
double Search::measureHeldGap() {
    if (const double bound = scopf::lowerBound(setup_, working_.states); bound > lowerBound_) {
        lowerBound_ = bound;
        certificate_ = working_.states;
    }
    const double objective = heldCost(setup_, working_.states, monitor_.cluster()).objective;
    monitor_.setBounds(best_.objective, lowerBound_);
    return gapTo(objective);
}

Status Search::iterate(double targetGap) {
    const AdmmForm form(setup_, working_.states, monitor_.cluster());
    monitor_.setBlocks(form.blocksBuiltHere());
    admm::Solver solver(form.problem(), form.start(working_.states, rho_), monitor_, {.checkInterval = kCheckInterval});
    int done = 0;
    int nextLook = 0;
    const Status status = solver.run([&](const admm::Iterate& point, const admm::Residuals&) {
        done += kCheckInterval;
        if (done < nextLook && monitor_.iterationsLeft() > kCheckInterval) {
            return false;
        }
        // Pricing the states costs as much as some dozens of iterations.
        nextLook = done + std::max(done / 8, working_.states.size() > 1 ? 3 * kCheckInterval : 0);
        form.read(point, working_.states);
        return measureHeldGap() <= targetGap || (automatic_ && done >= kLongestRound);
    });
    rho_ = solver.iterate().rho;
    polisher_.forgetWeights();
    return status;
}

bool Search::finish() {
    const double wanted = std::min(monitor_.tolerance(), 1e-6) / 10;
    for (int turn = 0; turn < kMostRecentrings; ++turn) {
        const double scale = std::isfinite(lowerBound_) ? std::abs(lowerBound_) : 0;
        if (!polisher_.polish(working_.states, wanted * scale / 2)) {
            TRACE("polish failed\n");
            return false;
        }
        const double g = measureHeldGap();
        TRACE("polish held gap %.2e lower %.3f\n", g, lowerBound_);
        if (g <= wanted) {
            break;
        }
    }
    return true;
}

}  // namespace gridsplit::scopf
