#include "cases/bundled.h"
#include "core/estimation/scan.h"
#include "core/estimation/truth.h"
#include "core/schedule/device_list.h"
#include "core/schedule/profiles.h"
#include "core/study_files/point_proposals.h"
#include "core/study_files/scan_table.h"
#include "tests/fuzz/harness.h"

using namespace gridsplit;

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    static const Network demo = readCase(openInput("example:demo"));
    static const Profiles day = readProfiles(openInput("example:demo-profiles"), demo);
    offer("scan.csv", data, size, [](const InputFile& file) { readScan(file, demo); });
    offer("points.csv", data, size, [](const InputFile& file) { readPoints(file, demo); });
    offer("export.csv", data, size, [](const InputFile& file) {
        const InputFile points{"points.csv", writePoints([&] {
                                   std::vector<PointRow> rows;
                                   for (const PointProposal& proposal : proposePoints(idsOfExport(file), demo)) {
                                       rows.push_back(proposal.row);
                                   }
                                   return rows;
                               }())};
        readLatestScan(file, demo, &points);
    });
    offer("truth", data, size, [](const InputFile& file) { readTruth(file, demo); });
    offer("profiles.csv", data, size, [](const InputFile& file) { readProfiles(file, demo); });
    offer("devices.csv", data, size, [](const InputFile& file) { readDevices(file, demo, day); });
    return 0;
}
