#include "core/ac/ac_check.h"

#include <algorithm>
#include <chrono>
#include <map>

#include "core/ac/flow_solver.h"
#include "core/ac/limits.h"
#include "core/base/parallel.h"

namespace gridsplit {
namespace {

/// Contingencies that share one ordering and its pivots. Fixed, so that rounding does not depend on the threads.
constexpr int kBatchSize = 32;

enum class Limit { Rating, HighVoltage, LowVoltage };
enum class Outcome { Secure, Violated, NotConverged };

struct Breach {
    Limit kind = Limit::Rating;
    int element = 0;
    int contingency = -1;
    int times = 0;
    double value = 0;
    double limit = 0;

    double excess() const { return kind == Limit::Rating ? value / limit : std::abs(value - limit); }
};

struct Verdict {
    int contingency = 0;
    Outcome outcome = Outcome::Secure;
};

/// Each limit's worst breach, and how often it is broken.
class WorstBreaches {
public:
    void add(const Breach& breach) {
        const auto [found, isNew] = worst_.try_emplace({breach.kind, breach.element}, breach);
        if (Breach& worst = found->second; !isNew) {
            const int times = worst.times + breach.times;
            if (std::pair(breach.excess(), -breach.contingency) > std::pair(worst.excess(), -worst.contingency)) {
                worst = breach;
            }
            worst.times = times;
        }
    }

    void appendTo(std::vector<Breach>& list) const {
        for (const auto& entry : worst_) {
            list.push_back(entry.second);
        }
    }

private:
    std::map<std::pair<Limit, int>, Breach> worst_;
};

std::vector<Breach> breachesOf(const Network& network, const PowerFlowResult& flow, int contingency) {
    const int times = contingency < 0 ? 0 : 1;
    std::vector<Breach> breaches;
    for (int index = 0; index < count(network.branches); ++index) {
        const Branch& branch = network.branches[index];
        const double rating = contingency < 0 ? branch.normalRating() : branch.emergencyRating();
        if (const double mva = flow.branches[index].mva(); ac::isOverloaded(mva, rating)) {
            breaches.push_back({Limit::Rating, index, contingency, times, mva, rating});
        }
    }
    for (int index = 0; index < count(network.buses); ++index) {
        const Bus& bus = network.buses[index];
        const bool blackedOut = std::isnan(flow.buses[index].vm) && bus.inService() && bus.loadMw != 0;
        const double vm = blackedOut ? 0 : flow.buses[index].vm;
        if (ac::isTooHigh(vm, bus)) {
            breaches.push_back({Limit::HighVoltage, index, contingency, times, vm, bus.vmMax});
        } else if (blackedOut || ac::isTooLow(vm, bus)) {
            breaches.push_back({Limit::LowVoltage, index, contingency, times, vm, bus.vmMin});
        }
    }
    return breaches;
}

struct Batch {
    std::vector<Breach> breaches;
    std::vector<Verdict> verdicts;
};

Batch checkBatch(int first, int end, const NetworkAfter& networkAfter, const PowerFlowResult& intact,
                 const PowerFlowOptions& options, const std::stop_token& stop) {
    Batch batch;
    ac::FlowSolver solver;
    WorstBreaches worst;
    for (int contingency = first; contingency < end && !stop.stop_requested(); ++contingency) {
        Network network = networkAfter(contingency);
        for (int bus = 0; bus < count(network.buses); ++bus) {
            if (const BusVoltage& start = intact.buses[bus]; !std::isnan(start.vm)) {
                network.buses[bus].vm = start.vm;
                network.buses[bus].vaDeg = start.vaDeg;
            }
        }
        const PowerFlowResult flow = solver.solve(network, options, stop);
        if (flow.summary.status == Status::Solved) {
            const std::vector<Breach> breaches = breachesOf(network, flow, contingency);
            for (const Breach& breach : breaches) {
                worst.add(breach);
            }
            batch.verdicts.push_back({contingency, breaches.empty() ? Outcome::Secure : Outcome::Violated});
        } else if (flow.summary.status != Status::Cancelled) {
            batch.verdicts.push_back({contingency, Outcome::NotConverged});
        }
    }
    worst.appendTo(batch.breaches);
    return batch;
}

void list(std::vector<Breach> breaches, const std::vector<std::string>& names, AcCheckResult& result) {
    std::stable_sort(breaches.begin(), breaches.end(), [](const Breach& a, const Breach& b) {
        return std::pair(a.kind == Limit::Rating, a.excess()) > std::pair(b.kind == Limit::Rating, b.excess());
    });
    for (const Breach& breach : breaches) {
        (breach.kind == Limit::Rating ? result.overloads : result.voltages)
            .push_back({breach.element, breach.contingency < 0 ? "" : names[breach.contingency], breach.value,
                        breach.limit, breach.times});
    }
}

}  // namespace

bool AcCheckResult::secure() const {
    return intactConverged && !cancelled && overloads.empty() && voltages.empty() && notConverged.empty();
}

AcCheckResult checkAc(const Network& dispatched, const std::vector<std::string>& contingencyNames,
                      const NetworkAfter& networkAfter, const AcCheckOptions& options, const RunControl& control) {
    const auto start = std::chrono::steady_clock::now();
    Cluster& cluster = *control.cluster;
    const PowerFlowOptions flowOptions{.qLimits = options.qLimits, .spreadSlack = true};
    // Not cancellable: it is brief, and the ranks must agree on whether to go on.
    const PowerFlowResult intact = powerFlow(dispatched, flowOptions);
    AcCheckResult result;
    result.contingencies = count(contingencyNames);
    result.intactConverged = intact.summary.status == Status::Solved;
    if (result.intactConverged) {
        result.lossesMw = intact.lossesMw;
        std::vector<Batch> batches((result.contingencies + kBatchSize - 1) / kBatchSize);
        parallelFor(count(batches), [&](int batch) {
            if (cluster.owns(batch)) {
                const int end = std::min(result.contingencies, (batch + 1) * kBatchSize);
                batches[batch] = checkBatch(batch * kBatchSize, end, networkAfter, intact, flowOptions, control.stop);
            }
        });
        Batch mine;
        for (const Batch& batch : batches) {
            mine.breaches.insert(mine.breaches.end(), batch.breaches.begin(), batch.breaches.end());
            mine.verdicts.insert(mine.verdicts.end(), batch.verdicts.begin(), batch.verdicts.end());
        }
        WorstBreaches worst;
        for (const Breach& breach : cluster.join(std::move(mine.breaches))) {
            worst.add(breach);
        }
        std::vector<Breach> breaches = breachesOf(dispatched, intact, -1);
        worst.appendTo(breaches);
        list(std::move(breaches), contingencyNames, result);

        std::vector<Verdict> verdicts = cluster.join(std::move(mine.verdicts));
        std::sort(verdicts.begin(), verdicts.end(),
                  [](const Verdict& a, const Verdict& b) { return a.contingency < b.contingency; });
        for (const Verdict& verdict : verdicts) {
            result.insecure += verdict.outcome != Outcome::Secure ? 1 : 0;
            if (verdict.outcome == Outcome::NotConverged) {
                result.notConverged.push_back(contingencyNames[verdict.contingency]);
            }
        }
        result.checked = count(verdicts);
        result.cancelled = result.checked < result.contingencies;
    }
    result.seconds = std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
    return result;
}

}  // namespace gridsplit
