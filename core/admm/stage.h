#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "core/admm/problem.h"
#include "core/base/cluster.h"

namespace gridsplit::admm {

/// Blocks that run side by side, on threads and on ranks. This is the only place where methods meet either.
class Stage {
public:
    using Task = std::function<void(int block)>;

    Stage(const Problem& problem, std::vector<int> blocks, Cluster& cluster);

    /// `produce` fills a block's part of `entries` on the rank that owns it. Then `consume` sees it on every rank.
    void run(std::vector<double>& entries, const Task& produce, const Task& consume = {});

    const std::vector<int>& blocks() const { return blocks_; }

private:
    void exchange(std::vector<double>& entries);

    const Problem* problem_;
    Cluster* cluster_;
    std::vector<int> blocks_;
    std::vector<int> local_;        ///< The blocks that this rank computes.
    std::vector<int> batchStarts_;  ///< Into local_; a batch is one thread's task.
    std::vector<int> exchanged_;    ///< Blocks with a single owner, by rank.
    std::vector<int> entriesOfRank_;
    std::vector<double> buffer_;
};

/// 0, 1, ... for every block.
std::vector<int> naturalOrder(const Problem& problem);

/// Stages that give the same result as taking the blocks one by one in this order.
std::vector<Stage> stagesInOrder(const Problem& problem, const std::vector<int>& order, Cluster& cluster);

/// Two stages within which no blocks share a row, the first holding block 0; none if two do not suffice.
std::optional<std::vector<Stage>> twoGroups(const Problem& problem, Cluster& cluster);

/// How many blocks touch each row.
std::vector<int> blocksPerRow(const Problem& problem);

}  // namespace gridsplit::admm
