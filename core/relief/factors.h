#pragma once

#include <vector>

#include "core/base/fields.h"
#include "core/base/findings.h"
#include "core/grid/network.h"

namespace gridsplit {

/// One branch's rows of the DC model's distribution factors, for its flow from `from` to `to`.
struct DistributionFactors {
    int branch = 0;
    /// PTDF, by bus: for 1 MW more there, and 1 MW less at its island's reference bus. Unknown for a dead bus.
    std::vector<double> ptdf;
    /// LODF, by branch: the share of that one's flow which its loss moves here. Unknown where that splits the grid, or
    /// for a branch that is out.
    std::vector<double> lodf;
};

/// Uses the threads of the caller's withThreads(). Throws InputError for a branch that is not live.
DistributionFactors distributionFactors(const Network& network, int branch);

void describe(Fields& fields, DistributionFactors& factors, const Network& network);
/// "ptdf" and "lodf", the largest first.
std::vector<Table> tablesOf(const DistributionFactors& factors, const Network& network);

/// Throws InputError unless the branch is in service and energised.
void requireLive(const Network& energised, int branch);

}  // namespace gridsplit
