#pragma once

#include <algorithm>
#include <barrier>
#include <functional>
#include <numeric>
#include <thread>

#include "core/base/cluster.h"

namespace gridsplit::test {

/// A cluster whose ranks are threads of this process.
class ThreadCluster : public Cluster {
public:
    /// Runs `work` once on each of `ranks` ranks, and waits for them all.
    static void run(int ranks, const std::function<void(Cluster&)>& work) {
        std::barrier<> meeting(ranks);
        std::vector<std::string> mail(ranks);
        std::vector<std::jthread> threads;
        threads.reserve(ranks);
        for (int rank = 0; rank < ranks; ++rank) {
            threads.emplace_back([&, rank] {
                ThreadCluster cluster(rank, meeting, mail);
                work(cluster);
            });
        }
    }

    int rank() const override { return rank_; }
    int size() const override { return static_cast<int>(mail_.size()); }

    std::vector<std::string> exchange(std::string_view mine) override {
        mail_[rank_] = mine;
        meeting_.arrive_and_wait();
        std::vector<std::string> all = mail_;
        meeting_.arrive_and_wait();
        return all;
    }

    void fillIn(std::span<double> all, std::span<const int> counts) override {
        const auto mine = all.subspan(std::accumulate(counts.begin(), counts.begin() + rank_, 0), counts[rank_]);
        const std::vector<double> joined = join(std::vector<double>(mine.begin(), mine.end()));
        std::copy(joined.begin(), joined.end(), all.begin());
    }

private:
    ThreadCluster(int rank, std::barrier<>& meeting, std::vector<std::string>& mail)
        : rank_(rank), meeting_(meeting), mail_(mail) {}

    int rank_;
    std::barrier<>& meeting_;
    std::vector<std::string>& mail_;
};

}  // namespace gridsplit::test
