#include "core/security/sweep.h"

#include <algorithm>
#include <atomic>
#include <chrono>
#include <thread>

#include "core/ac/limits.h"
#include "core/base/spread.h"
#include "core/base/wording.h"
#include "core/grid/scoping.h"

namespace gridsplit::security {
namespace {

/// Of the limit: by so much must a contingency worsen a violation of the intact state to have it listed again.
constexpr double kWorsening = 0.01;

struct Batch {
    std::vector<ContingencyResult> results;
    Status status = Status::Solved;

    void carry(Parcel& parcel) {
        int size = count(results);
        parcel(status, size);
        results.resize(size);
        for (ContingencyResult& each : results) {
            parcel(each.contingency.name, each.contingency.branches, each.contingency.generators, each.outcome,
                   each.busesLost, each.loadLostMw, each.generationLostMw, each.loadShedMw, each.surplusMw,
                   each.overloads, each.voltages, each.support, each.interfaces);
        }
    }
};

}  // namespace

void sweep(int size, const std::function<Judge()>& newJudge, const SecurityOptions& options, const RunControl& control,
           SecurityResult& result) {
    const auto start = std::chrono::steady_clock::now();
    const auto seconds = [&] {
        return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
    };
    const auto status = [&] {
        return control.stop.stop_requested()                       ? Status::Cancelled
               : seconds() > options.timeLimit.value_or(kInfinity) ? Status::TimeLimit
                                                                   : Status::Solved;
    };
    const std::thread::id caller = std::this_thread::get_id();
    std::atomic<int> done = 0;
    const auto run = [&](int index) {
        Batch batch{.status = status()};
        const Judge judge = batch.status == Status::Solved ? newJudge() : nullptr;
        const int end = std::min(size, (index + 1) * kBatchSize);
        for (int place = index * kBatchSize; place < end && batch.status == Status::Solved; ++place) {
            batch.results.push_back(judge(place));
            batch.status = place + 1 < end ? status() : Status::Solved;
        }
        done += count(batch.results);
        if (control.onProgress && std::this_thread::get_id() == caller) {
            // The other ranks are about as far.
            control.onProgress({.seconds = seconds(),
                                .contingenciesDone = std::min(size, done * control.cluster->size()),
                                .contingencies = size});
        }
        return batch;
    };
    result.contingencies.reserve(size);
    for (Batch& batch : spread<Batch>(*control.cluster, (size + kBatchSize - 1) / kBatchSize, run)) {
        std::ranges::move(batch.results, std::back_inserter(result.contingencies));
        result.summary.status = std::max(result.summary.status, batch.status);
    }
    if (result.summary.status != Status::Solved) {
        result.summary.message =
            (result.summary.status == Status::Cancelled ? "stopped after " : "the time limit was met after ") +
            formatNumber(count(result.contingencies), 0) + " of " + counted(size, "contingency", "contingencies");
    }
}

ResultMaker::ResultMaker(const Network& network, const SecurityResult& intact)
    : intactInterfaces_(intact.interfaces), network_(network) {
    for (const Branch& branch : network.branches) {
        flowBars_.push_back(branch.emergencyRating() + ac::kMvaMargin);
    }
    for (const Overload& known : intact.overloads) {
        const double worse = known.flowMva + kWorsening * network.branches[known.branch].emergencyRating();
        flowBars_[known.branch] = std::max(flowBars_[known.branch], worse);
    }
    for (const Bus& bus : network.buses) {
        const double margin = contains(network.scope.monitored, bus) ? ac::kVoltageMargin : kInfinity;
        voltageBars_.emplace_back(bus.emergencyMin() - margin, bus.emergencyMax() + margin);
    }
    for (const VoltageViolation& known : intact.voltages) {
        auto& [low, high] = voltageBars_[known.bus];
        if (known.vm < known.limit) {
            low = std::min(low, known.vm - kWorsening * network.buses[known.bus].emergencyMin());
        } else {
            high = std::max(high, known.vm + kWorsening * network.buses[known.bus].emergencyMax());
        }
    }
}

ContingencyResult ResultMaker::begin(const Contingency& contingency, const Aftermath& aftermath) {
    return {.contingency = contingency,
            .busesLost = aftermath.busesCutOff,
            .loadLostMw = aftermath.loadLostMw,
            .generationLostMw = aftermath.generationLostMw,
            .loadShedMw = aftermath.loadShedMw,
            .surplusMw = aftermath.surplusMw};
}

void ResultMaker::addFlow(const Overload& flow, ContingencyResult& result) const {
    if (flow.flowMva > flowBars_[flow.branch]) {
        result.overloads.push_back(flow);
    }
}

void ResultMaker::addVoltage(int bus, double vm, ContingencyResult& result) const {
    if (vm < voltageBars_[bus].first) {
        result.voltages.push_back({bus, vm, network_.buses[bus].emergencyMin()});
    } else if (vm > voltageBars_[bus].second) {
        result.voltages.push_back({bus, vm, network_.buses[bus].emergencyMax()});
    }
}

void ResultMaker::addInterfaces(const std::vector<InterfaceFlow>& flows, ContingencyResult& result) const {
    for (const InterfaceFlow& flow : flows) {
        const InterfaceFlow& before = intactInterfaces_[flow.index];
        const double side = flow.flowMw > flow.limitMw ? 1 : -1;
        const bool isKnown = side * (before.flowMw - before.limitMw) > 0 && before.excessMw > 0 &&
                             side * (flow.flowMw - before.flowMw) <= kWorsening * std::abs(flow.limitMw);
        if (flow.excessMw > 0 && !isKnown) {
            result.interfaces.push_back(flow);
        }
    }
}

void ResultMaker::finish(ContingencyResult& result) {
    std::ranges::stable_sort(result.interfaces, std::greater(), &InterfaceFlow::excessMw);
    sortWorstFirst(result.overloads);
    sortWorstFirst(result.voltages);
    std::ranges::stable_sort(result.support, std::greater(),
                             [](const ReactiveSupport& bus) { return std::abs(bus.mvar); });
    const bool isUnbalanced = std::max(result.loadShedMw, result.surplusMw) > ac::kMvaMargin;
    if (result.outcome == ContingencyOutcome::Secure &&
        (isUnbalanced || !result.overloads.empty() || !result.voltages.empty() || !result.interfaces.empty())) {
        result.outcome = ContingencyOutcome::Violations;
    }
}

}  // namespace gridsplit::security
