#pragma once

#include "core/admm/solver.h"
#include "core/schedule/finish/newton_system.h"
#include "core/schedule/forms/form.h"

namespace gridsplit::scheduling {

/// Seeks the prices at which the devices and the held flows, each drawn to its centre, agree with the network.
class PriceNewton {
public:
    /// Starts at the point's prices and plan. `centre` must come before the first step.
    PriceNewton(const Day& day, const HeldLimits& held, const Point& point);

    /// Centres on the present plan. `stiffness` has the units of ρ.
    void centre(double stiffness);
    void step();

    /// As in ADMM: the mismatch with the network, and the pull of the centres. Both vanish at the optimum.
    const admm::Residuals& residuals() const { return residuals_; }
    /// The length of the move from the centres, in the units of the mismatch.
    double moved() const { return residuals_.dual / stiffness_; }
    /// Writes the plan and the duals.
    void read(Point& point) const;

private:
    struct Flow {
        double centreMw = 0;
        double mw = 0;
        double multiplier = 0;
        double compliance = 0;
    };

    Terms termsOf(int device) const;
    void respondTo(const RowValues& prices);
    void respondInPeriod(int period, const Eigen::VectorXd& prices);
    void measure();
    RowValues direction() const;
    double searchAlong(const RowValues& searchDirection);

    const Day& day_;
    std::vector<PeriodRows> rows_;
    std::vector<std::vector<Flow>> flows_;
    double stiffness_ = 0;
    double damping_ = 0;
    RowValues prices_;
    RowValues mismatch_;
    std::vector<double> mismatchLengths_;
    Plan centres_;
    Plan plan_;
    Sheet devicePrices_;  ///< By period and device.
    Sheet pulls_;         ///< By device and period: those prices and the pull of the centre.
    admm::Residuals residuals_;
};

}  // namespace gridsplit::scheduling
