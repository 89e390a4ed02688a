#pragma once

#include <Eigen/Core>
#include <optional>
#include <vector>

#include "core/monitor/metered_grid.h"

namespace gridsplit::monitoring {

/// What a false angle and a false magnitude at one bus do to the scaled injections: two columns of the Jacobian.
struct Signature {
    Signature(const MeteredGrid& grid, int bus, const Phasors& voltages, const Eigen::VectorXd& perMw);

    int bus;
    std::vector<int> rows;
    Eigen::MatrixX2d columns;
};

/// The false state at some buses that best explains a change, by least squares over their neighbourhood.
struct FalseState {
    std::vector<int> buses;
    Eigen::VectorXd offsets;  ///< Each bus's angle and the logarithm of its magnitude, in turn.
    std::vector<int> rows;
    Eigen::VectorXd effect;   ///< On those rows.
    double explained = 0;     ///< Of the chi-square,
    double left = 0;          ///< and what remains of it there.
    double byRealEvents = 0;  ///< What changes of injection at as many buses could explain.

    /// Over what noise may leave. Above 1 the neighbourhood does not fit.
    double misfit() const;
    /// Whether it is large, fits, and is clearly a better account than any real event.
    bool isAttack() const;
};

/// Tests false states against one change, which is without its drift. Keeps references to its arguments.
class FalseStateTests {
public:
    FalseStateTests(const MeteredGrid& grid, const Phasors& voltages, const Eigen::VectorXd& perMw,
                    const Eigen::VectorXd& change)
        : grid_(grid), voltages_(voltages), perMw_(perMw), change_(change) {}

    FalseState at(std::vector<int> buses) const;
    /// The strongest attack on one of these buses, else on a few neighbours among which one of them is.
    std::optional<FalseState> strongestAttack(const std::vector<int>& suspects) const;

private:
    FalseState widened(const FalseState& narrow) const;

    const MeteredGrid& grid_;
    const Phasors& voltages_;
    const Eigen::VectorXd& perMw_;
    const Eigen::VectorXd& change_;
};

}  // namespace gridsplit::monitoring
