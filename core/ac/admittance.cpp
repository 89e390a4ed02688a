#include "core/ac/admittance.h"

#include <algorithm>

namespace gridsplit::ac {

AdmittanceMatrix::AdmittanceMatrix(const Network& network, std::vector<int> buses)
    : buses_(std::move(buses)), nodeOf_(network.buses.size(), -1), starts_{0} {
    std::vector<std::vector<int>> neighbours(buses_.size());
    for (int node = 0; node < size(); ++node) {
        nodeOf_[buses_[node]] = node;
        neighbours[node].push_back(node);
    }
    for (int index = 0; index < count(network.branches); ++index) {
        const int from = nodeOf_[network.branches[index].from];
        const int to = nodeOf_[network.branches[index].to];
        if (from >= 0 && to >= 0) {
            branches_.push_back(index);
            neighbours[from].push_back(to);
            neighbours[to].push_back(from);
        }
    }
    for (std::vector<int>& row : neighbours) {
        std::sort(row.begin(), row.end());
        columns_.insert(columns_.end(), row.begin(), std::unique(row.begin(), row.end()));
        starts_.push_back(count(columns_));
    }
    load(network);
}

int AdmittanceMatrix::slot(int row, int column) const {
    const auto first = columns_.begin();
    return static_cast<int>(std::lower_bound(first + starts_[row], first + starts_[row + 1], column) - first);
}

void AdmittanceMatrix::load(const Network& network) {
    values_.assign(columns_.size(), 0);
    for (int node = 0; node < size(); ++node) {
        values_[slot(node, node)] = shuntAdmittance(network.buses[buses_[node]], network.baseMva);
    }
    for (const int index : branches_) {
        if (const Branch& branch = network.branches[index]; branch.inService) {
            const PiModel pi = piModelOf(branch, kSwitchReactance);
            const int from = nodeOf_[branch.from];
            const int to = nodeOf_[branch.to];
            values_[slot(from, from)] += pi.fromFrom;
            values_[slot(from, to)] += pi.fromTo;
            values_[slot(to, from)] += pi.toFrom;
            values_[slot(to, to)] += pi.toTo;
        }
    }
}

}  // namespace gridsplit::ac
