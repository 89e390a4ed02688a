#pragma once

#include <array>
#include <string>

#include "core/base/findings.h"
#include "core/formats/lookup.h"
#include "core/formats/table.h"

namespace gridsplit {

// How a table names an element: by its `kind`, and by `bus`, `to_bus`, `circuit` and `row`, in that order.

/// "bus", "branch", "generator" or "dc_line".
Subject::Kind elementKindAt(const InputRow& row, int kindColumn);

/// Its place in the network's list of that kind. One that is given by its row alone may lie outside that list.
/// Fails the row where none fits, or several do.
int elementAt(const InputRow& row, int busColumn, Subject::Kind element, const Network& network,
              const NetworkLookup& lookup);

/// The five cells, as CSV.
std::array<std::string, 5> cellsOf(const Subject& subject, const Network& network, const NetworkLookup& lookup);

}  // namespace gridsplit
