#include "core/admm/stage.h"

#include <algorithm>
#include <numeric>

#include "core/base/numbers.h"
#include "core/base/parallel.h"

namespace gridsplit::admm {
namespace {

/// Multiply-adds below which handing a batch to another thread costs more than it saves.
constexpr double kLeastBatchWork = 20'000;

std::vector<Stage> stagesByLevel(const Problem& problem, const std::vector<int>& levels, int levelCount,
                                 Cluster& cluster) {
    std::vector<std::vector<int>> members(levelCount);
    for (int block = 0; block < count(levels); ++block) {
        members[levels[block]].push_back(block);
    }
    std::vector<Stage> stages;
    stages.reserve(levelCount);
    for (std::vector<int>& blocks : members) {
        stages.emplace_back(problem, std::move(blocks), cluster);
    }
    return stages;
}

}  // namespace

Stage::Stage(const Problem& problem, std::vector<int> blocks, Cluster& cluster)
    : problem_(&problem), cluster_(&cluster), blocks_(std::move(blocks)), entriesOfRank_(cluster.size(), 0) {
    double batchWork = kInfinity;
    for (const int block : blocks_) {
        const int owner = problem.owner(block);
        const int rows = count(problem.rows(block));
        if (owner != Problem::kEveryRank && cluster.size() > 1) {
            exchanged_.push_back(block);
            entriesOfRank_[owner] += rows;
        }
        if (owner == Problem::kEveryRank || owner == cluster.rank()) {
            if (batchWork >= kLeastBatchWork) {
                batchStarts_.push_back(count(local_));
                batchWork = 0;
            }
            batchWork += problem.block(block)->work(rows);
            local_.push_back(block);
        }
    }
    if (batchStarts_.size() > 1 && batchWork < kLeastBatchWork / 2) {
        batchStarts_.pop_back();
    }
    batchStarts_.push_back(count(local_));
    std::stable_sort(exchanged_.begin(), exchanged_.end(),
                     [&](int a, int b) { return problem.owner(a) < problem.owner(b); });
    buffer_.resize(std::accumulate(entriesOfRank_.begin(), entriesOfRank_.end(), 0));
}

void Stage::run(std::vector<double>& entries, const Task& produce, const Task& consume) {
    const auto runBatch = [&](int batch) {
        for (int slot = batchStarts_[batch]; slot < batchStarts_[batch + 1]; ++slot) {
            produce(local_[slot]);
            if (consume) {
                consume(local_[slot]);
            }
        }
    };
    parallelFor(count(batchStarts_) - 1, std::cref(runBatch));
    if (exchanged_.empty()) {
        return;
    }
    exchange(entries);
    for (const int block : exchanged_) {
        if (consume && problem_->owner(block) != cluster_->rank()) {
            consume(block);
        }
    }
}

void Stage::exchange(std::vector<double>& entries) {
    const auto copyParts = [&](bool outgoing) {
        double* slot = buffer_.data();
        for (const int block : exchanged_) {
            const std::span<double> part = problem_->part(entries, block);
            const bool mine = problem_->owner(block) == cluster_->rank();
            if (mine && outgoing) {
                std::copy(part.begin(), part.end(), slot);
            } else if (!mine && !outgoing) {
                std::copy_n(slot, part.size(), part.begin());
            }
            slot += part.size();
        }
    };
    copyParts(true);
    cluster_->fillIn(buffer_, entriesOfRank_);
    copyParts(false);
}

std::vector<int> naturalOrder(const Problem& problem) {
    std::vector<int> order(problem.blockCount());
    std::iota(order.begin(), order.end(), 0);
    return order;
}

std::vector<Stage> stagesInOrder(const Problem& problem, const std::vector<int>& order, Cluster& cluster) {
    std::vector<int> firstFreeLevel(problem.rowCount(), 0);
    std::vector<int> levels(problem.blockCount(), 0);
    int levelCount = 0;
    for (const int block : order) {
        for (const int row : problem.rows(block)) {
            levels[block] = std::max(levels[block], firstFreeLevel[row]);
        }
        for (const int row : problem.rows(block)) {
            firstFreeLevel[row] = levels[block] + 1;
        }
        levelCount = std::max(levelCount, levels[block] + 1);
    }
    return stagesByLevel(problem, levels, levelCount, cluster);
}

std::optional<std::vector<Stage>> twoGroups(const Problem& problem, Cluster& cluster) {
    // With at most two blocks on a row, the sum of their numbers gives each the other.
    const std::vector<int> sharers = blocksPerRow(problem);
    if (std::any_of(sharers.begin(), sharers.end(), [](int blocks) { return blocks > 2; })) {
        return std::nullopt;
    }
    std::vector<int> pairSum(problem.rowCount(), 0);
    for (int block = 0; block < problem.blockCount(); ++block) {
        for (const int row : problem.rows(block)) {
            pairSum[row] += block;
        }
    }

    std::vector<int> groups(problem.blockCount(), -1);
    std::vector<int> waiting;
    for (int first = 0; first < problem.blockCount(); ++first) {
        if (groups[first] < 0) {
            groups[first] = 0;
            waiting.push_back(first);
        }
        while (!waiting.empty()) {
            const int block = waiting.back();
            waiting.pop_back();
            for (const int row : problem.rows(block)) {
                if (sharers[row] < 2) {
                    continue;
                }
                const int other = pairSum[row] - block;
                if (groups[other] == groups[block]) {
                    return std::nullopt;
                }
                if (groups[other] < 0) {
                    groups[other] = 1 - groups[block];
                    waiting.push_back(other);
                }
            }
        }
    }
    return stagesByLevel(problem, groups, 2, cluster);
}

std::vector<int> blocksPerRow(const Problem& problem) {
    std::vector<int> sharers(problem.rowCount(), 0);
    for (const int row : problem.entryRows()) {
        ++sharers[row];
    }
    return sharers;
}

}  // namespace gridsplit::admm
