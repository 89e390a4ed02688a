#include "core/security/breach_tally.h"

#include <algorithm>
#include <cmath>

#include "core/ac/limits.h"

namespace gridsplit::security {

void BreachTally::add(const Breach& breach) {
    const auto [found, isNew] = worst_.try_emplace({breach.contingency >= 0, breach.kind, breach.element}, breach);
    if (Breach& worst = found->second; !isNew) {
        const int times = worst.times + breach.times;
        if (std::pair(breach.excess(), -breach.contingency) > std::pair(worst.excess(), -worst.contingency)) {
            worst = breach;
        }
        worst.times = times;
    }
}

void BreachTally::note(Limit kind, int element, int contingency, double value, double limit) {
    add({kind, element, contingency, contingency < 0 ? 0 : 1, value, limit});
    addViolated(contingency);
}

void BreachTally::addViolated(int contingency) {
    if (contingency >= 0 && (violated_.empty() || violated_.back() != contingency)) {
        violated_.push_back(contingency);
    }
}

void BreachTally::addFlow(int contingency, const Overload& flow) {
    if (ac::isOverloaded(flow.flowMva, flow.ratingMva)) {
        note(Limit::Rating, flow.branch, contingency, flow.flowMva, flow.ratingMva);
    }
}

void BreachTally::addVoltage(int contingency, const Network& network, int bus, double vm) {
    if (ac::isTooHigh(vm, network.buses[bus])) {
        note(Limit::HighVoltage, bus, contingency, vm, network.buses[bus].vmMax);
    } else if (ac::isTooLow(vm, network.buses[bus])) {
        note(Limit::LowVoltage, bus, contingency, vm, network.buses[bus].vmMin);
    }
}

void BreachTally::addState(int contingency, const Network& network, const PowerFlowResult& state) {
    for (int index = 0; index < count(network.branches); ++index) {
        const Branch& branch = network.branches[index];
        addFlow(contingency, {index, ac::ratedFlow(network, state, index),
                              contingency < 0 ? branch.normalRating() : branch.emergencyRating()});
    }
    for (int index = 0; index < count(network.buses); ++index) {
        const Bus& bus = network.buses[index];
        if (std::isnan(state.buses[index].vm) && bus.inService() && bus.loadMw != 0) {
            note(Limit::LowVoltage, index, contingency, 0, bus.vmMin);
        } else {
            addVoltage(contingency, network, index, state.buses[index].vm);
        }
    }
}

void BreachTally::addFailure(int contingency) {
    failed_.push_back(contingency);
}

void BreachTally::report(const std::vector<BreachTally>& tallies, const std::vector<std::string>& names,
                         Cluster& cluster, AcCheckResult& result) {
    std::vector<Breach> breaches;
    std::vector<int> violated;
    std::vector<int> failed;
    for (const BreachTally& tally : tallies) {
        for (const auto& entry : tally.worst_) {
            breaches.push_back(entry.second);
        }
        violated.insert(violated.end(), tally.violated_.begin(), tally.violated_.end());
        failed.insert(failed.end(), tally.failed_.begin(), tally.failed_.end());
    }
    BreachTally whole;
    for (const Breach& breach : cluster.join(std::move(breaches))) {
        whole.add(breach);
    }
    breaches = {};
    for (const auto& entry : whole.worst_) {
        breaches.push_back(entry.second);
    }
    std::ranges::stable_sort(breaches, std::greater(), &Breach::excess);
    for (const Breach& breach : breaches) {
        (breach.kind == Limit::Rating ? result.overloads : result.voltages)
            .push_back({breach.element, breach.contingency < 0 ? "" : names[breach.contingency], breach.value,
                        breach.limit, breach.times});
    }
    failed = cluster.join(std::move(failed));
    std::ranges::sort(failed);
    for (const int contingency : failed) {
        result.notConverged.push_back(names[contingency]);
    }
    result.insecure = count(cluster.join(std::move(violated))) + count(failed);
}

}  // namespace gridsplit::security
