#pragma once

#include "core/schedule/finish/period_rows.h"

namespace gridsplit::scheduling {

/// A number for each row of each period.
using RowValues = std::vector<Eigen::VectorXd>;

double dot(const RowValues& a, const RowValues& b);
/// y ← y + weight·x
void addScaled(double weight, const RowValues& x, RowValues& y);

/// How the rows' supply changes with their prices: A J Aᵀ + D, with J the devices' leeways and D a block for each
/// period. Only bonds tie periods together, so each period's own block is a good preconditioner.
class YieldSystem {
public:
    /// `own` holds D, each block of which must be positive definite.
    YieldSystem(const std::vector<PeriodRows>& rows, const std::vector<Leeway>& leeways,
                std::vector<Eigen::MatrixXd> own);

    /// The change of prices that mends `mismatch`, roughly, by conjugate gradients.
    RowValues solve(RowValues mismatch) const;

private:
    /// A device in a period in which it takes part in a bond.
    struct Member {
        int period = 0;
        int column = 0;
        double share = 0;
    };
    struct Bond {
        std::vector<Member> members;
        double weight = 0;
    };
    struct Period {
        kernels::Matrix bonded;  ///< The columns of A of this period's members.
        Eigen::MatrixXd block;
        Eigen::LLT<Eigen::MatrixXd> factor;
    };

    RowValues times(const RowValues& prices) const;
    RowValues preconditioned(const RowValues& mismatch) const;

    std::vector<Period> periods_;
    std::vector<Bond> bonds_;
};

}  // namespace gridsplit::scheduling
