#pragma once

#include "core/dispatch/result.h"
#include "core/grid/fields.h"

namespace gridsplit {

/// The fields of an AC dispatch that are in no list by row of the case.
void describe(Fields& fields, AcDispatch& dispatch, const Network& network);
void describeSupport(Fields& fields, std::vector<ReactiveSupport>& support, const Network& network);

}  // namespace gridsplit
