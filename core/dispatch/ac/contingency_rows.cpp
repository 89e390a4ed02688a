#include "core/dispatch/ac/contingency_rows.h"

#include <algorithm>
#include <cmath>

namespace gridsplit::acopf {
namespace {

/// Keeps a redispatch that is free to vary near the one at which its limits were linearised.
constexpr double kMoveCurvature = 10;
/// Keeps the barrier from driving the variable of a kink without end where its limit is idle.
constexpr double kKinkCurvature = 0.1;
/// Wider than any flow goes sideways in one step, in ratings. A bounded variable is a cheaper pivot.
constexpr double kMostSideways = 100;

}  // namespace

ContingencyRows::ContingencyRows(interior_point::QuadraticProgram& program, const Setup& setup,
                                 std::span<const int> columnOf, const Loss& loss, std::span<const HeldLimit> limits,
                                 const Centre& centre)
    : program_(program), setup_(setup), columnOf_(columnOf) {
    if (setup.isCorrective()) {
        addMoves(loss, centre);
    }
    for (const HeldLimit& held : limits) {
        addLimit(held, centre);
    }
}

int ContingencyRows::addExcess(double start) {
    excessColumns_.push_back(
        program_.addVariable({0, kInfinity}, std::max(start, 0.0), {setup_.scaled(setup_.options.penalty)}));
    return excessColumns_.back();
}

void ContingencyRows::addMoves(const Loss& loss, const Centre& centre) {
    moveColumns_.assign(setup_.controls.size(), -1);
    for (int island = 0; island < setup_.energisation.islands.size(); ++island) {
        std::vector<Term> balance;
        double moved = 0;
        for (const int unit : survivors(setup_, loss, island)) {
            const Control& control = setup_.controls[unit];
            const Range& range = setup_.ranges[control.variable];
            if (control.reach == 0 || range.isPoint()) {
                continue;
            }
            const double last = centre.moves.empty() ? 0 : centre.moves[unit];
            const int move = program_.addVariable({-control.reach, control.reach}, last, {0, kMoveCurvature, last});
            program_.confine(move, last, 2 * centre.radius * control.reach);
            // The limits of the unit need a row only if the move can reach them.
            const Range own = program_.structure().variables[move];
            const Range output = program_.structure().variables[columnOf_[control.variable]];
            if (output.lower + own.lower < range.lower || output.upper + own.upper > range.upper) {
                program_.addRow(range, {{columnOf_[control.variable], 1}, {move, 1}});
            }
            balance.push_back({moveColumns_[unit] = move, 1});
            moved += last;
        }
        const Deficit* deficit = loss.deficitOf(island);
        if (deficit != nullptr) {
            for (const Term& term : deficit->terms) {
                balance.push_back({columnOf_[term.variable], -term.coefficient});
            }
            const double uncovered = deficit->at(centre.state) - moved;
            balance.insert(balance.end(), {{addExcess(uncovered), 1}, {addExcess(-uncovered), -1}});
        }
        if (const double constant = deficit != nullptr ? deficit->constant : 0; !balance.empty()) {
            program_.addRow({constant, constant}, balance);
        }
    }
}

std::vector<Term> ContingencyRows::termsOf(const Tangent& tangent) const {
    std::vector<Term> terms;
    terms.reserve(tangent.byState.size() + tangent.byMove.size());
    for (const Term& term : tangent.byState) {
        terms.push_back({columnOf_[term.variable], term.coefficient});
    }
    for (const Term& term : tangent.byMove) {
        if (moveColumns_[term.variable] >= 0) {
            terms.push_back({moveColumns_[term.variable], term.coefficient});
        }
    }
    return terms;
}

/// The limits of one contingency meet the same kinks, and share their variables.
int ContingencyRows::mvarBeyond(const Kink& kink) {
    const double side = std::copysign(1.0, kink.slope);
    const auto [place, isNew] = kinkColumns_.try_emplace({kink.node, side, kink.mvar});
    if (isNew) {
        place->second = program_.addVariable({0, kInfinity}, 0, {0, kKinkCurvature});
        const int row = program_.addRow({-kInfinity, side * kink.mvar}, {{place->second, -1}});
        for (const int variable : setup_.regulators[kink.node]) {
            program_.addTerm(row, {columnOf_[variable], side});
        }
    }
    return place->second;
}

/// To second order |S| grows by sideways²/(2|S|).
void ContingencyRows::addLimit(const HeldLimit& held, const Centre& centre) {
    std::vector<int>& rows = rowsOfLimit_.emplace_back();
    if (held.tangents.empty()) {
        return;
    }
    const double present = held.tangents.back().at(centre.state, centre.moves);
    const int excess = addExcess(present);
    for (const Tangent& tangent : held.tangents) {
        rows.push_back(program_.addRow({-kInfinity, -tangent.offset}, termsOf(tangent)));
        program_.addTerm(rows.back(), {excess, -1});
        for (const Kink& kink : tangent.kinks) {
            program_.addTerm(rows.back(), {mvarBeyond(kink), std::abs(kink.slope)});
        }
    }
    if (!held.sideways.byState.empty()) {
        const double rating = setup_.network.branches[held.limit.element].emergencyRating() / setup_.network.baseMva;
        const double flow = rating + std::max(present, 0.0);
        const int sideways = program_.addVariable({-kMostSideways * flow, kMostSideways * flow}, 0);
        const int definition = program_.addRow({-held.sideways.offset, -held.sideways.offset}, termsOf(held.sideways));
        program_.addTerm(definition, {sideways, -1});
        program_.addSquare(rows.back(), {sideways, 1 / (2 * flow)});
    }
}

Assessor::Plan ContingencyRows::planAt(std::span<const double> x) const {
    Assessor::Plan plan;
    for (const int column : moveColumns_) {
        plan.moves.push_back(column >= 0 ? x[column] : 0);
    }
    for (const int column : excessColumns_) {
        plan.expectedMva += x[column] * setup_.network.baseMva;
    }
    return plan;
}

void ContingencyRows::notePrices(std::span<const double> y, std::span<HeldLimit> limits) const {
    for (int index = 0; index < count(limits); ++index) {
        limits[index].price = 0;
        for (const int row : rowsOfLimit_[index]) {
            limits[index].price += setup_.priceOf(y[row]);
        }
    }
}

}  // namespace gridsplit::acopf
