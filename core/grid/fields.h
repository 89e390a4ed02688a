#pragma once

#include "core/base/fields.h"
#include "core/grid/contingency.h"
#include "core/grid/network.h"

namespace gridsplit {

// What a result's JSON repeats from the case, by the row of an element. Reading passes over all of it, so a result can
// be read with an empty network.

/// The bus's number.
void showBus(Fields& fields, std::string_view key, const Network& network, int bus);
/// `bus`
void showUnitBus(Fields& fields, const Network& network, int unit);
/// `from_bus` and `to_bus`
void showBranchEnds(Fields& fields, const Network& network, int branch);
void showDcLineEnds(Fields& fields, const Network& network, int line);
/// `from_bus`, `to_bus` and `circuit`
void showCircuit(Fields& fields, const Network& network, int branch);
/// With one of the functions of labels.h.
void showLabel(Fields& fields, std::string_view key, std::string (*label)(const Network&, int), const Network& network,
               int row);

/// A bus that is also read back: its number as `bus`, and its row as `bus_row`.
void describeBus(Fields& fields, const Network& network, int& bus);
/// `name`, and the rows of its `branches` and `generators`.
void describe(Fields& fields, Contingency& contingency);

/// For a result with a `describe(Fields&, Result&, const Network&)`.
template <class Result>
Fields::Describe writerOf(const Result& result, const Network& network) {
    return [&](Fields& fields) { describe(fields, forWriting(result), network); };
}
template <class Result>
Result readResult(const Json& json) {
    Result result;
    readJson(json, [&](Fields& fields) { describe(fields, result, Network()); });
    return result;
}

}  // namespace gridsplit
