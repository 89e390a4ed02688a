#include <array>

#include "core/formats/table/time_columns.h"
#include "tests/fuzz/harness.h"
#include "tests/support/small_workbook.h"

using namespace gridsplit;

namespace {

void readEveryCell(const InputFile& file) {
    const InputTable table(file, TimeColumns::after({InputColumn::of(Dimension::Price, "c1")}), {"cost"});
    std::vector<std::string> warnings;
    require(TimeColumns(table, 1).read(warnings).size() == table.rows().size(), "each row has a time");
    for (const InputRow& row : table.rows()) {
        row.share(0);
    }
}

}  // namespace

// A checksum stops nearly every mutation of a whole workbook, so the input is also taken as the XML of a sheet, its
// strings and its styles, parted by form feeds.
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    offer("book.xlsx", data, size, readEveryCell);
    offer("parts", data, size, [](const InputFile& file) {
        std::array<std::string, 3> parts;
        std::size_t part = 0;
        for (const char c : file.bytes) {
            if (c == '\f' && part + 1 < parts.size()) {
                ++part;
            } else {
                parts[part] += c;
            }
        }
        readEveryCell(test::workbookOf({{"Costs", parts[0]}}, parts[1], parts[2]));
    });
    return 0;
}
