#pragma once

#include <vector>

#include "core/ac/model.h"

namespace gridsplit::ac {

/// The bus admittance matrix of some buses, its nodes, in compressed rows and per unit. It has room for every branch
/// between them, in service or not, so that its pattern outlasts switching.
class AdmittanceMatrix {
public:
    AdmittanceMatrix(const Network& network, std::vector<int> buses);

    /// Takes the admittances of a network with the same rows as the first.
    void load(const Network& network);

    int size() const { return count(buses_); }
    const std::vector<int>& buses() const { return buses_; }
    /// A bus's place in buses(), or -1.
    int nodeOf(int bus) const { return nodeOf_[bus]; }
    /// Those with both ends among the buses.
    const std::vector<int>& branches() const { return branches_; }

    const std::vector<int>& starts() const { return starts_; }
    const std::vector<int>& columns() const { return columns_; }
    const std::vector<Complex>& values() const { return values_; }
    /// The place of an entry in columns() and values().
    int slot(int row, int column) const;

private:
    std::vector<int> buses_;
    std::vector<int> nodeOf_;
    std::vector<int> branches_;
    std::vector<int> starts_;
    std::vector<int> columns_;
    std::vector<Complex> values_;
};

}  // namespace gridsplit::ac
