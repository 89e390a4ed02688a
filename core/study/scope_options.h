#pragma once

#include <vector>

#include "core/study/option.h"
#include "core/study/request.h"

namespace gridsplit {

/// A study's own options, and then those of the request's scope.
std::vector<Option> withScopeOptions(std::vector<Option> options, Request& request);

}  // namespace gridsplit
