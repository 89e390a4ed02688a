#include <fmt/format.h>

#include <algorithm>

#include "core/formats/csv.h"
#include "core/formats/element_columns.h"
#include "core/formats/table/ignored.h"
#include "core/grid/change.h"
#include "core/schedule/planned_outages.h"

namespace gridsplit {
namespace {

using Element = Subject::Kind;

enum { kKind, kBus, kToBus, kCircuit, kRow, kFirst, kLast, kLimit, kEmergencyLimit, kName };

int periodIn(const InputRow& row, int column, int ifEmpty, int periods) {
    const int period = row.integer(column, ifEmpty);
    if (period < 1 || period > periods) {
        row.fail(fmt::format("period {} is not one of the profiles', which run from 1 to {}", period, periods));
    }
    return period - 1;
}

void readLimits(const InputRow& row, PlannedOutage& outage) {
    const bool isBranch = outage.subject.kind == Element::Branch;
    if (row.has(kLimit)) {
        outage.limit = row.number(kLimit);
        if (isBranch ? *outage.limit <= 0 : *outage.limit < 0) {
            row.fail(fmt::format("limit is {:g}; it must be above 0, or empty for equipment that is out of service",
                                 *outage.limit));
        }
    }
    if (row.has(kEmergencyLimit)) {
        outage.emergencyLimit = row.number(kEmergencyLimit);
        if (!isBranch || !outage.limit || *outage.emergencyLimit < *outage.limit) {
            row.fail("an emergency_limit belongs to a derated branch, and is at least its limit");
        }
    }
}

PlannedOutage outageIn(const InputRow& row, const Network& network, const NetworkLookup& lookup, int periods) {
    const Element element = elementKindAt(row, kKind);
    if (element == Element::Bus) {
        row.fail("a bus cannot be taken out; list its branches");
    }
    PlannedOutage outage{{element, elementAt(row, kBus, element, network, lookup)},
                         periodIn(row, kFirst, 1, periods),
                         periodIn(row, kLast, periods, periods)};
    if (subjectLabel(outage.subject, network).empty()) {
        row.fail(fmt::format("the case has no {} in row {}", row.text(kKind), row.text(kRow)));
    }
    if (outage.lastPeriod < outage.firstPeriod) {
        row.fail("last_period comes before first_period");
    }
    readLimits(row, outage);
    outage.name = row.has(kName) ? row.text(kName) : "";
    return outage;
}

}  // namespace

std::vector<PlannedOutage> readPlannedOutages(const InputFile& file, const Network& network, Profiles& profiles) {
    constexpr auto kOptional = InputColumn::Optional;
    const InputTable table(file,
                           {{"kind", InputColumn::Required},
                            {"bus", kOptional, {"from_bus"}},
                            {"to_bus"},
                            {"circuit", kOptional, {"id", "ckt"}},
                            {"row"},
                            {"first_period", InputColumn::Required},
                            {"last_period", InputColumn::Required},
                            InputColumn::of(Dimension::Power, "limit", kOptional, {"mw", "mva", "limit_mw"}),
                            InputColumn::of(Dimension::Power, "emergency_limit", kOptional, {"emergency_mva"}),
                            {"name"}},
                           {"outage"});
    const NetworkLookup lookup(network);
    std::vector<PlannedOutage> outages;
    outages.reserve(table.rows().size());
    for (const InputRow& row : table.rows()) {
        outages.push_back(outageIn(row, network, lookup, profiles.periods()));
    }
    warnOfIgnored(table, profiles.warnings);
    std::vector<int> figures = table.otherColumns();
    std::erase_if(figures, [&](int column) { return !looksLikeLoadOrPrice(table, column); });
    listAsNotChecked(table, figures, "limits", profiles.notChecked);
    return outages;
}

std::string writePlannedOutages(std::span<const PlannedOutage> outages, const Network& network) {
    const NetworkLookup lookup(network);
    std::string text = "kind,bus,to_bus,circuit,row,first_period,last_period,limit,emergency_limit,name\n";
    for (const PlannedOutage& outage : outages) {
        text += fmt::format("{},{},{},{},{},{}\n", fmt::join(cellsOf(outage.subject, network, lookup), ","),
                            outage.firstPeriod + 1, outage.lastPeriod + 1, csvNumber(outage.limit.value_or(kUnknown)),
                            csvNumber(outage.emergencyLimit.value_or(kUnknown)), csvText(outage.name));
    }
    return text;
}

}  // namespace gridsplit
