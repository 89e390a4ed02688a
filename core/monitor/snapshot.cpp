#include "core/monitor/snapshot.h"

#include <algorithm>
#include <cmath>

#include "core/ac/limits.h"
#include "core/monitor/metered_grid.h"

namespace gridsplit {
namespace {

double injectionMw(const Network& network, const EstimateResult& estimate, int bus) {
    double mw = std::pow(estimate.buses[bus].vm, 2) * network.buses[bus].shuntMw;
    for (int branch = 0; branch < count(network.branches); ++branch) {
        if (const Branch& line = network.branches[branch]; line.from == bus || line.to == bus) {
            mw += monitoring::powerInto(network, branch, line.from == bus, estimate).real();
        }
    }
    return mw;
}

}  // namespace

double loadingIn(const Network& network, const EstimateResult& estimate, int index) {
    const Branch& branch = network.branches[index];
    if (!(branch.rateA > 0)) {
        return kUnknown;
    }
    const ac::Complex sent = monitoring::powerInto(network, index, true, estimate);
    const ac::Complex returned = monitoring::powerInto(network, index, false, estimate);
    return ac::ratedFlow(branch, {sent.real(), sent.imag(), returned.real(), returned.imag()},
                         estimate.buses[branch.from].vm, estimate.buses[branch.to].vm) /
           branch.rateA;
}

double valueIn(const Snapshot& snapshot, const TrendedValue& value) {
    using Kind = TrendedValue::Kind;
    if (value.kind == Kind::Reading && snapshot.estimate) {
        const std::vector<ReadingEstimate>& readings = snapshot.estimate->readings;
        const auto found = std::ranges::find_if(
            readings, [&](const ReadingEstimate& entry) { return entry.reading.id == value.reading; });
        return found == readings.end() || found->reading.markedBad ? kUnknown : found->reading.value;
    }
    if (!snapshot.hasState()) {
        return kUnknown;
    }
    const Network& network = *snapshot.network;
    const EstimateResult& estimate = *snapshot.estimate;
    switch (value.kind) {
        case Kind::VoltagePu:
            return estimate.buses[value.index].vm;
        case Kind::AngleDeg:
            return estimate.buses[value.index].vaDeg;
        case Kind::InjectionMw:
            return injectionMw(network, estimate, value.index);
        case Kind::FlowMw:
            return monitoring::powerInto(network, value.index, true, estimate).real();
        case Kind::Loading:
            return loadingIn(network, estimate, value.index);
        case Kind::Reading:
            break;
    }
    return kUnknown;
}

std::vector<Mark> marksOf(const std::vector<Alarm>& alarms) {
    std::vector<Mark> marks;
    for (const Alarm& alarm : alarms) {
        const std::string meaning = alarm.kind == AlarmKind::Insecure ? "Over a limit after a contingency"
                                                                      : std::string(alarmKindTitle(alarm.kind));
        for (const int bus : alarm.kind == AlarmKind::Topology ? std::vector<int>() : alarm.buses) {
            marks.push_back({{Subject::Kind::Bus, bus}, Severity::Alarm, meaning});
        }
        for (const int branch : alarm.kind == AlarmKind::StealthAttack ? std::vector<int>() : alarm.branches) {
            marks.push_back({{Subject::Kind::Branch, branch}, Severity::Alarm, meaning});
        }
    }
    return marks;
}

Subject subjectOf(const Alarm& alarm) {
    if (!alarm.branches.empty() && alarm.kind != AlarmKind::StealthAttack) {
        return {Subject::Kind::Branch, alarm.branches.front()};
    }
    return alarm.buses.empty() ? Subject() : Subject{Subject::Kind::Bus, alarm.buses.front()};
}

}  // namespace gridsplit
