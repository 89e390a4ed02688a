#include "core/security/contingency_list.h"

#include <fmt/core.h>

#include <algorithm>

#include "core/base/input.h"
#include "core/grid/labels.h"
#include "core/grid/scoping.h"

namespace gridsplit::security {
namespace {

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

void addGiven(const Network& network, Contingency contingency, ContingencyList& list) {
    keepLive(network, network.branches, contingency.branches, contingency.name);
    keepLive(network, network.generators, contingency.generators, contingency.name);
    if (contingency.branches.empty() && contingency.generators.empty()) {
        list.warnings.push_back(
            fmt::format("Contingency '{}' is left out: its equipment is out of service already.", contingency.name));
    } else {
        list.contingencies.push_back(std::move(contingency));
    }
}

Contingency lossOf(const Network& network, const ThreeWindingTransformer& transformer) {
    Contingency loss{transformer.name, {transformer.windings.begin(), transformer.windings.end()}};
    if (loss.name.empty()) {
        const auto terminal = [&](int winding) {
            const Branch& branch = network.branches[transformer.windings[winding]];
            return busLabel(network, branch.from == transformer.starBus ? branch.to : branch.from);
        };
        const std::string& circuit = network.branches[transformer.windings[0]].circuit;
        loss.name = fmt::format("Transformer {} – {} – {}{}", terminal(0), terminal(1), terminal(2),
                                circuit == "1" || circuit.empty() ? "" : " #" + circuit);
    }
    keepLive(network, network.branches, loss.branches, loss.name);
    return loss;
}

void addEachBranch(const Network& network, ContingencyList& list) {
    std::vector<const ThreeWindingTransformer*> partOf(network.branches.size(), nullptr);
    for (const ThreeWindingTransformer& transformer : network.threeWindingTransformers) {
        for (const int winding : transformer.windings) {
            partOf[winding] = &transformer;
        }
    }
    for (int branch = 0; branch < count(network.branches); ++branch) {
        if (!network.isLive(network.branches[branch])) {
            continue;
        }
        if (partOf[branch] == nullptr) {
            list.contingencies.push_back({branchLabel(network, branch), {branch}});
        } else if (Contingency loss = lossOf(network, *partOf[branch]); loss.branches.front() == branch) {
            list.contingencies.push_back(std::move(loss));
        }
    }
}

void addEachUnit(const Network& network, ContingencyList& list) {
    std::vector<bool> listed(network.generators.size(), false);
    for (const Contingency& contingency : list.contingencies) {
        if (contingency.branches.empty() && contingency.generators.size() == 1) {
            listed[contingency.generators[0]] = true;
        }
    }
    for (int index = 0; index < count(network.generators); ++index) {
        if (network.isLive(network.generators[index]) && !listed[index]) {
            list.contingencies.push_back({generatorLabel(network, index), {}, {index}});
        }
    }
}

}  // namespace

ContingencyList listContingencies(const Network& network, const std::optional<ContingencyList>& given,
                                  bool generatorOutages) {
    ContingencyList list;
    if (given) {
        list.warnings = given->warnings;
        list.notChecked = given->notChecked;
        for (const Contingency& contingency : given->contingencies) {
            addGiven(network, contingency, list);
        }
    } else {
        addEachBranch(network, list);
    }
    if (generatorOutages) {
        addEachUnit(network, list);
    }
    if (const Region& region = network.scope.outages; region != Region()) {
        std::erase_if(list.contingencies, [&](const Contingency& each) { return !contains(region, each, network); });
    }
    return list;
}

}  // namespace gridsplit::security
