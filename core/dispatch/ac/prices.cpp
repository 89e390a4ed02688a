// Prices against a reference that is spread over the loads (Litvinov, Zheng, Rosenwald and Shamsollahi, 2004).
// Energy is the island's load-weighted mean price. One MW injected at bus i delivers dᵢ = 1 − ∂losses/∂Pᵢ, so the loss
// part is energy·(dᵢ/mean d − 1). The rest is congestion, of voltage limits too.

#include "core/dispatch/ac/prices.h"

#include <algorithm>

namespace gridsplit::acopf {
namespace {

constexpr double kLeastLoadMw = 1e-12;

std::vector<security::ScheduleSlope> lossSlopes(const Setup& setup, security::ContingencySolver& intact) {
    std::vector<security::StateSlope> slopes;
    for (int node = 0; node < setup.nodes(); ++node) {
        const int bus = setup.busOfNode[node];
        slopes.push_back({bus, 0, 2 * setup.shunts[node].real() * std::norm(intact.voltage(bus))});
    }
    const auto add = [&](int node, const ac::PowerSlopes& power) {
        slopes[node].byAngle += power.byAngle.real();
        slopes[node].byLogMagnitude += power.byLogMagnitude.real();
    };
    for (const Link& link : setup.links) {
        const ac::EndPower sent = intact.endPower(link.branch, true);
        const ac::EndPower returned = intact.endPower(link.branch, false);
        add(link.from, sent.byNear + returned.byFar);
        add(link.to, sent.byFar + returned.byNear);
    }
    return intact.scheduleSlopes(slopes);
}

}  // namespace

std::vector<Price> pricesOf(const Setup& setup, const Optimum& optimum, security::ContingencySolver& intact) {
    struct Sums {
        double load = 0;
        double price = 0;
        double delivery = 0;
    };
    const std::vector<security::ScheduleSlope> losses = lossSlopes(setup, intact);
    std::vector<Sums> islands(setup.energisation.islands.size());
    for (int node = 0; node < setup.nodes(); ++node) {
        const int bus = setup.busOfNode[node];
        const double load = std::max(setup.network.buses[bus].loadMw, kLeastLoadMw);
        Sums& sums = islands[setup.islandOfNode(node)];
        sums.load += load;
        sums.price += load * optimum.nodePrices[node].real();
        sums.delivery += load * (1 - losses[bus].byMw);
    }
    std::vector<Price> prices(setup.network.buses.size());
    for (int node = 0; node < setup.nodes(); ++node) {
        const int bus = setup.busOfNode[node];
        const Sums& sums = islands[setup.islandOfNode(node)];
        const double lmp = optimum.nodePrices[node].real();
        const double energy = sums.price / sums.load;
        const double loss = energy * ((1 - losses[bus].byMw) * sums.load / sums.delivery - 1);
        prices[bus] = {lmp, energy, lmp - energy - loss, loss};
    }
    return prices;
}

}  // namespace gridsplit::acopf
