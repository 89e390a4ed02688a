#pragma once

#include <map>
#include <string>

#include "core/formats/network_builder.h"
#include "core/formats/raw/records.h"

namespace gridsplit::raw {

/// What the readers of a RAW file's sections share.
struct Context {
    NetworkBuilder& builder;
    Records& records;
    int version = 0;
    int highestBusNumber = 0;
    /// Each becomes a warning, with the number of times that it applied.
    std::map<std::string_view, int> simplifications;

    Network& network() const { return builder.network(); }
    void note(std::string_view simplification) { ++simplifications[simplification]; }
    /// Adds an admittance in per unit at a bus.
    void addShunt(int bus, double conductance, double susceptance);
    /// The first three ratings, from a field on.
    void readRatings(int field, Branch& branch) const;
};

// Each reads one record, which starts on the present line.
void readTransformer(Context& context);
void readTwoTerminalDc(Context& context);
void readVscDc(Context& context);

}  // namespace gridsplit::raw
