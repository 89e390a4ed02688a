#include <fmt/core.h>

#include <cmath>
#include <exception>

#include "core/base/parallel.h"
#include "core/base/wording.h"
#include "core/estimation/scan.h"
#include "core/estimation/scan_scale.h"
#include "core/formats/csv.h"
#include "core/formats/lookup.h"
#include "core/formats/table.h"
#include "core/formats/text.h"

namespace gridsplit {
namespace {

enum ScanColumn { kId, kKind, kBus, kToBus, kCircuit, kValue, kSigma };

/// Outside these, a reading's weight leaves the range in which the fit's arithmetic holds.
constexpr double kLeastSigma = 1e-9;
constexpr double kLargestSigma = 1e9;

Reading readingOf(const InputRow& row, const NetworkLookup& lookup) {
    Reading reading;
    reading.line = row.line();
    reading.id = row.has(kId) ? std::string(row.text(kId)) : fmt::format("line {}", row.line());
    reading.kind = static_cast<ReadingKind>(row.choice(kKind, {"vm", "va", "p", "q", "im", "ia"}));
    reading.bus = lookup.bus(row, kBus);
    if (row.has(kToBus)) {
        if (!isPower(reading.kind) && !isCurrent(reading.kind)) {
            row.fail(fmt::format("a {} reading belongs to a bus, so its to_bus must be empty", kindName(reading.kind)));
        }
        reading.branch = lookup.branch(row, kBus, kToBus, kCircuit);
    } else if (isCurrent(reading.kind)) {
        row.fail(fmt::format("an {} reading belongs to a branch, so it needs a to_bus", kindName(reading.kind)));
    }
    reading.value = row.number(kValue, kUnknown);
    reading.sigma = row.number(kSigma, defaultSigma(reading.kind));
    if (reading.sigma <= 0) {
        row.fail(fmt::format("sigma is {}, and must be positive", inQuotes(row.text(kSigma))));
    }
    if (reading.sigma < kLeastSigma || reading.sigma > kLargestSigma) {
        row.fail(fmt::format("sigma is {}, and must lie between {:g} and {:g}", inQuotes(row.text(kSigma)), kLeastSigma,
                             kLargestSigma));
    }
    return reading;
}

/// In batches side by side. Of several faults, the first in the file is the one thrown.
std::vector<Reading> readingsOf(const InputTable& table, const NetworkLookup& lookup) {
    constexpr int kBatch = 1024;
    std::vector<Reading> readings(table.rows().size());
    std::vector<std::exception_ptr> faults((readings.size() + kBatch - 1) / kBatch);
    parallelFor(count(faults), [&](int batch) {
        try {
            for (int row = batch * kBatch; row < std::min(count(readings), (batch + 1) * kBatch); ++row) {
                readings[row] = readingOf(table.rows()[row], lookup);
            }
        } catch (const InputError&) {
            faults[batch] = std::current_exception();
        }
    });
    for (const std::exception_ptr& fault : faults) {
        if (fault) {
            std::rethrow_exception(fault);
        }
    }
    return readings;
}

void warnOfLeftOut(Scan& scan, const std::vector<int>& lines, std::string_view reason) {
    constexpr int kLinesNamed = 8;
    if (lines.empty()) {
        return;
    }
    std::string list;
    for (int index = 0; index < std::min(count(lines), kLinesNamed); ++index) {
        list += fmt::format("{}{}", index > 0 ? ", " : "", lines[index]);
    }
    scan.warnings.push_back(fmt::format("{}: left out {} {} (line{} {}{}).", scan.name,
                                        counted(count(lines), "reading"), reason, lines.size() > 1 ? "s" : "", list,
                                        count(lines) > kLinesNamed ? " and more" : ""));
}

}  // namespace

Scan readScan(const InputFile& file, const Network& network) {
    const InputTable table(file, {{"id"},
                                  {"kind", InputColumn::Required},
                                  {"bus", InputColumn::Required},
                                  {"to_bus"},
                                  {"circuit"},
                                  {"value", InputColumn::Required},
                                  {"sigma"}});
    Scan scan{file.name};
    scan.readings = readingsOf(table, NetworkLookup(network));
    std::vector<int> empty;
    std::vector<int> outOfService;
    for (const Reading& reading : scan.readings) {
        if (!isUsable(reading, network)) {
            (std::isnan(reading.value) ? empty : outOfService).push_back(reading.line);
        }
    }
    if (const auto warning = table.ignoredColumnsWarning()) {
        scan.warnings.push_back(*warning);
    }
    warnOfLeftOut(scan, empty, "with an empty value");
    warnOfLeftOut(scan, outOfService, "on equipment out of service");
    estimation::checkScale(scan, network);
    return scan;
}

std::string writeScan(const Scan& scan, const Network& network) {
    std::string text = "id,kind,bus,to_bus,circuit,value,sigma\n";
    for (const Reading& reading : scan.readings) {
        const std::string towards = reading.branch < 0
                                        ? ","
                                        : fmt::format("{},{}", network.buses[farBus(reading, network)].number,
                                                      csvText(network.branches[reading.branch].circuit));
        text +=
            fmt::format("{},{},{},{},{},{}\n", csvText(reading.id), kindName(reading.kind),
                        network.buses[reading.bus].number, towards, csvNumber(reading.value), csvNumber(reading.sigma));
    }
    return text;
}

}  // namespace gridsplit
