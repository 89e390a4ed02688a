#pragma once

#include <functional>
#include <string>
#include <vector>

#include "core/ac/power_flow.h"
#include "core/base/findings.h"
#include "core/grid/network.h"

namespace gridsplit {

/// One figure for each of a run's elements, to be set beside the same figure of other runs.
struct Quantity {
    struct Entry {
        std::string label;
        Subject subject;
        double value = kUnknown;
    };
    std::string id;
    std::string title;  ///< "Unit output"
    Column column;      ///< Titled with the kind of element. A change that its decimals do not show is none.
    std::vector<Entry> entries;
};

/// Entries for the first `rows` buses, branches or generators of the network.
std::vector<Quantity::Entry> entriesOf(const Network& network, Subject::Kind kind, int rows,
                                       const std::function<double(int)>& value);

/// Magnitudes and angles, from records that have `vm` and `vaDeg`.
template <class Voltage>
std::vector<Quantity> voltageQuantities(const Network& network, const std::vector<Voltage>& buses) {
    const auto of = [&](double Voltage::*field) {
        return entriesOf(network, Subject::Kind::Bus, count(buses), [&](int bus) { return buses[bus].*field; });
    };
    return {{"voltage", "Voltages", {"Bus", "p.u.", 4}, of(&Voltage::vm)},
            {"angle", "Angles", {"Bus", "deg", 2}, of(&Voltage::vaDeg)}};
}

/// What a what-if may have edited: loads, ratings and what is in service.
std::vector<Quantity> caseQuantities(const Network& network);

/// The elements whose figure is not the same in all versions, the largest change first. Elements are matched by
/// label, and a row's subject is that of the first version.
Table changesIn(const std::vector<const Quantity*>& versions, const std::vector<std::string>& names);
/// Those, and the flows.
std::vector<Quantity> flowQuantities(const Network& network, const PowerFlowResult& result);

}  // namespace gridsplit
