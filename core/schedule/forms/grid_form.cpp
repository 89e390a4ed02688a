// Energy management by proximal steps of devices (Kraning, Chu, Lavaei and Boyd, 2013), with the whole network as one
// device in each period.

#include "core/schedule/forms/period_states.h"

namespace gridsplit::scheduling {
namespace {

class GridForm : public Form {
public:
    GridForm(const Day& day, const HeldLimits& held, const Cluster& cluster) : Form(day), states_(day, held, problem_) {
        for (int d = 0; d < day.movableCount(); ++d) {
            addDevice({1 / day.balance->scales()[d]}, states_.rowsOf(d));
        }
        states_.addLimitBlocks(problem_);
        states_.addNetworkBlocks(problem_, cluster);
    }

private:
    void writePeriod(const Point& point, int period, admm::Iterate& iterate) const override {
        states_.write(point.plan, point.duals[period], period, problem_, iterate);
    }

    PeriodDuals readPeriod(const admm::Iterate& iterate, int period) const override {
        return dualsNearest(day_, states_.devicePrices(iterate, period), states_.pricedLimits(iterate, period));
    }

    PeriodStates states_;
};

}  // namespace

std::unique_ptr<Form> makeGridForm(const Day& day, const HeldLimits& held, const Cluster& cluster) {
    return std::make_unique<GridForm>(day, held, cluster);
}

}  // namespace gridsplit::scheduling
