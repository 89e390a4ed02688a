#include "core/monitor/attacks/attack_alarms.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "core/base/quoting.h"
#include "core/base/wording.h"
#include "core/estimation/condition.h"
#include "core/grid/labels.h"

namespace gridsplit::monitoring {
namespace {

constexpr double kFalsifiedSigmas = 3;

bool touches(const Attack& attack, const Branch& branch) {
    return std::ranges::count(attack.buses, branch.from) + std::ranges::count(attack.buses, branch.to) > 0;
}

/// Returns the ids of the readings that it flags.
std::vector<std::string> correct(const Attack& attack, const MeteredGrid& grid, const Phasors& cleaned,
                                 EstimateResult& estimate) {
    const Adjacency& adjacency = grid.adjacency();
    std::vector<bool> isNear(estimate.buses.size(), false);
    for (const int index : attack.buses) {
        BusEstimate& bus = estimate.buses[index];
        bus.vm = std::abs(cleaned[index]);
        bus.vaDeg += std::remainder(std::arg(cleaned[index]) / kRadiansPerDegree - bus.vaDeg, 360);
        bus.flagged = isNear[index] = true;
        for (int slot = adjacency.start[index]; slot < adjacency.start[index + 1]; ++slot) {
            isNear[adjacency.farBuses[slot]] = true;
        }
    }
    std::vector<std::string> ids;
    for (ReadingEstimate& entry : estimate.readings) {
        const Reading& reading = entry.reading;
        if (!entry.used || !isNear[reading.bus]) {
            continue;
        }
        const auto difference = [&](double one, double other) {
            return isAngle(reading.kind) ? std::remainder(one - other, 360) : one - other;
        };
        const double added = difference(entry.estimated, grid.valueOf(reading, cleaned));
        entry.estimated -= std::isnan(added) ? 0 : added;
        if (std::abs(added) > kFalsifiedSigmas * reading.sigma) {
            entry.flagged = true;
            entry.falseData = difference(reading.value, entry.estimated);
            ids.push_back(reading.id);
        }
    }
    return ids;
}

std::string describe(const Attack& attack, const Network& network) {
    std::vector<std::string> labels;
    labels.reserve(attack.buses.size());
    for (const int bus : attack.buses) {
        labels.push_back(busLabel(network, bus));
    }
    const std::string where = (labels.size() > 1 ? "buses " : "bus ") + shortList(labels);
    const std::string size = attack.sizeMw >= attack.sizeMvar ? formatNumber(attack.sizeMw, 1) + " MW"
                                                              : formatNumber(attack.sizeMvar, 1) + " Mvar";
    switch (attack.stage) {
        case Attack::Stage::Holds:
            return fmt::format(
                "Likely attack at {}: readings that fit each other put its state {} off. That is taken out.", where,
                size);
        case Attack::Stage::TooOld:
            return fmt::format(
                "The likely attack at {}, of {}, has lasted {} scans. From now on it is neither taken out nor seen: "
                "check those meters.",
                where, size, AttackSearch::kLongestAttack);
        case Attack::Stage::Reverted:
            return fmt::format(
                "The state at {} has jumped back by {}: the scans since its last jump were likely under attack.", where,
                size);
    }
    return {};
}

}  // namespace

std::vector<Alarm> takeOutAttacks(std::span<const Attack> attacks, const MeteredGrid& grid, const Phasors& cleaned,
                                  EstimateResult& estimate) {
    if (attacks.empty()) {
        return {};
    }
    const Network& network = grid.network();
    const std::vector<estimation::Condition::Flow> shown = estimation::conditionOf(estimate, network).overloads;
    std::vector<Alarm> alarms;
    for (const Attack& attack : attacks) {
        alarms.push_back({AlarmKind::StealthAttack,
                          describe(attack, network),
                          attack.buses,
                          {},
                          attack.stage == Attack::Stage::Holds ? correct(attack, grid, cleaned, estimate)
                                                               : std::vector<std::string>(),
                          attack.sizeMw,
                          attack.sizeMvar});
    }
    for (const auto& [branch, mva, ratingMva] : estimation::conditionOf(estimate, network).overloads) {
        const bool wasHidden = std::ranges::count(shown, branch, &estimation::Condition::Flow::branch) == 0;
        for (size_t place = 0; wasHidden && place < attacks.size(); ++place) {
            if (touches(attacks[place], network.branches[branch])) {
                alarms[place].branches.push_back(branch);
                alarms[place].text += fmt::format(" It hid an overload of branch {}, at {}% of its rating.",
                                                  branchLabel(network, branch), formatNumber(100 * mva / ratingMva, 0));
            }
        }
    }
    return alarms;
}

}  // namespace gridsplit::monitoring
