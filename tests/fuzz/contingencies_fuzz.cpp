#include "core/formats/contingencies.h"
#include "tests/fuzz/harness.h"

using namespace gridsplit;

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    static const Network grids[] = {fixtureGrid("river.m"), fixtureGrid("valley.raw")};
    for (const Network& grid : grids) {
        // With no extension the content picks the format, so all three are reached.
        offer("outages", data, size, [&](const InputFile& file) {
            for (const Contingency& contingency : readContingencies(file, grid).contingencies) {
                require(!contingency.branches.empty() || !contingency.generators.empty(), "each loses something");
                for (const int branch : contingency.branches) {
                    require(grid.isLive(grid.branches.at(branch)), "a lost branch is live");
                }
                for (const int unit : contingency.generators) {
                    require(grid.isLive(grid.generators.at(unit)), "a lost unit is live");
                }
            }
        });
    }
    return 0;
}
