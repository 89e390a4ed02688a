#include "core/cluster/mpi_cluster.h"

#include <fmt/core.h>

#include <algorithm>
#include <chrono>
#include <climits>
#include <cstdlib>
#include <utility>

#include "core/cluster/transport.h"

namespace gridsplit {
namespace {

double secondsSince(std::chrono::steady_clock::time_point start) {
    return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
}

/// What MPI itself said, once it has been started.
std::optional<int> confirmedRank;

bool isSet(const char* variable) {
    return std::getenv(variable) != nullptr;
}

}  // namespace

std::optional<int> launchedRank() {
    if (confirmedRank) {
        return confirmedRank;
    }
    // Batch systems set PMI_RANK for programs that have no use for MPI. A process manager also says how to reach it.
    const char* rank = isSet("OMPI_COMM_WORLD_SIZE")          ? std::getenv("OMPI_COMM_WORLD_RANK")
                       : isSet("PMI_FD") || isSet("PMI_PORT") ? std::getenv("PMI_RANK")
                                                              : nullptr;
    return rank != nullptr ? std::optional(static_cast<int>(std::strtol(rank, nullptr, 10))) : std::nullopt;
}

MpiCluster::MpiCluster() : rank_(transport::start()), size_(transport::size()), headers_(size_) {
    confirmedRank = rank_;
}

MpiCluster::~MpiCluster() {
    transport::finish();
}

std::vector<std::string> MpiCluster::exchange(std::string_view mine) {
    const auto start = std::chrono::steady_clock::now();
    announce({Kind::Bytes, static_cast<std::int64_t>(mine.size())});
    std::vector<std::string> parts = gatherBytes(mine);
    traffic_.seconds += secondsSince(start);
    return parts;
}

void MpiCluster::fillIn(std::span<double> all, std::span<const int> counts) {
    const auto start = std::chrono::steady_clock::now();
    announce({Kind::Numbers, static_cast<std::int64_t>(all.size())});
    transport::gatherParts(all, counts);
    traffic_.bytesSent += std::int64_t{sizeof(double)} * counts[rank_] * (size_ - 1);
    traffic_.seconds += secondsSince(start);
}

void MpiCluster::fail(const std::string& message, bool badInput) {
    announce({badInput ? Kind::BadInput : Kind::Fault, static_cast<std::int64_t>(message.size())}, message);
    stop(message, badInput);
}

MpiCluster::Traffic MpiCluster::takeTraffic() {
    return std::exchange(traffic_, {});
}

void MpiCluster::announce(Header mine, std::string_view message) {
    if (failure_) {
        throw ClusterFailure(*failure_);
    }
    headers_[rank_] = mine;
    transport::gatherEqualParts(std::as_writable_bytes(std::span(headers_)));
    traffic_.bytesSent += std::int64_t{sizeof(Header)} * (size_ - 1);

    const auto failed = [](const Header& header) { return header.kind >= Kind::BadInput; };
    if (const auto first = std::ranges::find_if(headers_, failed); first != headers_.end()) {
        for (Header& header : headers_) {
            header.length = failed(header) ? header.length : 0;
        }
        const std::vector<std::string> messages = gatherBytes(message);
        const auto culprit = first - headers_.begin();
        const bool seenByAll = std::ranges::count(messages, messages[culprit]) == size_;
        stop(seenByAll ? messages[culprit] : fmt::format("on rank {}: {}", culprit, messages[culprit]),
             first->kind == Kind::BadInput);
    }
    const auto agrees = [&](const Header& other) {
        return other.kind == mine.kind && (mine.kind == Kind::Bytes || other.length == mine.length);
    };
    if (!std::ranges::all_of(headers_, agrees)) {
        stop("the ranks fell out of step; check that all run the same build on the same kind of processor", false);
    }
}

std::vector<std::string> MpiCluster::gatherBytes(std::string_view mine) {
    std::vector<int> counts(size_);
    std::vector<std::int64_t> starts(size_ + 1);
    for (int rank = 0; rank < size_; ++rank) {
        counts[rank] = static_cast<int>(headers_[rank].length);
        starts[rank + 1] = starts[rank] + headers_[rank].length;
    }
    if (starts.back() > INT_MAX) {
        stop("the ranks have more than 2 GB to exchange at once", false);
    }
    std::string all(starts.back(), '\0');
    if (!all.empty()) {
        std::ranges::copy(mine, all.begin() + starts[rank_]);
        transport::gatherParts(all, counts);
    }
    traffic_.bytesSent += static_cast<std::int64_t>(mine.size()) * (size_ - 1);
    std::vector<std::string> parts(size_);
    for (int rank = 0; rank < size_; ++rank) {
        parts[rank] = all.substr(starts[rank], counts[rank]);
    }
    return parts;
}

void MpiCluster::stop(const std::string& message, bool badInput) {
    failure_.emplace(message, badInput);
    throw ClusterFailure(message, badInput);
}

}  // namespace gridsplit
