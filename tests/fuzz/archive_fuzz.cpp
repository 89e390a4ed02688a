#include "tests/fuzz/harness.h"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    gridsplit::offer("case.zip", data, size, gridsplit::readCaseAndBack);
    return 0;
}
