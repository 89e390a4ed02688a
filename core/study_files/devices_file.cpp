#include "core/schedule/device_list.h"

#include <fmt/core.h>

#include <algorithm>

#include "core/formats/lookup.h"
#include "core/formats/table.h"
#include "core/formats/text.h"
#include "core/schedule/devices/kinds.h"

namespace gridsplit {
namespace {

enum { kName, kKind, kBus, kPMax, kEnergy, kInitial, kEfficiency, kFirstPeriod, kLastPeriod, kPrice };

/// The file counts periods from 1.
int periodIn(const InputRow& row, int column, int ifEmpty) {
    return std::max(row.integer(column, ifEmpty), -1'000'000) - 1;
}

}  // namespace

DeviceList readDevices(const InputFile& file, const Network& network, const Profiles& profiles) {
    const InputTable table(file, {{"name"},
                                  {"kind", InputColumn::Required},
                                  {"bus", InputColumn::Required},
                                  {"p_max_mw", InputColumn::Required},
                                  {"energy_mwh"},
                                  {"initial_mwh"},
                                  {"efficiency"},
                                  {"first_period"},
                                  {"last_period"},
                                  {"price"}});
    const NetworkLookup lookup(network);
    DeviceList list;
    if (const auto warning = table.ignoredColumnsWarning()) {
        list.warnings.push_back(*warning);
    }
    for (const InputRow& row : table.rows()) {
        DeviceSpec spec{.name = std::string(row.text(kName)),
                        .kind = lowerCase(row.text(kKind)),
                        .bus = lookup.bus(row, kBus),
                        .pMaxMw = row.number(kPMax),
                        .energyMwh = row.number(kEnergy, kUnknown),
                        .initialMwh = row.number(kInitial, 0),
                        .efficiency = row.has(kEfficiency) ? row.share(kEfficiency) : 1,
                        .firstPeriod = periodIn(row, kFirstPeriod, 1),
                        .lastPeriod = periodIn(row, kLastPeriod, profiles.periods()),
                        .price = row.number(kPrice, kUnknown)};
        if (!network.buses[spec.bus].inService()) {
            row.fail(fmt::format("bus {} is out of service", network.buses[spec.bus].number));
        }
        try {
            scheduling::makeDevice(spec, {profiles.periods(), profiles.stepHours});
        } catch (const InputError& error) {
            row.fail(error.cause());
        }
        if (spec.name.empty()) {
            spec.name = fmt::format("{} {}", spec.kind, list.devices.size() + 1);
        }
        list.devices.push_back(std::move(spec));
    }
    return list;
}

}  // namespace gridsplit
