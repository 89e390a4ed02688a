#pragma once

#include <cstdint>
#include <optional>
#include <stdexcept>

#include "core/base/cluster.h"

namespace gridsplit {

/// This process's rank if mpirun started it. Does not start MPI: until something does, the environment answers.
/// Under the launcher of another MPI, each process turns out to be rank 0 of a cluster of its own.
std::optional<int> launchedRank();

/// Some rank cannot go on. Every rank gets the same one.
class ClusterFailure : public std::runtime_error {
public:
    ClusterFailure(const std::string& message, bool badInput) : std::runtime_error(message), badInput_(badInput) {}
    bool badInput() const { return badInput_; }

private:
    bool badInput_;
};

/// The ranks of an mpirun job. A process may make one, once.
///
/// Each exchange opens with a short header from every rank. A rank in trouble answers the others' next exchange with a
/// header that says so, whichever exchange that is, so all of them throw ClusterFailure and none waits for ever.
class MpiCluster final : public Cluster {
public:
    struct Traffic {
        std::int64_t bytesSent = 0;  ///< Counted once for each rank that receives them.
        double seconds = 0;          ///< In exchanges, waiting included.
    };

    MpiCluster();
    MpiCluster(const MpiCluster&) = delete;
    MpiCluster& operator=(const MpiCluster&) = delete;
    /// Waits for the other ranks.
    ~MpiCluster() override;

    int rank() const override { return rank_; }
    int size() const override { return size_; }
    std::vector<std::string> exchange(std::string_view mine) override;
    void fillIn(std::span<double> all, std::span<const int> counts) override;

    /// Tells the other ranks. They must have an exchange still to make, or be failing too.
    [[noreturn]] void fail(const std::string& message, bool badInput);

    /// Since the last call.
    Traffic takeTraffic();

private:
    enum class Kind : std::int64_t { Bytes, Numbers, BadInput, Fault };
    struct Header {
        Kind kind = Kind::Bytes;
        std::int64_t length = 0;  ///< Of this rank's bytes, or of all ranks' numbers.
    };

    void announce(Header mine, std::string_view message = {});
    std::vector<std::string> gatherBytes(std::string_view mine);
    [[noreturn]] void stop(const std::string& message, bool badInput);

    int rank_;
    int size_;
    std::vector<Header> headers_;
    Traffic traffic_;
    std::optional<ClusterFailure> failure_;
};

}  // namespace gridsplit
