#pragma once

#include "core/ac/second_derivatives.h"
#include "core/dispatch/ac/setup.h"

namespace gridsplit::acopf {

/// The AC optimal power flow of the intact grid, to which more variables and linear rows can be added.
/// Its first variables are the state's. Its first rows are each node's balance of MW and of Mvar, in turn.
class IntactProblem : public interior_point::QuadraticProgram {
public:
    enum class Aim {
        LeastCost,       ///< Of generation and overloads.
        LeastShortfall,  ///< Each balance may be missed, and only that counts.
    };

    /// The setup must outlive the problem.
    IntactProblem(const Setup& setup, const State& start, Aim aim = Aim::LeastCost);

    static int mwRowOf(int node) { return 2 * node; }
    static int mvarRowOf(int node) { return 2 * node + 1; }

    /// The part of the generation cost, in $/h, that the objective leaves out.
    double fixedCost() const { return fixedCost_; }
    /// What one per unit more of a link's rating would save, by these multipliers.
    double ratingMultiplier(int link, std::span<const double> y) const;
    double interfaceMultiplier(int index, std::span<const double> y) const;
    /// What a node lacks at a solution of the least shortfall; negative for a surplus.
    Complex shortfall(int node, std::span<const double> x) const;

    double evaluate(std::span<const double> x, std::span<double> rows) override;
    void differentiate(std::span<const double> x, std::span<const double> y,
                       const interior_point::Derivatives& out) override;

private:
    /// A soft rating: a row for each end, and the variable that both may exceed it by.
    struct Rating {
        int firstRow = -1;
        int overload = -1;
        double limit = 0;
        bool isCurrent = false;
    };
    /// One end of a link in the row of an interface.
    struct Metering {
        int end = 0;
        int row = 0;
        double weight = 1;
    };
    struct Cursor;

    void addNetworkEntries();
    void addRatings();
    void addInterfaceRows();
    void softenInterfaces();
    void addAngleLimits();
    void addCosts();
    void addShortfalls();
    void expandAt(std::span<const double> x);
    void differentiateLink(int index, std::span<const double> x, std::span<const double> y, Cursor& cursor) const;

    const Setup& setup_;
    std::vector<Rating> ratings_;                   ///< By link.
    std::vector<std::vector<Metering>> meterings_;  ///< By link.
    std::vector<int> interfaceRows_;                ///< -1 for one with no limit on the intact grid.
    std::vector<Complex> voltages_;
    std::vector<std::array<ac::EndExpansion, 2>> ends_;
    double fixedCost_ = 0;
    int nodeHessian_ = 0;  ///< Where the network's part of the Hessian begins.
    int firstShortfall_ = -1;
};

}  // namespace gridsplit::acopf
