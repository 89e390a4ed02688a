#include "core/relief/factors.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <functional>

#include "core/base/input.h"
#include "core/base/parallel.h"
#include "core/dc/live_grid.h"
#include "core/dc/outage.h"
#include "core/grid/fields.h"
#include "core/grid/labels.h"

namespace gridsplit {
namespace {

Table largestFirst(Table table, const std::vector<double>& factors, Subject::Kind kind,
                   std::string (*label)(const Network&, int), const Network& network) {
    for (int index = 0; index < count(factors); ++index) {
        table.rows.push_back({{label(network, index), factors[index]}, {kind, index}});
    }
    std::ranges::stable_sort(table.rows, std::greater(),
                             [&](const Row& row) { return std::fmax(std::abs(factors[row.subject.index]), -1); });
    return table;
}

}  // namespace

void requireLive(const Network& energised, int branch) {
    if (branch < 0 || branch >= count(energised.branches)) {
        throw InputError("the case has no such branch");
    }
    if (!energised.isLive(energised.branches[branch])) {
        throw InputError("branch " + branchLabel(energised, branch) +
                         " is out of service or dead in this state, and carries nothing");
    }
}

DistributionFactors distributionFactors(const Network& network, int branch) {
    const dc::LiveGrid grid(network);
    const Network& live = grid.network();
    requireLive(live, branch);
    const dc::Model model(live);
    std::vector<double> weights(live.branches.size(), 0);
    weights[branch] = 1;
    DistributionFactors factors{branch, model.weightedPtdf(weights), std::vector(live.branches.size(), kUnknown)};
    for (int bus = 0; bus < count(live.buses); ++bus) {
        factors.ptdf[bus] = live.buses[bus].inService() ? factors.ptdf[bus] : kUnknown;
    }
    std::vector<bool> splits(live.branches.size(), false);
    for (const Bridge& bridge : findBridges(live, std::vector<double>(live.generators.size()))) {
        splits[bridge.branch] = true;
    }
    parallelFor(count(live.branches), [&](int lost) {
        if (live.isLive(live.branches[lost]) && !splits[lost]) {
            const dc::Outage outage(model, std::array{lost});
            factors.lodf[lost] = outage.isSingular() ? kUnknown : lost == branch ? -1 : outage.lodfs(branch)[0];
        }
    });
    return factors;
}

void describe(Fields& fields, DistributionFactors& factors, const Network& network) {
    fields.index("branch", factors.branch);
    showCircuit(fields, network, factors.branch);
    fields.list("buses", factors.ptdf, [&](Fields& item, double& factor, int bus) {
        showBus(item, "bus", network, bus);
        item("ptdf", factor);
    });
    fields.list("branches", factors.lodf, [&](Fields& item, double& factor, int branch) {
        showCircuit(item, network, branch);
        item("lodf", factor);
    });
}

std::vector<Table> tablesOf(const DistributionFactors& factors, const Network& network) {
    return {largestFirst({"ptdf", "PTDF, against the reference bus", {{"Bus"}, {"PTDF", "", 4}}}, factors.ptdf,
                         Subject::Kind::Bus, busLabel, network),
            largestFirst({"lodf", "LODF", {{"Loss of"}, {"LODF", "", 4}}}, factors.lodf, Subject::Kind::Branch,
                         branchLabel, network)};
}

}  // namespace gridsplit
