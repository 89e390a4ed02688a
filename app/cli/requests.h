#pragma once

#include "app/cli/invocation.h"
#include "core/base/cluster.h"

namespace gridsplit::cli {

/// The files that the command line names, each read by every rank for itself, and no others.
Request filesNamedIn(const Invocation& invocation);

/// The study that the command line asks for, with the files that go with those that it names.
/// What comes from the store is read by the first rank and handed to the others.
Request requestOf(const Invocation& invocation, Cluster& cluster);

}  // namespace gridsplit::cli
