// A balanced point near an iterate: participation factors within each island, then a linear program over the DC lines.

#include "core/dispatch/solver/rebalance.h"

#include <fmt/core.h>

#include <cmath>

#include "core/base/wording.h"
#include "core/grid/labels.h"

namespace gridsplit::scopf {
namespace {

constexpr double kBalancedMw = 1e-6;
constexpr int kMostIslandsNamed = 5;

/// By island, demand less supply.
std::vector<double> shortfalls(const Setup& setup, const std::vector<double>& mw) {
    std::vector<double> left = setup.demand;
    setup.subtractSupply(mw, left);
    return left;
}

/// Shares each island's shortfall among its units in proportion to their room. With `marginalOnly`, a unit at
/// either limit has none, which keeps a nearly optimal dispatch nearly optimal.
void shareShortfalls(const Setup& setup, std::vector<double>& mw, bool marginalOnly) {
    const std::vector<double> left = shortfalls(setup, mw);
    std::vector<double> totals(left.size(), 0);
    std::vector<double> rooms(mw.size(), 0);
    const auto islandOf = [&](int control) { return setup.model.islands().ofBus[setup.injectors[control][0].bus]; };
    for (int control = 0; control < count(mw); ++control) {
        if (const Control& unit = setup.controls[control]; unit.kind == Control::Kind::Generator) {
            const double up = unit.cost.upper() - mw[control];
            const double down = mw[control] - unit.cost.lower();
            rooms[control] = marginalOnly ? std::min(up, down) : left[islandOf(control)] > 0 ? up : down;
            totals[islandOf(control)] += rooms[control];
        }
    }
    for (int control = 0; control < count(mw); ++control) {
        if (rooms[control] > 0) {
            mw[control] += rooms[control] * std::clamp(left[islandOf(control)] / totals[islandOf(control)], -1.0, 1.0);
        }
    }
}

bool balances(const Setup& setup, const std::vector<double>& mw) {
    const std::vector<double> left = shortfalls(setup, mw);
    return std::all_of(left.begin(), left.end(), [](double each) { return std::abs(each) <= kBalancedMw; });
}

/// Where an island's own units do not suffice, DC lines must move too.
void balanceAcrossIslands(const Setup& setup, std::vector<double>& mw) {
    dc::PiecewiseLp lp;
    for (int control = 0; control < count(mw); ++control) {
        const dc::CostCurve& cost = setup.controls[control].cost;
        addMoveColumn(lp, {cost.lower() - mw[control], cost.upper() - mw[control]}, 1e-6);
    }
    const std::vector<double> left = shortfalls(setup, mw);
    for (int island = 0; island < count(left); ++island) {
        lp.addRow(setup.balanceRow(island), {left[island], left[island]}, 1);
    }
    lp.solve(100 * count(left));
    kernels::addScaled(1, lp.columnValues(), mw);
}

void keepLimits(const Setup& setup, std::vector<double>& mw) {
    for (int control = 0; control < count(mw); ++control) {
        const dc::CostCurve& cost = setup.controls[control].cost;
        mw[control] = std::isnan(mw[control]) ? cost.lower() : std::clamp(mw[control], cost.lower(), cost.upper());
    }
}

}  // namespace

void addMoveColumn(dc::PiecewiseLp& lp, dc::Window window, double price) {
    lp.addColumn(std::array{std::min(window.lower, 0.0), 0.0, std::max(window.upper, 0.0)},
                 std::array{-kInfinity, -price, price, kInfinity});
}

std::vector<double> rebalanced(const Setup& setup, std::vector<double> mw) {
    keepLimits(setup, mw);
    shareShortfalls(setup, mw, true);
    if (!balances(setup, mw)) {
        shareShortfalls(setup, mw, false);
    }
    if (!balances(setup, mw) && !setup.network.dcLines.empty()) {
        balanceAcrossIslands(setup, mw);
    }
    keepLimits(setup, mw);
    return mw;
}

std::string describeImbalance(const Setup& setup, const std::vector<double>& mw) {
    const std::vector<double> left = shortfalls(setup, mw);
    std::string text;
    int found = 0;
    for (int island = 0; island < count(left); ++island) {
        if (std::abs(left[island]) <= kBalancedMw || ++found > kMostIslandsNamed) {
            continue;
        }
        const auto figure = [&](double value) { return formatNumber(value, std::abs(left[island]) < 1 ? 6 : 1); };
        const bool lacks = left[island] > 0;
        text += fmt::format("{}island {} (with bus {}) {} {} MW: its load is {} MW, and its supply is at {} {} MW",
                            text.empty() ? "" : "; ", setup.caseIsland(island) + 1,
                            busLabel(setup.network, setup.model.islands().reference[island]),
                            lacks ? "lacks" : "has a surplus of", figure(std::abs(left[island])),
                            figure(setup.demand[island]), lacks ? "most" : "least",
                            figure(setup.demand[island] - left[island]));
    }
    if (found > kMostIslandsNamed) {
        text += fmt::format("; and {} cannot balance", counted(found - kMostIslandsNamed, "more island"));
    }
    return text.empty() ? text : text + ".";
}

}  // namespace gridsplit::scopf
