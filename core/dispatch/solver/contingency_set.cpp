#include "core/dispatch/solver/contingency_set.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "core/base/input.h"
#include "core/grid/labels.h"
#include "core/grid/topology.h"

namespace gridsplit::scopf {
namespace {

Contingency branchLoss(const Network& network, int branch) {
    return {branchLabel(network, branch), {branch}, {}};
}

template <class Element>
void keepLive(const Network& network, const std::vector<Element>& elements, std::vector<int>& indices,
              const std::string& name) {
    std::sort(indices.begin(), indices.end());
    indices.erase(std::unique(indices.begin(), indices.end()), indices.end());
    if (!indices.empty() && (indices.front() < 0 || indices.back() >= count(elements))) {
        throw InputError(fmt::format("contingency '{}' names equipment that the case does not have", name));
    }
    std::erase_if(indices, [&](int index) { return !network.isLive(elements[index]); });
}

/// For each earlier island, its part with the most buses; on a tie, that with the reference bus.
std::vector<int> largestParts(const Islands& before, const Islands& after) {
    std::vector<int> sizes(after.size(), 0);
    for (const int part : after.ofBus) {
        if (part >= 0) {
            ++sizes[part];
        }
    }
    std::vector<int> largest(before.size());
    std::transform(before.reference.begin(), before.reference.end(), largest.begin(),
                   [&](int bus) { return after.ofBus[bus]; });
    for (int part = 0; part < after.size(); ++part) {
        int& known = largest[before.ofBus[after.reference[part]]];
        known = sizes[part] > sizes[known] ? part : known;
    }
    return largest;
}

class Sorter {
public:
    Sorter(const Network& network, Security security)
        : network_(network),
          security_(security),
          islands_(findIslands(network)),
          isBridge_(network.branches.size(), false),
          hasLoad_(islands_.size(), false) {
        for (const Bridge& bridge : findBridges(network, std::vector<double>(network.generators.size()))) {
            isBridge_[bridge.branch] = true;
        }
        for (int bus = 0; bus < count(network.buses); ++bus) {
            if (network.buses[bus].inService() && network.buses[bus].loadMw > 0) {
                hasLoad_[islands_.ofBus[bus]] = true;
            }
        }
    }

    bool isBridge(int branch) const { return isBridge_[branch]; }

    void sort(Contingency contingency, ContingencySet& set) const {
        keepLive(network_, network_.branches, contingency.branches, contingency.name);
        keepLive(network_, network_.generators, contingency.generators, contingency.name);
        if (contingency.branches.empty() && contingency.generators.empty()) {
            set.warnings.push_back(fmt::format("Contingency '{}' is left out: its equipment is out of service already.",
                                               contingency.name));
        } else if (splits(contingency.branches)) {
            set.islanding.push_back(std::move(contingency));
        } else if (!canBeCovered(contingency)) {
            set.warnings.push_back(
                fmt::format("Contingency '{}' is not secured: nothing in its island can make up for the lost output.",
                            contingency.name));
        } else {
            set.secured.push_back(std::move(contingency));
        }
    }

private:
    bool splits(const std::vector<int>& branches) const {
        return std::any_of(branches.begin(), branches.end(), [&](int branch) { return isBridge(branch); }) ||
               (branches.size() > 1 && findIslands(network_, branches).size() > islands_.size());
    }

    bool canBeCovered(const Contingency& contingency) const {
        return std::all_of(contingency.generators.begin(), contingency.generators.end(), [&](int unit) {
            if (security_ == Security::Corrective) {
                return static_cast<bool>(hasLoad_[islands_.ofBus[network_.generators[unit].bus]]);
            }
            const std::vector<double> shares = pickUpShares(network_, islands_.ofBus, contingency, unit);
            return *std::max_element(shares.begin(), shares.end()) > 0;
        });
    }

    const Network& network_;
    Security security_;
    Islands islands_;
    std::vector<bool> isBridge_;
    std::vector<bool> hasLoad_;
};

}  // namespace

ContingencySet chooseContingencies(const Network& network, const DispatchOptions& options,
                                   const std::optional<ContingencyList>& given) {
    ContingencySet set;
    if (options.security == Security::None) {
        if (given || options.generatorOutages) {
            set.warnings.emplace_back("The contingencies are not used, because the security is 'none'.");
        }
        return set;
    }
    const Sorter sorter(network, options.security);
    set.isDefault = !given;
    if (given) {
        set.warnings = given->warnings;
        for (const Contingency& contingency : given->contingencies) {
            sorter.sort(contingency, set);
        }
    } else {
        for (int branch = 0; branch < count(network.branches); ++branch) {
            if (network.isLive(network.branches[branch]) && !sorter.isBridge(branch)) {
                set.secured.push_back(branchLoss(network, branch));
            }
        }
    }
    if (!options.generatorOutages) {
        return set;
    }
    std::vector<bool> listed(network.generators.size(), false);
    for (const Contingency& contingency : set.secured) {
        if (contingency.branches.empty() && contingency.generators.size() == 1) {
            listed[contingency.generators[0]] = true;
        }
    }
    for (int index = 0; index < count(network.generators); ++index) {
        const Generator& unit = network.generators[index];
        if (network.isLive(unit) && !listed[index] && (unit.pMin != 0 || unit.pMax != 0)) {
            sorter.sort({generatorLabel(network, index), {}, {index}}, set);
        }
    }
    return set;
}

std::vector<IslandingReport> describeIslanding(const Network& network, const ContingencySet& set,
                                               const std::vector<double>& generatorMw) {
    std::vector<IslandingReport> reports;
    if (set.isDefault) {
        for (const Bridge& bridge : findBridges(network, generatorMw)) {
            reports.push_back({branchLoss(network, bridge.branch), bridge.buses, bridge.loadMw, bridge.generationMw});
        }
    }
    const Islands before = findIslands(network);
    for (const Contingency& contingency : set.islanding) {
        const Islands after = findIslands(network, contingency.branches);
        const std::vector<int> largest = largestParts(before, after);
        const auto isCutOff = [&](int bus) {
            return before.ofBus[bus] >= 0 && after.ofBus[bus] != largest[before.ofBus[bus]];
        };
        IslandingReport& report = reports.emplace_back(IslandingReport{contingency});
        for (int bus = 0; bus < count(network.buses); ++bus) {
            report.buses += isCutOff(bus) ? 1 : 0;
            report.loadMw += isCutOff(bus) ? network.buses[bus].loadMw : 0;
        }
        for (int unit = 0; unit < count(network.generators); ++unit) {
            report.generationMw += isCutOff(network.generators[unit].bus) ? generatorMw[unit] : 0;
        }
    }
    return reports;
}

std::vector<double> pickUpShares(const Network& network, const std::vector<int>& islandOfBus,
                                 const Contingency& contingency, int lostUnit) {
    constexpr double kBoundlessMw = 1e12;
    const int island = islandOfBus[network.generators[lostUnit].bus];
    std::vector<double> shares;
    shares.reserve(network.generators.size());
    for (const Generator& unit : network.generators) {
        const bool helps = network.isLive(unit) && islandOfBus[unit.bus] == island;
        shares.push_back(helps ? std::clamp(unit.pMax, 0.0, kBoundlessMw) : 0);
    }
    for (const int lost : contingency.generators) {
        shares[lost] = 0;
    }
    const double total = std::accumulate(shares.begin(), shares.end(), 0.0);
    for (double& share : shares) {
        share = total > 0 ? share / total : 0;
    }
    shares[lostUnit] = -1;
    return shares;
}

}  // namespace gridsplit::scopf
