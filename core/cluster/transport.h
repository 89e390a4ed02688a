#pragma once

#include <cstddef>
#include <span>

namespace gridsplit::transport {

// The few MPI calls that Gridsplit makes. A failure in any of them ends the whole job, as is MPI's default.

/// Starts MPI and returns this process's rank. Throws InputError in a build without MPI.
int start();
void finish();
int size();

/// `all` has an equal part for each rank, and this rank's is filled in.
void gatherEqualParts(std::span<std::byte> all);
/// `all` has `counts[r]` items of each rank r in turn, and this rank's are filled in.
void gatherParts(std::span<char> all, std::span<const int> counts);
void gatherParts(std::span<double> all, std::span<const int> counts);

}  // namespace gridsplit::transport
