// The equations of a power flow after a contingency. The Jacobian keeps two rows for every bus: a held voltage or angle
// is a very stiff spring on its diagonal, so that an outage or a change of stair is an update of low rank (compare the
// compensation methods of Alsac, Stott and Tinney, 1983).

#include "core/security/ac/staircase_flow.h"

#include <algorithm>
#include <utility>

namespace gridsplit::security {

using ac::Complex;
using ac::PowerSlopes;

namespace {

/// Over a node's admittance: stiff enough to hold it, and soft enough to be taken out again without loss of digits.
constexpr double kSpringStiffness = 1e7;
/// A node on the edge of two stairs stays where it is, within these in per unit.
constexpr double kMvarHysteresis = 1e-6;
constexpr double kVoltageHysteresis = 1e-7;
/// Until the MW balance to this in per unit, a node's Mvar say little.
constexpr double kRoughBalance = 0.05;

PowerSlopes negated(const PowerSlopes& slopes) {
    return {-slopes.byAngle, -slopes.byLogMagnitude};
}

Stair stairAt(double vm, double setPoint) {
    constexpr double kSame = 1e-6;
    return setPoint == 0 || vm < setPoint - kSame ? Stair::AtQmax
           : vm > setPoint + kSame                ? Stair::AtQmin
                                                  : Stair::AtSetPoint;
}

}  // namespace

StaircaseFlow::StaircaseFlow(const AcGrid& grid)
    : grid_(&grid),
      admittances_(grid.admittance.values()),
      references_(grid.finder.intact().islands.size(), -1),
      factors_(grid.admittance),
      injections_(grid.size()),
      imbalances_(references_.size()),
      step_(grid.size()) {
    grid.findSchedule({}, schedule_);
    for (int node = 0; node < grid.size(); ++node) {
        const Bus& bus = grid.network.buses[grid.admittance.buses()[node]];
        point_.voltages.push_back(ac::phasor(bus.vm, bus.vaDeg * kRadiansPerDegree));
        const Stair stair = stairAt(bus.vm, schedule_[node].setPoint);
        const bool isBoundless = std::isinf(stair == Stair::AtQmin ? schedule_[node].qMin : schedule_[node].qMax);
        point_.stairs.push_back(isBoundless ? Stair::AtSetPoint : stair);
    }
    chooseReferences();
}

double StaircaseFlow::stiffness(int node) const {
    return kSpringStiffness * grid_->strength[node];
}

// The node that is eliminated last lies deep in the meshed part, which few contingencies cut off.
void StaircaseFlow::chooseReferences() {
    for (int& reference : references_) {
        reference = reference >= 0 && point_.stairs[reference] != Stair::Dead ? reference : -1;
    }
    for (int node = grid_->size() - 1; node >= 0; --node) {
        if (int& reference = references_[grid_->islandOf[node]]; reference < 0 && point_.stairs[node] != Stair::Dead) {
            reference = node;
            referencesMoved_ = true;
        }
    }
}

void StaircaseFlow::apply(const StaircaseFlow& intact, const Contingency& contingency, const Aftermath& aftermath) {
    point_ = intact.point_;
    references_ = intact.references_;
    lossResponse_ = intact.lossResponse_;
    referencesMoved_ = false;
    iterations_ = 0;
    factors_.restore(intact.factors_);
    for (const int slot : std::exchange(changedSlots_, {})) {
        admittances_[slot] = intact.admittances_[slot];
    }

    const bool changesSchedule = !aftermath.unitMw.empty() || !aftermath.deadBuses.empty();
    if (changesSchedule) {
        grid_->findSchedule(aftermath, schedule_);
    } else if (scheduleChanged_) {
        schedule_ = intact.schedule_;
    }
    scheduleChanged_ = changesSchedule;
    for (const int bus : aftermath.deadBuses) {
        point_.stairs[grid_->admittance.nodeOf(bus)] = Stair::Dead;
    }
    if (!aftermath.deadBuses.empty()) {
        chooseReferences();
    }
    for (int node = 0; changesSchedule && node < grid_->size(); ++node) {
        Stair& stair = point_.stairs[node];
        if (schedule_[node].setPoint == 0 && (stair == Stair::AtSetPoint || stair == Stair::AtQmin)) {
            if (std::exchange(stair, Stair::AtQmax) == Stair::AtSetPoint) {
                factors_.addToDiagonal(node, {0, {0, -stiffness(node)}});
            }
        }
    }
    open(intact, contingency);
}

// A part that is cut off stays in the factors, hung on springs, where it no longer touches the rest.
void StaircaseFlow::open(const StaircaseFlow& intact, const Contingency& contingency) {
    for (int island = 0; island < count(references_); ++island) {
        if (const int node = references_[island]; node >= 0 && node != intact.references_[island]) {
            factors_.addToDiagonal(node, {grid_->strength[node], 0});
        }
    }
    for (const int branch : contingency.branches) {
        const auto& [from, to, pi] = grid_->links[branch];
        if (from < 0) {
            continue;
        }
        for (const int end : {from, to}) {
            if (point_.stairs[end] == Stair::Dead) {
                factors_.addToDiagonal(end, {stiffness(end), {0, stiffness(end)}});
            }
        }
        const ac::EndPower sent = ac::endPower(pi.fromFrom, pi.fromTo, point_.voltages[from], point_.voltages[to]);
        const ac::EndPower returned = ac::endPower(pi.toTo, pi.toFrom, point_.voltages[to], point_.voltages[from]);
        factors_.addToColumn(from, negated(sent.byNear), to, negated(returned.byFar));
        factors_.addToColumn(to, negated(returned.byNear), from, negated(sent.byFar));
        const auto remove = [&](int row, int column, Complex admittance) {
            changedSlots_.push_back(grid_->admittance.slot(row, column));
            admittances_[changedSlots_.back()] -= admittance;
        };
        remove(from, from, pi.fromFrom);
        remove(from, to, pi.fromTo);
        remove(to, from, pi.toFrom);
        remove(to, to, pi.toTo);
    }
}

void StaircaseFlow::moveTo(const Point& point) {
    point_ = point;
    findMismatch(grid_->emergencyBands);
}

double StaircaseFlow::heldVoltage(int node, const Bands& bands) const {
    const Stair stair = point_.stairs[node];
    return stair == Stair::AtSetPoint ? schedule_[node].setPoint
           : stair == Stair::AtFloor  ? bands[node].floor
                                      : bands[node].ceiling;
}

// Each island's imbalance is whatever makes its active mismatches sum to zero, so it is no unknown of the iteration.
void StaircaseFlow::findMismatch(const Bands& bands) {
    const int size = grid_->size();
    const int* islandOf = grid_->islandOf.data();
    ac::findInjections(grid_->admittance, admittances_, point_.voltages, injections_);
    std::fill(imbalances_.begin(), imbalances_.end(), 0.0);
    for (int node = 0; node < size;) {
        const int island = islandOf[node];
        double sum = 0;
        for (; node < size && islandOf[node] == island; ++node) {
            sum += point_.stairs[node] == Stair::Dead ? 0 : injections_[node].real() - schedule_[node].injection.real();
        }
        imbalances_[island] += sum;
    }
    double active = 0;
    double reactive = 0;
    double total = 0;
    for (int node = 0; node < size; ++node) {
        const NodeSchedule& scheduled = schedule_[node];
        const Stair stair = point_.stairs[node];
        const double mw =
            scheduled.injection.real() + scheduled.share * imbalances_[islandOf[node]] - injections_[node].real();
        if (stair == Stair::AtQmax || stair == Stair::AtQmin) {
            const double mvar = scheduled.injection.imag() +
                                (stair == Stair::AtQmax ? scheduled.qMax : scheduled.qMin) - injections_[node].imag();
            step_[node] = {mw, mvar};
            reactive = std::max(reactive, std::abs(mvar));
        } else if (stair != Stair::Dead) {
            const double held = heldVoltage(node, bands);
            const double squared = std::norm(point_.voltages[node]);
            const double logGap = (held * held - squared) / (held * held + squared);
            step_[node] = {mw, logGap * stiffness(node)};
            reactive = std::max(reactive, std::abs(logGap) * grid_->strength[node]);
        } else {
            step_[node] = 0;
            continue;
        }
        active = std::max(active, std::abs(mw));
        total += mw;
    }
    largestActiveMismatch_ = active;
    largestMismatch_ = std::isfinite(total) ? std::max(active, reactive) : kInfinity;
}

Stair StaircaseFlow::nextStair(int node, const Bands& bands) const {
    const NodeSchedule& scheduled = schedule_[node];
    const Stair stair = point_.stairs[node];
    const bool regulates = scheduled.setPoint > 0;
    const double squared = std::norm(point_.voltages[node]);
    const auto isBelow = [squared](double vm) { return squared < vm * vm - 2 * kVoltageHysteresis; };
    const auto isAbove = [squared](double vm) { return squared > vm * vm + 2 * kVoltageHysteresis; };
    if (stair == Stair::AtQmax) {
        const Stair upper = regulates ? Stair::AtSetPoint : Stair::AtCeiling;
        return isBelow(bands[node].floor)                                      ? Stair::AtFloor
               : isAbove(regulates ? scheduled.setPoint : bands[node].ceiling) ? upper
                                                                               : stair;
    }
    if (stair == Stair::AtQmin) {
        return isBelow(scheduled.setPoint)    ? Stair::AtSetPoint
               : isAbove(bands[node].ceiling) ? Stair::AtCeiling
                                              : stair;
    }
    if (stair == Stair::Dead || largestActiveMismatch_ > kRoughBalance ||
        std::abs(step_[node].imag()) > kRoughBalance * kSpringStiffness) {
        return stair;
    }
    const double mvar = injections_[node].imag() - scheduled.injection.imag();
    if (stair == Stair::AtFloor) {
        return mvar < scheduled.qMax - kMvarHysteresis ? Stair::AtQmax : stair;
    }
    if (stair == Stair::AtCeiling) {
        return mvar > scheduled.qMin + kMvarHysteresis ? (regulates ? Stair::AtQmin : Stair::AtQmax) : stair;
    }
    return mvar > scheduled.qMax + kMvarHysteresis   ? Stair::AtQmax
           : mvar < scheduled.qMin - kMvarHysteresis ? Stair::AtQmin
                                                     : stair;
}

void StaircaseFlow::changeStairs(const Bands& bands) {
    moved_.clear();
    for (int node = 0; node < grid_->size(); ++node) {
        // Most nodes regulate nothing, and lie well within their band.
        const double squared = std::norm(point_.voltages[node]);
        const auto [floor, ceiling] = bands[node];
        if (point_.stairs[node] == Stair::AtQmax && schedule_[node].setPoint == 0 && squared > floor * floor &&
            squared < ceiling * ceiling) {
            continue;
        }
        Stair next = nextStair(node, bands);
        if (next == point_.stairs[node]) {
            continue;
        }
        // No unit without a limit on that side can be at it.
        const NodeSchedule& scheduled = schedule_[node];
        if (!holdsVoltage(next) && std::isinf(next == Stair::AtQmax ? scheduled.qMax : scheduled.qMin)) {
            next = Stair::AtSetPoint;
        }
        moved_.emplace_back(node, std::exchange(point_.stairs[node], next));
    }
    if (!moved_.empty()) {
        findMismatch(bands);
    }
}

void StaircaseFlow::factor(double inertia) {
    const ac::AdmittanceMatrix& pattern = grid_->admittance;
    jacobian_.resize(admittances_.size());
    ac::findJacobian(pattern, admittances_, point_.voltages, injections_, jacobian_);
    for (int node = 0; node < grid_->size(); ++node) {
        PowerSlopes& diagonal = jacobian_[pattern.slot(node, node)];
        const Stair stair = point_.stairs[node];
        const bool isDead = stair == Stair::Dead;
        const bool isReference = references_[grid_->islandOf[node]] == node;
        diagonal.byAngle += isDead ? stiffness(node) : isReference ? grid_->strength[node] : 0;
        diagonal.byLogMagnitude += Complex(0, isDead || holdsVoltage(stair) ? stiffness(node) : inertia);
    }
    factors_.factor(jacobian_);
    findLossResponse();
}

void StaircaseFlow::findLossResponse() {
    lossResponse_.resize(grid_->size());
    std::ranges::transform(schedule_, lossResponse_.begin(), [](const NodeSchedule& node) { return node.share; });
    factors_.solve(lossResponse_);
}

void StaircaseFlow::factorHere(const Bands& bands) {
    findMismatch(bands);
    factor(0);
}

// The step changes the losses too: by just so much that the reference's spring takes none of them.
void StaircaseFlow::findStep() {
    factors_.solve(step_);
    std::vector<double> lossSteps(references_.size(), 0);
    for (int island = 0; island < count(references_); ++island) {
        if (const int node = references_[island]; node >= 0) {
            lossSteps[island] = -step_[node].real() / lossResponse_[node].real();
        }
    }
    for (int node = 0; node < grid_->size(); ++node) {
        const bool isDead = point_.stairs[node] == Stair::Dead;
        step_[node] = isDead ? 0 : step_[node] + lossSteps[grid_->islandOf[node]] * lossResponse_[node];
    }
}

void StaircaseFlow::solveAdjoint(std::vector<Complex>& slopes) const {
    std::vector<double> byLosses(references_.size(), 0);
    for (int node = 0; node < grid_->size(); ++node) {
        byLosses[grid_->islandOf[node]] += ac::times(slopes[node], std::conj(lossResponse_[node])).real();
    }
    for (int island = 0; island < count(references_); ++island) {
        if (const int node = references_[island]; node >= 0) {
            slopes[node] -= byLosses[island] / lossResponse_[node].real();
        }
    }
    factors_.solveTransposed(slopes);
    for (int node = 0; node < grid_->size(); ++node) {
        if (holdsVoltage(point_.stairs[node])) {
            slopes[node].imag(slopes[node].imag() * stiffness(node));
        }
    }
}

double StaircaseFlow::support(int node) const {
    const NodeSchedule& scheduled = schedule_[node];
    const double mvar = injections_[node].imag() - scheduled.injection.imag();
    return point_.stairs[node] == Stair::AtFloor     ? std::max(0.0, mvar - scheduled.qMax)
           : point_.stairs[node] == Stair::AtCeiling ? std::min(0.0, mvar - scheduled.qMin)
                                                     : 0;
}

bool StaircaseFlow::hasSupport() const {
    return std::ranges::any_of(point_.stairs,
                               [](Stair stair) { return stair == Stair::AtFloor || stair == Stair::AtCeiling; });
}

}  // namespace gridsplit::security
