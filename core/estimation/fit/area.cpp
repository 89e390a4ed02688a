// One area's Gauss–Newton step by the normal equations (Schweppe and Wildes, 1970), condensed onto its shared buses by
// a Schur complement. Zero injections are held by the method of multipliers (Hestenes, 1969).
#include "core/estimation/fit/area.h"

#include <algorithm>

#include "core/estimation/fit/conditioning.h"

namespace gridsplit::estimation {
namespace {

/// A flagged reading adds at most this to the cost: too little to matter, but the gain matrix stays regular.
constexpr double kFlaggedWeight = 1e-4;

std::vector<int> busesInPlan(const Plan& plan, int area) {
    std::vector<int> buses = plan.areas[area].inner;
    for (const int shared : plan.areas[area].shared) {
        buses.push_back(plan.boundary[shared]);
    }
    return buses;
}

std::vector<int> placesOf(const std::vector<int>& buses, const Network& network) {
    std::vector<int> places(network.buses.size(), -1);
    for (int place = 0; place < count(buses); ++place) {
        places[buses[place]] = place;
    }
    return places;
}

}  // namespace

Area::Area(const Incidence& incidence, const Plan& plan, int index, const std::vector<Reading>& readings)
    : plan_(plan.areas[index]),
      buses_(busesInPlan(plan, index)),
      equations_(incidence, plan_.meters, readings, placesOf(buses_, incidence.network())),
      gain_(count(buses_), count(plan_.shared), equations_.sites()),
      rows_(plan_.meters.size()) {
    equations_.renumber(gain_);
    for (int place = 0; place < innerCount(); ++place) {
        buses_[gain_.positionOf(place)] = plan_.inner[place];
    }
    holds_.assign(innerCount(), true);
    for (const int shared : plan_.shared) {
        holds_.push_back(plan.holders[shared] == index);
    }
    for (int site = 0; site < equations_.sites().size(); ++site) {
        firstSlot_.push_back(count(slots_));
        const std::span<const int> buses = equations_.sites()[site];
        for (int i = 0; i < count(buses); ++i) {
            for (int k = 0; k <= i; ++k) {
                slots_.push_back(gain_.slot(buses[i], buses[k]));
            }
        }
    }
    int slopes = 0;
    for (int row = 0; row < count(rows_); ++row) {
        rows_[row].firstSlope = slopes;
        slopes += count(busesOf(row));
    }
    slopes_.resize(slopes);
}

void Area::restart(const std::vector<Reading>& readings, const std::vector<Pair>& start) {
    equations_.setValues(plan_.meters, readings);
    for (Row& row : rows_) {
        row = {.firstSlope = row.firstSlope};
    }
    weighting_ = {};
    doubtful_.clear();
    state_.logs.resize(buses_.size());
    std::ranges::transform(buses_, state_.logs.begin(), [&](int bus) { return start[bus]; });
    state_.updatePhasors();
}

double Area::weightOf(int index) const {
    using Kind = Weighting::Kind;
    const Meter::Origin origin = plan_.meters[index].origin;
    const double miss = std::abs(rows_[index].residual);
    if (!equations_.isFitted(index, weighting_.model)) {
        return 0;
    }
    if ((weighting_.kind == Kind::Start || weighting_.kind == Kind::Huber) && equations_.isAbsurd(index)) {
        return 1 / (1 + miss * miss);
    }
    if (weighting_.kind == Kind::Huber) {
        return miss > weighting_.beta && origin != Meter::Origin::Datum ? weighting_.beta / miss : 1;
    }
    if (weighting_.kind == Kind::Unflagged && rows_[index].flagged) {
        return kFlaggedWeight / (1 + miss * miss);
    }
    return origin == Meter::Origin::ZeroInjection && weighting_.kind != Kind::Start ? kZeroInjectionWeight : 1;
}

// The normal equations HᵀWH·x = HᵀW·r. Their factor's last corner is the root of the Schur complement.
Condensed Area::linearise(const Weighting& weighting) {
    const bool updatesMultipliers = weighting_.kind == Weighting::Kind::Unflagged;
    weighting_ = weighting;
    base_ = state_.logs;
    step_.assign(base_.size(), {});
    std::vector<Tile>& gain = gain_.matrix();
    std::fill(gain.begin(), gain.end(), Tile{});
    for (int index = 0; index < count(rows_); ++index) {
        Row& row = rows_[index];
        Pair* slopes = &slopes_[row.firstSlope];
        row.atBase = row.residual = equations_.residual(index, state_, weighting.model, slopes);
        row.weight = weightOf(index);
        if (updatesMultipliers && plan_.meters[index].origin == Meter::Origin::ZeroInjection) {
            row.shift += row.predicted;
        }
        const std::span<const int> buses = busesOf(index);
        const int* slot = &slots_[firstSlot_[equations_.siteOf(index)]];
        for (int i = 0; i < count(buses); ++i) {
            const Pair weighted = row.weight * slopes[i];
            step_[buses[i]] += (row.residual + row.shift) * weighted;
            for (int k = 0; k <= i; ++k) {
                gain[*slot++] += outer(weighted, slopes[k]);
            }
        }
    }
    for (int position = 0; weighting.damping > 0 && position < count(holds_); ++position) {
        if (holds_[position]) {
            gain[gain_.slot(position, position)] += {{weighting.damping, 0}, {0, weighting.damping}};
        }
    }
    gain_.factor();
    gain_.forward(step_);
    Condensed condensed{gain_.tailRoot()};
    for (int position = innerCount(); position < count(step_); ++position) {
        condensed.rightSide.insert(condensed.rightSide.end(), {step_[position].angle, step_[position].logMagnitude});
    }
    return condensed;
}

void Area::completeStep(std::span<const Pair> boundaryStep) {
    for (int shared = 0; shared < count(plan_.shared); ++shared) {
        step_[innerCount() + shared] = boundaryStep[plan_.shared[shared]];
    }
    gain_.backward(step_);
    for (int index = 0; index < count(rows_); ++index) {
        Row& row = rows_[index];
        const Pair* slope = &slopes_[row.firstSlope];
        row.predicted = row.atBase;
        for (const int bus : busesOf(index)) {
            row.predicted -= dot(*slope++, step_[bus]);
        }
    }
}

Trial Area::tryStep(double fraction) {
    Trial trial;
    for (int position = 0; position < count(step_); ++position) {
        state_.logs[position] = base_[position];
        if (fraction > 0) {
            state_.logs[position] += fraction * step_[position];
        }
        trial.largestStep =
            std::max({trial.largestStep, std::abs(step_[position].angle), std::abs(step_[position].logMagnitude)});
    }
    state_.updatePhasors();
    for (int index = 0; index < count(rows_); ++index) {
        Row& row = rows_[index];
        row.residual = equations_.residual(index, state_, weighting_.model, nullptr);
        const auto cost = [&row](double residual) { return row.weight * residual * (residual + 2 * row.shift); };
        trial.before += cost(row.atBase);
        trial.predicted += cost(row.predicted);
        trial.after += cost(row.residual);
        trial.linearisationError =
            std::max(trial.linearisationError, std::min(row.weight, 1.0) * std::abs(row.residual - row.predicted));
    }
    return trial;
}

std::vector<BusOutcome> Area::busOutcomes() const {
    std::vector<BusOutcome> outcomes;
    outcomes.reserve(buses_.size());
    for (int position = 0; position < count(buses_); ++position) {
        outcomes.push_back({buses_[position], state_.logs[position]});
    }
    return outcomes;
}

}  // namespace gridsplit::estimation
