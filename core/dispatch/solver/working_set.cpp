#include "core/dispatch/solver/working_set.h"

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
    std::vector<int> starts;
    for (int slot = 0; slot < count(keys); ++slot) {
        if (slot == 0 || keys[slot].contingency != keys[slot - 1].contingency) {
            starts.push_back(slot);
        }
    }
    starts.push_back(count(keys));

    std::vector<Limit> limits(keys.size());
    std::vector<char> ownState(keys.size());
    parallelFor(count(starts) - 1, [&](int group) {
        const int contingency = keys[starts[group]].contingency;
        const auto event = contingency == kIntact ? nullptr : std::make_unique<Event>(*setup_, contingency);
        for (int slot = starts[group]; slot < starts[group + 1]; ++slot) {
            limits[slot] = event ? event->limit(keys[slot].branch) : intactLimit(*setup_, keys[slot].branch);
            ownState[slot] = static_cast<char>(needsOwnState(limits[slot]));
        }
    });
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
