#include "core/dispatch/solver/working_set.h"

#include <algorithm>
#include <utility>

#include "core/base/parallel.h"

namespace gridsplit::scopf {
namespace {

std::vector<double> movableScales(const Setup& setup) {
    std::vector<double> scales;
    scales.reserve(setup.controls.size());
    for (const Control& control : setup.controls) {
        scales.push_back(control.reach > 0 ? 1 : 0);
    }
    return scales;
}

/// `groups` are up to eight runs of keys, each of one contingency, whose first opened branches share one solve.
std::vector<Limit> limitsOfBatch(const Setup& setup, std::span<const std::span<const LimitKey>> groups) {
    const auto opensBranch = [&](int contingency) {
        return contingency != kIntact && !setup.contingencies.losses[contingency].opened.empty();
    };
    std::vector<int> opened;
    for (const std::span<const LimitKey> keys : groups) {
        if (opensBranch(keys[0].contingency)) {
            opened.push_back(setup.contingencies.losses[keys[0].contingency].opened[0]);
        }
    }
    std::vector<std::vector<double>> solutions = dc::solvedForBranches(setup.model, opened);
    std::vector<Limit> limits;
    int lane = 0;
    for (const std::span<const LimitKey> keys : groups) {
        const int contingency = keys[0].contingency;
        std::vector<std::vector<double>> own;
        if (opensBranch(contingency)) {
            setup.ptdfs.keep(opened[lane], solutions[lane]);
            own.push_back(std::move(solutions[lane++]));
        }
        const auto event =
            contingency == kIntact ? nullptr : std::make_unique<Event>(setup, contingency, std::move(own));
        for (const LimitKey key : keys) {
            limits.push_back(event ? event->limit(key.branch) : intactLimit(setup, key.branch));
        }
    }
    return limits;
}

/// The keys of one contingency stand together.
std::vector<Limit> limitsOf(const Setup& setup, const std::vector<LimitKey>& keys) {
    std::vector<std::span<const LimitKey>> groups;
    for (auto first = keys.begin(); first != keys.end();) {
        const auto end =
            std::find_if(first, keys.end(), [&](LimitKey key) { return key.contingency != first->contingency; });
        groups.emplace_back(std::exchange(first, end), end);
    }
    std::vector<std::vector<Limit>> batches((groups.size() + kernels::kLanes - 1) / kernels::kLanes);
    parallelFor(count(batches), [&](int batch) {
        const int first = batch * kernels::kLanes;
        batches[batch] =
            limitsOfBatch(setup, std::span(groups).subspan(first, std::min(kernels::kLanes, count(groups) - first)));
    });
    std::vector<Limit> limits;
    std::vector<int> branches;
    for (std::vector<Limit>& batch : batches) {
        for (Limit& limit : batch) {
            std::ranges::transform(limit.branchTerms, std::back_inserter(branches), &Term::index);
            limits.push_back(std::move(limit));
        }
    }
    setup.ptdfs.prepare(std::move(branches));
    return limits;
}

}  // namespace

WorkingSet::WorkingSet(const Setup& setup, std::vector<double> mw)
    : states{{kIntact, std::move(mw), std::vector<double>(setup.demand.size(), 0)}},
      setup_(&setup),
      movable_(setup.model.islands(), setup.injectors, movableScales(setup)) {}

/// A flow that no redispatch can change, as on a spur that feeds load, is judged on the dispatch itself.
bool WorkingSet::needsOwnState(const Limit& limit) const {
    if (setup_->security != Security::Corrective || limit.contingency == kIntact) {
        return false;
    }
    std::vector<double> row = limit.row(*setup_);
    std::transform(row.begin(), row.end(), movable_.scales().begin(), row.begin(), std::multiplies<>());
    movable_.removeFrom(row);
    return kernels::dot(row, row) > 1e-18 || setup_->takesPower(limit.contingency);
}

int WorkingSet::hold(std::vector<LimitKey> keys) {
    std::erase_if(keys, [&](LimitKey key) { return !held_.insert(code(key)).second; });
    std::sort(keys.begin(), keys.end(), [](LimitKey a, LimitKey b) { return code(a) < code(b); });
    std::vector<Limit> limits = limitsOf(*setup_, keys);
    std::vector<char> ownState(keys.size());
    parallelFor(count(limits), [&](int slot) { ownState[slot] = static_cast<char>(needsOwnState(limits[slot])); });
    for (int slot = 0; slot < count(limits); ++slot) {
        int state = 0;
        if (ownState[slot] != 0) {
            addState(limits[slot].contingency);
            state = stateOfContingency_[limits[slot].contingency];
        }
        states[state].limits.push_back(std::move(limits[slot]));
    }
    return count(keys);
}

bool WorkingSet::addState(int contingency) {
    if (!stateOfContingency_.try_emplace(contingency, count(states)).second) {
        return false;
    }
    states.push_back({contingency, states[0].mw, std::vector<double>(setup_->demand.size(), 0)});
    return true;
}

const State* WorkingSet::stateOf(int contingency) const {
    const auto found = stateOfContingency_.find(contingency);
    return found == stateOfContingency_.end() ? nullptr : &states[found->second];
}

}  // namespace gridsplit::scopf
