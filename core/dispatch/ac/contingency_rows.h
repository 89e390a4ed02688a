#pragma once

#include "core/dispatch/ac/held_limits.h"

namespace gridsplit::acopf {

/// One held contingency inside an optimiser's problem: its redispatch, and a soft row for each tangent.
class ContingencyRows {
public:
    /// Where the problem starts, and how far it may go.
    struct Centre {
        const State& state;
        const Moves& moves;
        double radius = 1;  ///< As a share of each move's range.
    };

    /// `columnOf` gives the program's variable for each of the state's that the tangents use.
    ContingencyRows(interior_point::QuadraticProgram& program, const Setup& setup, std::span<const int> columnOf,
                    const Loss& loss, std::span<const HeldLimit> limits, const Centre& centre);

    /// The redispatch, if the dispatch is corrective, and the excess that the tangents foresee.
    Assessor::Plan planAt(std::span<const double> x) const;
    void notePrices(std::span<const double> y, std::span<HeldLimit> limits) const;

private:
    void addMoves(const Loss& loss, const Centre& centre);
    void addLimit(const HeldLimit& held, const Centre& centre);
    int mvarBeyond(const Kink& kink);
    int addExcess(double start);
    std::vector<Term> termsOf(const Tangent& tangent) const;

    interior_point::QuadraticProgram& program_;
    const Setup& setup_;
    std::span<const int> columnOf_;
    std::vector<int> moveColumns_;  ///< By control; -1 for one that stays.
    std::vector<int> excessColumns_;
    std::map<std::tuple<int, double, double>, int> kinkColumns_;
    std::vector<std::vector<int>> rowsOfLimit_;
};

}  // namespace gridsplit::acopf
