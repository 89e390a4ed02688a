#include "core/cluster/transport.h"

#ifdef GRIDSPLIT_WITH_MPI

#include <mpi.h>

#include <numeric>
#include <vector>

namespace gridsplit::transport {
namespace {

void gather(void* all, std::span<const int> counts, MPI_Datatype type) {
    std::vector<int> starts(counts.size());
    std::exclusive_scan(counts.begin(), counts.end(), starts.begin(), 0);
    MPI_Allgatherv(MPI_IN_PLACE, 0, MPI_DATATYPE_NULL, all, counts.data(), starts.data(), type, MPI_COMM_WORLD);
}

}  // namespace

int start() {
    // A thread pool may run the study on another thread than this one, though on one at a time.
    int provided = 0;
    MPI_Init_thread(nullptr, nullptr, MPI_THREAD_SERIALIZED, &provided);
    int rank = 0;
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    return rank;
}

void finish() {
    MPI_Finalize();
}

int size() {
    int ranks = 0;
    MPI_Comm_size(MPI_COMM_WORLD, &ranks);
    return ranks;
}

void gatherEqualParts(std::span<std::byte> all) {
    MPI_Allgather(MPI_IN_PLACE, 0, MPI_DATATYPE_NULL, all.data(), static_cast<int>(all.size()) / size(), MPI_BYTE,
                  MPI_COMM_WORLD);
}

void gatherParts(std::span<char> all, std::span<const int> counts) {
    gather(all.data(), counts, MPI_BYTE);
}

void gatherParts(std::span<double> all, std::span<const int> counts) {
    gather(all.data(), counts, MPI_DOUBLE);
}

}  // namespace gridsplit::transport

#else

#include "core/base/input.h"

namespace gridsplit::transport {

int start() {
    throw InputError("this program was built without MPI; run it without mpirun, or build it where MPI is installed");
}
void finish() {}
int size() {
    return 1;
}
void gatherEqualParts(std::span<std::byte> /*all*/) {}
void gatherParts(std::span<char> /*all*/, std::span<const int> /*counts*/) {}
void gatherParts(std::span<double> /*all*/, std::span<const int> /*counts*/) {}

}  // namespace gridsplit::transport

#endif
