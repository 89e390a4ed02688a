#include "core/schedule/planned_outages.h"

#include <fmt/core.h>

#include <algorithm>

#include "core/base/wording.h"
#include "core/grid/change.h"
#include "core/grid/scoping.h"
#include "core/security/dc/aftermath_flows.h"

namespace gridsplit {

std::string describeOutage(const PlannedOutage& outage, const Network& network) {
    const std::string element = subjectLabel(outage.subject, network);
    return outage.limit ? fmt::format("{} derated to {} {}", element, formatNumber(*outage.limit, 1),
                                      outage.subject.kind == Subject::Kind::Branch ? "MVA" : "MW")
                        : element + " out of service";
}

namespace scheduling {
namespace {

template <class Source>
void cap(std::vector<Source>& sources, const std::vector<double>& capsMw) {
    for (int index = 0; index < count(capsMw); ++index) {
        for (double* mw : {&sources[index].pMin, &sources[index].pMax, &sources[index].pMw}) {
            *mw = std::clamp(*mw, -capsMw[index], capsMw[index]);
        }
    }
}

/// Of two ratings, where 0 is none.
double lesser(double one, double other) {
    return one > 0 && other > 0 ? std::min(one, other) : std::max(one, other);
}

}  // namespace

PeriodOutages::PeriodOutages(const Network& network, std::span<const PlannedOutage> all, int period)
    : unitCapMw(network.generators.size(), kInfinity), dcLineCapMw(network.dcLines.size(), kInfinity) {
    Contingency switching;
    for (const PlannedOutage& outage : all) {
        const int index = outage.subject.index;
        if (!outage.covers(period)) {
            continue;
        }
        if (outage.subject.kind != Subject::Kind::Branch) {
            double& capMw = (outage.subject.kind == Subject::Kind::Generator ? unitCapMw : dcLineCapMw)[index];
            capMw = std::min(capMw, outage.limit.value_or(0));
        } else if (outage.limit) {
            deratings.push_back({index, *outage.limit, emergencyLimitOf(outage)});
        } else if (network.isLive(network.branches[index]) && std::ranges::count(switching.branches, index) == 0) {
            switching.branches.push_back(index);
        }
    }
    if (switching.branches.empty()) {
        return;
    }
    std::ranges::sort(switching.branches);
    const security::Aftermath aftermath = security::AftermathFinder(network).after(switching);
    opened = dc::branchesToOpen(network, switching, !aftermath.deadBuses.empty());
    cutOff = aftermath.deadBuses;
    for (const int unit : aftermath.lostUnits) {
        unitCapMw[unit] = 0;
    }
    for (const int line : aftermath.stoppedDcLines) {
        dcLineCapMw[line] = 0;
    }
}

void PeriodOutages::applyTo(Network& network) const {
    for (const int branch : opened) {
        network.branches[branch].inService = false;
    }
    for (const auto& [index, mva, emergencyMva] : deratings) {
        Branch& branch = network.branches[index];
        const double emergency = branch.emergencyRating() < kInfinity ? branch.emergencyRating() : 0;
        branch.rateA = lesser(branch.rateA, scopedRating(mva, branch, network));
        branch.rateB = branch.rateC = lesser(emergency, scopedRating(emergencyMva, branch, network));
    }
    cap(network.generators, unitCapMw);
    cap(network.dcLines, dcLineCapMw);
}

}  // namespace scheduling
}  // namespace gridsplit
