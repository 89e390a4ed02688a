#include <fmt/core.h>

#include <algorithm>

#include "core/base/wording.h"
#include "core/formats/csv.h"
#include "core/formats/text.h"
#include "core/grid/labels.h"
#include "core/study_files/scan_values.h"

namespace gridsplit {

std::unique_ptr<ScanTable> ScanTable::open(const InputFile& file, const Network& network, const PointList* points) {
    return points != nullptr ? openExport(file, network, *points) : openReadingRows(file, network);
}

Scan readLatestScan(const InputFile& file, const Network& network, const InputFile* points) {
    const PointList list = points != nullptr ? readPoints(*points, network) : PointList();
    const std::unique_ptr<ScanTable> table = ScanTable::open(file, network, points != nullptr ? &list : nullptr);
    TimedScan latest = table->scanAt(table->size() - 1);
    Scan& scan = latest.scan;
    if (table->size() > 1 && latest.time) {
        scan.warnings.push_back(fmt::format("{} holds {}; the estimate is of the latest, at {}.", scan.name,
                                            counted(table->size(), "scan"), latest.time->label));
    }
    std::vector<std::string> differing;
    for (const BreakerStatus& breaker : latest.breakers) {
        if (breaker.closed != network.branches[breaker.branch].inService) {
            differing.push_back(branchLabel(network, breaker.branch) + (breaker.closed ? " closed" : " open"));
        }
    }
    if (!differing.empty()) {
        scan.notChecked.push_back("the switching that the scan shows and the case does not (" + shortList(differing) +
                                  ")");
    }
    return std::move(scan);
}

Scan readScan(const InputFile& file, const Network& network) {
    return readLatestScan(file, network, nullptr);
}

std::string writeScan(const Scan& scan, const Network& network) {
    const bool withQuality = std::ranges::any_of(scan.readings, &Reading::markedBad);
    std::string text = fmt::format("id,kind,bus,to_bus,circuit,value,sigma{}\n", withQuality ? ",quality" : "");
    for (const Reading& reading : scan.readings) {
        const std::string towards = reading.branch < 0
                                        ? ","
                                        : fmt::format("{},{}", network.buses[farBus(reading, network)].number,
                                                      csvText(network.branches[reading.branch].circuit));
        text +=
            fmt::format("{},{},{},{},{},{}{}\n", csvText(reading.id), kindName(reading.kind),
                        network.buses[reading.bus].number, towards, csvNumber(reading.value), csvNumber(reading.sigma),
                        !withQuality        ? ""
                        : reading.markedBad ? ",bad"
                                            : ",good");
    }
    return text;
}

}  // namespace gridsplit
