#include "core/admm/canonical.h"
#include "tests/fuzz/harness.h"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    gridsplit::offer("problem.json", data, size, gridsplit::readCanonicalProblem);
    return 0;
}
