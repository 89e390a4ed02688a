#include "core/admm/problem.h"

namespace gridsplit::admm {

int Problem::addRows(int count, double rightHandSide) {
    const int first = rowCount();
    c_.resize(first + count, rightHandSide);
    return first;
}

int Problem::addBlock(std::unique_ptr<Block> block, std::span<const int> rows, int owner) {
    blocks_.push_back(std::move(block));
    owners_.push_back(owner);
    rows_.insert(rows_.end(), rows.begin(), rows.end());
    starts_.push_back(static_cast<int>(rows_.size()));
    return blockCount() - 1;
}

}  // namespace gridsplit::admm
