// Block LDU factorisation in a fixed minimum-degree order (Tinney and Walker, 1967). A change of low rank is carried
// along one path of the elimination tree by Bennett's algorithm ("Triangular factors of modified matrices", 1965).

#include "core/ac/block_lu.h"

#include <amd.h>

#include <Eigen/Core>
#include <algorithm>
#include <new>
#include <utility>

namespace gridsplit::ac {
namespace {

using Block = Eigen::Matrix2d;
using Pair = Eigen::Vector2d;

Eigen::Map<Block> blockOf(PowerSlopes& slopes) {
    return Eigen::Map<Block>(reinterpret_cast<double*>(&slopes));
}

Eigen::Map<const Block> blockOf(const PowerSlopes& slopes) {
    return Eigen::Map<const Block>(reinterpret_cast<const double*>(&slopes));
}

Eigen::Map<Pair> pairOf(Complex& entry) {
    return Eigen::Map<Pair>(reinterpret_cast<double*>(&entry));
}

/// No rows are exchanged, so a singular pivot is nudged. The iteration that uses the factors makes up for that.
Block inverseOf(Block pivot) {
    const auto determinant = [&pivot] { return pivot(0, 0) * pivot(1, 1) - pivot(0, 1) * pivot(1, 0); };
    if (std::abs(determinant()) < 1e-16) {
        pivot += 1e-4 * Block::Identity();
    }
    Block inverse;
    inverse << pivot(1, 1), -pivot(0, 1), -pivot(1, 0), pivot(0, 0);
    return inverse * (1 / determinant());
}

constexpr PowerSlopes kIdentity{{1, 0}, {0, 1}};

}  // namespace

std::vector<int> eliminationOrder(const AdmittanceMatrix& pattern) {
    std::vector<int> order(pattern.size());
    if (!order.empty() && amd_order(pattern.size(), pattern.starts().data(), pattern.columns().data(), order.data(),
                                    nullptr, nullptr) < AMD_OK) {
        throw std::bad_alloc();
    }
    for (int& node : order) {
        node = pattern.buses()[node];
    }
    return order;
}

struct BlockLu::Pattern {
    /// Where an entry of the Jacobian goes.
    struct Home {
        enum Part { Diagonal, Lower, Upper } part;
        int place;
    };

    /// L below its diagonal, in compressed columns. A column's first row is its parent in the elimination tree.
    std::vector<int> starts{0};
    std::vector<int> rows;
    std::vector<Home> homes;
    std::vector<int> targets;  ///< For each pair of a column's rows in turn, the entry that their product changes.

    int place(int row, int column) const {
        return static_cast<int>(
            std::lower_bound(rows.begin() + starts[column], rows.begin() + starts[column + 1], row) - rows.begin());
    }

    void findFill(const AdmittanceMatrix& matrix) {
        std::vector<std::vector<int>> inherited(matrix.size());
        for (int node = 0; node < matrix.size(); ++node) {
            std::vector<int> column = std::move(inherited[node]);
            column.insert(column.end(), matrix.columns().begin() + matrix.slot(node, node) + 1,
                          matrix.columns().begin() + matrix.starts()[node + 1]);
            std::sort(column.begin(), column.end());
            column.erase(std::unique(column.begin(), column.end()), column.end());
            if (!column.empty()) {
                inherited[column[0]].insert(inherited[column[0]].end(), column.begin() + 1, column.end());
            }
            rows.insert(rows.end(), column.begin(), column.end());
            starts.push_back(count(rows));
        }
    }

    explicit Pattern(const AdmittanceMatrix& matrix) {
        findFill(matrix);
        for (int node = 0; node < matrix.size(); ++node) {
            for (int at = matrix.starts()[node]; at < matrix.starts()[node + 1]; ++at) {
                const int other = matrix.columns()[at];
                homes.push_back(other == node  ? Home{Home::Diagonal, node}
                                : other < node ? Home{Home::Lower, place(node, other)}
                                               : Home{Home::Upper, place(other, node)});
            }
            for (int first = starts[node]; first < starts[node + 1]; ++first) {
                for (int second = first + 1; second < starts[node + 1]; ++second) {
                    targets.push_back(place(rows[second], rows[first]));
                }
            }
        }
    }
};

BlockLu::BlockLu(const AdmittanceMatrix& pattern)
    : pattern_(std::make_shared<Pattern>(pattern)),
      pivots_(pattern.size()),
      lower_(pattern_->rows.size()),
      upper_(pattern_->rows.size()),
      left_(pattern.size()),
      right_(pattern.size()),
      isChanged_(pattern.size(), false) {}

void BlockLu::factor(std::span<const PowerSlopes> jacobian) {
    const Pattern& pattern = *pattern_;
    allChanged_ = true;
    std::fill(lower_.begin(), lower_.end(), PowerSlopes{});
    std::fill(upper_.begin(), upper_.end(), PowerSlopes{});
    for (int at = 0; at < count(jacobian); ++at) {
        const auto [part, place] = pattern.homes[at];
        (part == Pattern::Home::Diagonal ? pivots_[place].block
         : part == Pattern::Home::Lower  ? lower_[place]
                                         : upper_[place]) = jacobian[at];
    }
    const int* target = pattern.targets.data();
    PowerSlopes* lower = lower_.data();
    PowerSlopes* upper = upper_.data();
    for (int node = 0; node < count(pivots_); ++node) {
        const Block inverse = inverseOf(blockOf(pivots_[node].block));
        blockOf(pivots_[node].inverse) = inverse;
        const int end = pattern.starts[node + 1];
        for (int at = pattern.starts[node]; at < end; ++at) {
            blockOf(lower[at]) = blockOf(lower[at]) * inverse;
        }
        for (int first = pattern.starts[node]; first < end; ++first) {
            const Block below = blockOf(lower[first]);
            const Block beside = blockOf(upper[first]);
            blockOf(pivots_[pattern.rows[first]].block).noalias() -= below * beside;
            for (int second = first + 1; second < end; ++second, ++target) {
                blockOf(lower[*target]).noalias() -= blockOf(lower[second]) * beside;
                blockOf(upper[*target]).noalias() -= below * blockOf(upper[second]);
            }
            blockOf(upper[first]).noalias() = inverse * beside;
        }
    }
}

void BlockLu::solve(std::span<Complex> vector) const {
    const int* starts = pattern_->starts.data();
    const int* rows = pattern_->rows.data();
    const PowerSlopes* lower = lower_.data();
    const PowerSlopes* upper = upper_.data();
    const int size = count(pivots_);
    for (int node = 0; node < size; ++node) {
        const Pair known = pairOf(vector[node]);
        for (int at = starts[node], end = starts[node + 1]; at < end; ++at) {
            pairOf(vector[rows[at]]).noalias() -= blockOf(lower[at]) * known;
        }
    }
    for (int node = size - 1; node >= 0; --node) {
        Pair sum = blockOf(pivots_[node].inverse) * pairOf(vector[node]);
        for (int at = starts[node + 1] - 1, first = starts[node]; at >= first; --at) {
            sum.noalias() -= blockOf(upper[at]) * pairOf(vector[rows[at]]);
        }
        pairOf(vector[node]) = sum;
    }
}

void BlockLu::solveTransposed(std::span<Complex> vector) const {
    const Pattern& pattern = *pattern_;
    for (int node = 0; node < count(pivots_); ++node) {
        if (vector[node] == 0.0) {
            continue;
        }
        const Pair known = pairOf(vector[node]);
        for (int at = pattern.starts[node]; at < pattern.starts[node + 1]; ++at) {
            pairOf(vector[pattern.rows[at]]).noalias() -= blockOf(upper_[at]).transpose() * known;
        }
    }
    for (int node = count(pivots_) - 1; node >= 0; --node) {
        Pair sum = blockOf(pivots_[node].inverse).transpose() * pairOf(vector[node]);
        for (int at = pattern.starts[node]; at < pattern.starts[node + 1]; ++at) {
            sum.noalias() -= blockOf(lower_[at]).transpose() * pairOf(vector[pattern.rows[at]]);
        }
        pairOf(vector[node]) = sum;
    }
}

void BlockLu::addToDiagonal(int node, const PowerSlopes& block) {
    left_[node] = block;
    right_[node] = kIdentity;
    updateFrom(node);
}

void BlockLu::addToColumn(int node, const PowerSlopes& diagonal, int neighbour, const PowerSlopes& offDiagonal) {
    left_[node] = diagonal;
    left_[neighbour] = left_[neighbour] + offDiagonal;
    right_[node] = kIdentity;
    updateFrom(std::min(node, neighbour));
}

// LDU + X C Y. Each pivot takes its share, and leaves a change of the same form to the nodes after it.
void BlockLu::updateFrom(int first) {
    const Pattern& pattern = *pattern_;
    Block core = Block::Identity();
    for (int node = first;; node = pattern.rows[pattern.starts[node]]) {
        if (!isChanged_[node]) {
            isChanged_[node] = true;
            changed_.push_back(node);
        }
        const Block x = blockOf(left_[node]);
        const Block y = blockOf(right_[node]);
        left_[node] = right_[node] = {};
        const Block xCore = x * core;
        blockOf(pivots_[node].block).noalias() += xCore * y;
        const Block inverse = inverseOf(blockOf(pivots_[node].block));
        blockOf(pivots_[node].inverse) = inverse;
        const Block toLower = core * y * inverse;
        const Block toUpper = inverse * xCore;
        core.noalias() -= toLower * xCore;
        for (int at = pattern.starts[node], end = pattern.starts[node + 1]; at < end; ++at) {
            const Block left = blockOf(left_[pattern.rows[at]]) - blockOf(lower_[at]) * x;
            const Block right = blockOf(right_[pattern.rows[at]]) - y * blockOf(upper_[at]);
            blockOf(left_[pattern.rows[at]]) = left;
            blockOf(right_[pattern.rows[at]]) = right;
            blockOf(lower_[at]).noalias() += left * toLower;
            blockOf(upper_[at]).noalias() += toUpper * right;
        }
        if (pattern.starts[node] == pattern.starts[node + 1]) {
            return;
        }
    }
}

void BlockLu::restore(const BlockLu& original) {
    if (std::exchange(allChanged_, false)) {
        pivots_ = original.pivots_;
        lower_ = original.lower_;
        upper_ = original.upper_;
    }
    for (const int node : changed_) {
        const int first = pattern_->starts[node];
        const int size = pattern_->starts[node + 1] - first;
        pivots_[node] = original.pivots_[node];
        std::copy_n(original.lower_.begin() + first, size, lower_.begin() + first);
        std::copy_n(original.upper_.begin() + first, size, upper_.begin() + first);
        isChanged_[node] = false;
    }
    changed_.clear();
}

}  // namespace gridsplit::ac
