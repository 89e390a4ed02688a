#pragma once

#include <functional>
#include <span>
#include <vector>

#include "core/admm/problem.h"
#include "core/dc/balance.h"

namespace gridsplit::dc {

/// A soft limit on the flow  idleMw + row·MW,  where the row runs over the balance's injectors.
struct FlowLimit {
    std::vector<double> row;
    double idleMw = 0;
    Window window;
};

/// The rows of a state's limits as two products, for when a sparse solve is quicker than reading the rows.
struct RowProducts {
    /// From each injector's MW to each limit's change of flow.
    std::function<std::vector<double>(const std::vector<double>&)> flows;
    /// From a weight on each limit to the weighted sum of the rows.
    std::function<std::vector<double>(const std::vector<double>&)> charges;
};

/// This limit's term in a dual bound: the least of  penalty·excess(flow) − multiplier·flow.
double leastNetPenalty(const Window& window, double multiplier);

/// One state of the network (intact, after a contingency, or in one period) as the network's side of an ADMM problem.
///
/// It has a row  xⱼ(device) − xⱼ(network) = 0  for each injector, whose device block the caller adds with A = I, so
/// that λⱼ / scale is the injector's price. It has a row  y(limit) − y(network) = 0  for each limit, with y the flow
/// in units that give its row length 1. The network block projects onto balance and y = Bx; the limit block charges
/// the penalty. Add all device blocks, then all limit blocks, then all network blocks: they form two groups.
class NetworkState {
public:
    /// Adds the state's rows. `demand` is by island, in MW. `balance` must outlive the problem.
    NetworkState(admm::Problem& problem, const Balance& balance, std::span<const double> demand,
                 std::vector<FlowLimit> limits, double penalty);

    int rowOfInjector(int injector) const { return firstRow_ + injector; }

    /// Charges the network side this much for each MW of each injector: the penalties of limits that are known to be
    /// exceeded, which then need no row.
    void setLinearCost(std::span<const double> perMw);

    void setRowProducts(RowProducts products) { products_ = std::move(products); }

    void addLimitBlock(admm::Problem& problem);
    /// Only `owner` builds and factors the block; `rank` is this process's.
    void addNetworkBlock(admm::Problem& problem, int owner, int rank);

    /// Writes this state's part of a starting point: both blocks' images and the multipliers of all its rows. The
    /// iterate's vectors must have their full size. A limit's multiplier is in $/MWh, positive at its upper end.
    void start(admm::Iterate& iterate, const admm::Problem& problem, std::span<const double> mw,
               std::span<const double> injectorPrices, std::span<const double> limitMultipliers) const;

    /// Each limit's multiplier, within ±penalty and zero towards an end that is infinite, as a dual bound needs.
    std::vector<double> limitMultipliers(const admm::Iterate& iterate) const;
    std::vector<double> injectorPrices(const admm::Iterate& iterate) const;

private:
    /// flow = centreMw + mwPerUnit·y. Zero `mwPerUnit` marks a flow that no balanced change can move.
    struct Scaling {
        double centreMw = 0;
        double mwPerUnit = 0;
    };
    void balancedRow(int limit, std::span<double> row) const;
    std::vector<int> rowsFrom(int first) const;

    const Balance* balance_;
    std::vector<FlowLimit> limits_;
    double penalty_;
    std::vector<double> centre_;
    std::vector<double> linearCost_;
    RowProducts products_;
    std::vector<Scaling> scalings_;
    int firstRow_;
    int limitBlock_ = -1;
    int networkBlock_ = -1;
};

}  // namespace gridsplit::dc
