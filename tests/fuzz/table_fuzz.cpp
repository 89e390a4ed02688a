#include "core/formats/coordinates.h"
#include "core/formats/costs.h"
#include "core/formats/table.h"
#include "tests/fuzz/harness.h"

using namespace gridsplit;

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    static const Network river = fixtureGrid("river.m");
    offer("table.csv", data, size, [](const InputFile& file) {
        const InputTable table(file, {{"time", InputColumn::Required}});
        require(table.times(0).size() == table.rows().size(), "each row has a time");
        for (const InputRow& row : table.rows()) {
            for (const int column : table.otherColumns()) {
                row.share(column);
            }
        }
    });
    offer("costs.csv", data, size, [](const InputFile& file) {
        Network grid = river;
        applyCosts(file, grid);
    });
    offer("coordinates.csv", data, size, [](const InputFile& file) { readCoordinates(file, river); });
    return 0;
}
