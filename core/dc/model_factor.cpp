// Builds and factors the matrix K of dc::Model.
//
// A tie adds an unknown z and the equation θ_from − θ_to − g·x·z = g·shift. It also enters the angles' matrix with an
// arbitrary susceptance b, which keeps that matrix regular; g = 1 / (1 − b·x) cancels b out of its flow, g·(z +
// b·shift). Each z is eliminated just after its buses, so no pivot is zero. A least x shares flow within loops of ties.

#include <Eigen/OrderingMethods>
#include <Eigen/SparseCholesky>
#include <algorithm>
#include <cmath>

#include "core/base/input.h"
#include "core/dc/model.h"

namespace gridsplit::dc {
namespace {

using Sparse = Eigen::SparseMatrix<double>;
using Entries = std::vector<Eigen::Triplet<double>>;

constexpr double kStandInReactance = 1e-2;  // p.u.
constexpr double kTieReactance = 1e-11;     // p.u., the least x above
constexpr double kLeastPivotShare = 1e-11;  // of the susceptances that meet at a bus

/// Buses in an order of elimination that keeps the factor sparse.
std::vector<int> eliminationOrder(const Network& network) {
    Entries entries;
    for (int bus = 0; bus < count(network.buses); ++bus) {
        entries.emplace_back(bus, bus, 1);
    }
    for (const Branch& branch : network.branches) {
        if (network.isLive(branch)) {
            entries.emplace_back(branch.from, branch.to, 1);
        }
    }
    Sparse pattern(count(network.buses), count(network.buses));
    pattern.setFromTriplets(entries.begin(), entries.end());
    Eigen::PermutationMatrix<Eigen::Dynamic> order;
    Eigen::AMDOrdering<int>()(pattern, order);
    return {order.indices().begin(), order.indices().end()};
}

struct Numbering {
    std::vector<int> ofBus;
    std::vector<int> ofTie;  ///< By branch.
    int ground = 0;
};

Numbering numberUnknowns(const Network& network, const Islands& islands) {
    const std::vector<int> order = eliminationOrder(network);
    std::vector<int> place(order.size());
    for (int slot = 0; slot < count(order); ++slot) {
        place[order[slot]] = slot;
    }
    std::vector<std::vector<int>> tiesAfter(order.size());
    for (int index = 0; index < count(network.branches); ++index) {
        if (const Branch& branch = network.branches[index]; network.isLive(branch) && isTie(branch)) {
            tiesAfter[std::max(place[branch.from], place[branch.to])].push_back(index);
        }
    }
    Numbering numbering{std::vector(order.size(), -1), std::vector(network.branches.size(), -1)};
    for (int slot = 0; slot < count(order); ++slot) {
        const int bus = order[slot];
        if (islands.ofBus[bus] >= 0 && islands.reference[islands.ofBus[bus]] != bus) {
            numbering.ofBus[bus] = numbering.ground++;
        }
        for (const int tie : tiesAfter[slot]) {
            numbering.ofTie[tie] = numbering.ground++;
        }
    }
    std::replace(numbering.ofBus.begin(), numbering.ofBus.end(), -1, numbering.ground);
    return numbering;
}

/// `sizes` holds what each pivot is measured against.
kernels::SparseFactor factorOf(const Entries& upper, const std::vector<double>& sizes, int size,
                               std::string_view cause) {
    Sparse matrix(size, size);
    matrix.setFromTriplets(upper.begin(), upper.end());
    const Eigen::SimplicialLDLT<Sparse, Eigen::Upper, Eigen::NaturalOrdering<int>> ldlt(matrix);
    const Eigen::VectorXd pivots = ldlt.vectorD();
    kernels::SparseFactor factor{{0}};
    for (int column = 0; column < size; ++column) {
        if (ldlt.info() != Eigen::Success || !(std::abs(pivots[column]) > kLeastPivotShare * sizes[column])) {
            throw InputError("the network has no unique DC flow: " + std::string(cause));
        }
        for (Sparse::InnerIterator entry(ldlt.matrixL().nestedExpression(), column); entry; ++entry) {
            factor.rows.push_back(entry.index());
            factor.values.push_back(entry.value());
        }
        factor.starts.push_back(count(factor.rows));
        factor.inversePivots.push_back(1 / pivots[column]);
    }
    // The ground: whatever is put there, it solves to zero.
    factor.starts.push_back(count(factor.rows));
    factor.inversePivots.push_back(0);
    return factor;
}

/// The entries of Z = (LDLᵀ)⁻¹ where L has one, by Takahashi's recurrence  Zᵢⱼ = δᵢⱼ/Dⱼ − Σₖ Zᵢₖ Lₖⱼ.
class SelectedInverse {
public:
    explicit SelectedInverse(const kernels::SparseFactor& factor)
        : f_(factor), diagonal_(factor.inversePivots), below_(factor.values.size(), 0) {
        std::vector<int> slotOfRow(diagonal_.size(), -1);
        for (int column = count(diagonal_) - 1; column >= 0; --column) {
            const int first = f_.starts[column];
            const int end = f_.starts[column + 1];
            for (int slot = first; slot < end; ++slot) {
                slotOfRow[f_.rows[slot]] = slot;
            }
            for (int slot = first; slot < end; ++slot) {
                const int k = f_.rows[slot];
                below_[slot] -= diagonal_[k] * f_.values[slot];
                for (int known = f_.starts[k]; known < f_.starts[k + 1]; ++known) {
                    if (const int other = slotOfRow[f_.rows[known]]; other >= first && other < end) {
                        below_[other] -= below_[known] * f_.values[slot];
                        below_[slot] -= below_[known] * f_.values[other];
                    }
                }
                diagonal_[column] -= below_[slot] * f_.values[slot];
            }
        }
    }

    /// Zero where L has no entry, as for the ground.
    double at(int i, int j) const {
        const auto [column, row] = std::minmax(i, j);
        const auto end = f_.rows.begin() + f_.starts[column + 1];
        const auto found = std::find(f_.rows.begin() + f_.starts[column], end, row);
        return i == j ? diagonal_[i] : found == end ? 0 : below_[found - f_.rows.begin()];
    }

private:
    const kernels::SparseFactor& f_;
    std::vector<double> diagonal_;
    std::vector<double> below_;
};

}  // namespace

std::vector<double> Model::roughOwnResponses() const {
    const SelectedInverse z(factor_);
    std::vector<double> responses;
    responses.reserve(flowRows_.size());
    for (const auto& [plus, minus, gain] : flowRows_) {
        responses.push_back(gain * gain * (z.at(plus, plus) + z.at(minus, minus) - 2 * z.at(plus, minus)));
    }
    return responses;
}

void Model::factorise() {
    const Numbering numbering = numberUnknowns(network_, islands_);
    const int ground = numbering.ground;
    unknownOfBus_ = numbering.ofBus;
    flowRows_.assign(network_.branches.size(), {ground, ground, 0});
    shiftGains_.assign(network_.branches.size(), 0);

    Entries upper;
    std::vector<double> sizes(ground + 1, 0);
    const auto add = [&](int row, int column, double value) {
        if (row != ground && column != ground) {
            upper.emplace_back(std::min(row, column), std::max(row, column), value);
        }
    };
    for (int index = 0; index < count(network_.branches); ++index) {
        const Branch& branch = network_.branches[index];
        if (!network_.isLive(branch)) {
            continue;
        }
        const int from = unknownOfBus_[branch.from];
        const int to = unknownOfBus_[branch.to];
        const int tie = numbering.ofTie[index];
        const double susceptance = network_.baseMva / (tie >= 0 ? kStandInReactance : branch.x * branch.ratio());
        if (from != to) {
            add(from, from, susceptance);
            add(to, to, susceptance);
            add(from, to, -susceptance);
            sizes[from] += std::abs(susceptance);
            sizes[to] += std::abs(susceptance);
        }
        if (tie < 0) {
            flowRows_[index] = {from, to, susceptance};
            shiftGains_[index] = susceptance;
            continue;
        }
        const double x = std::abs(branch.x) < kTieReactance ? kTieReactance : branch.x * branch.ratio();
        const double gain = 1 / (1 - x / kStandInReactance);
        add(from, tie, 1);
        add(to, tie, -1);
        add(tie, tie, -gain * x / network_.baseMva);
        flowRows_[index] = {tie, ground, gain};
        shiftGains_[index] = -gain * susceptance;
    }
    factor_ = factorOf(upper, sizes, ground, causeOfSingularity());
}

}  // namespace gridsplit::dc
