#include "cases/bundled.h"
#include "core/estimation/scan.h"
#include "core/estimation/truth.h"
#include "core/schedule/device_list.h"
#include "core/schedule/profiles.h"
#include "tests/fuzz/harness.h"

using namespace gridsplit;

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    static const Network demo = readCase(openInput("example:demo"));
    static const Profiles day = readProfiles(openInput("example:demo-profiles"), demo);
    offer("scan.csv", data, size, [](const InputFile& file) { readScan(file, demo); });
    offer("truth", data, size, [](const InputFile& file) { readTruth(file, demo); });
    offer("profiles.csv", data, size, [](const InputFile& file) { readProfiles(file, demo); });
    offer("devices.csv", data, size, [](const InputFile& file) { readDevices(file, demo, day); });
    return 0;
}
