#pragma once

#include "core/schedule/finish/period_rows.h"

namespace gridsplit::scheduling {

/// A number for each row of each period.
using RowValues = std::vector<Eigen::VectorXd>;

double dot(const RowValues& a, const RowValues& b);
/// y ← y + weight·x
void addScaled(double weight, const RowValues& x, RowValues& y);

/// The Newton system in the prices: A J Aᵀ + D, with J the Jacobians of the devices' proximal steps and D a block for
/// each period. Only J's terms of rank one tie periods together, so each period's block is a good preconditioner.
class NewtonSystem {
public:
    /// `own` holds D, each block of which must be positive definite.
    NewtonSystem(const std::vector<PeriodRows>& rows, const std::vector<ProxJacobian>& jacobians,
                 std::vector<Eigen::MatrixXd> own);

    /// The change of prices that mends `mismatch`, roughly, by conjugate gradients.
    RowValues solve(RowValues mismatch) const;

private:
    /// A device in a period in which it takes part in a term of rank one.
    struct Member {
        int period = 0;
        int column = 0;
        double share = 0;
    };
    struct RankOne {
        std::vector<Member> members;
        double weight = 0;
    };
    struct Period {
        kernels::Matrix coupled;  ///< The columns of A of this period's members.
        Eigen::MatrixXd block;
        Eigen::LLT<Eigen::MatrixXd> factor;
    };

    RowValues times(const RowValues& prices) const;
    RowValues preconditioned(const RowValues& mismatch) const;

    std::vector<Period> periods_;
    std::vector<RankOne> rankOnes_;
};

}  // namespace gridsplit::scheduling
