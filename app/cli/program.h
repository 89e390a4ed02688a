#pragma once

#include <functional>

#include "app/cli/invocation.h"

namespace gridsplit::cli {

/// The whole command line program; returns its exit code. Only `writeReport` needs Qt.
int runProgram(int count, const char* const* arguments, const std::function<void(const Invocation&)>& writeReport);

}  // namespace gridsplit::cli
