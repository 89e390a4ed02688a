#include <fmt/core.h>

#include <algorithm>

#include "core/formats/lookup.h"
#include "core/formats/table/ignored.h"
#include "core/formats/text.h"
#include "core/schedule/devices/kinds.h"

namespace gridsplit {
namespace {

enum { kName, kKind, kBus, kPMax, kEnergy, kInitial, kEfficiency, kFirstPeriod, kLastPeriod, kPrice };

/// The file counts periods from 1.
int periodIn(const InputRow& row, int column, int ifEmpty) {
    return std::max(row.integer(column, ifEmpty), -1'000'000) - 1;
}

/// A column that is misspelt leaves its figure at the default, which is the least demanding one.
std::vector<int> doubtfulColumns(const InputTable& table) {
    std::vector<int> columns = table.otherColumns();
    std::erase_if(columns, [&](int column) {
        const bool isLimit =
            hasWord(table.heading(column), {"eff", "efficiency", "eta", "initial", "final", "soc", "min", "max",
                                            "first", "last", "start", "end", "period", "capacity"});
        return !looksLikeLoadOrPrice(table, column) && !isLimit;
    });
    return columns;
}

}  // namespace

DeviceList readDevices(const InputFile& file, const Network& network, const Profiles& profiles) {
    const InputTable table(file,
                           {{"name"},
                            {"kind", InputColumn::Required},
                            {"bus", InputColumn::Required},
                            InputColumn::of(Dimension::Power, "p_max_mw", InputColumn::Required),
                            InputColumn::of(Dimension::Energy, "energy_mwh"),
                            InputColumn::of(Dimension::Energy, "initial_mwh"),
                            InputColumn::of(Dimension::Ratio, "efficiency"),
                            {"first_period"},
                            {"last_period"},
                            InputColumn::of(Dimension::Price, "price")},
                           {"device"});
    const NetworkLookup lookup(network);
    DeviceList list;
    warnOfIgnored(table, list.warnings);
    listAsNotChecked(table, doubtfulColumns(table), "limits or prices of the devices", list.notChecked);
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
