#pragma once

#include <functional>
#include <memory>

#include "app/cli/attendant.h"
#include "app/cli/invocation.h"
#include "core/cluster/mpi_cluster.h"

namespace gridsplit::cli {

/// The studies of one command: in this process alone, or on all ranks if mpirun started it.
class Job {
public:
    explicit Job(const Invocation& invocation);

    bool isFirstRank() const { return first_; }
    Cluster& cluster() const { return ranks_ ? *ranks_ : Cluster::alone(); }

    /// Calls `work`, then leaves the cluster. What it throws on any rank is thrown on all.
    void together(const std::function<void()>& work);

    /// Throws InputError unless every rank has the same files and options.
    void checkAgreement(const Request& request) const;
    Run run(Request request, const std::string& label, std::shared_ptr<const Network> network = {});

private:
    std::unique_ptr<MpiCluster> ranks_;
    bool first_;
    Attendant attendant_;
};

}  // namespace gridsplit::cli
