// Times estimates inside the process, from the case and the scan in memory. Usage: estimate_benchmark CASE SCAN AREAS
// Prints the median seconds of a first estimate, with its partition and its analysis of the meters.

#include <fmt/core.h>

#include <chrono>
#include <exception>
#include <string>
#include <vector>

#include "core/base/median.h"
#include "core/estimation/estimate.h"
#include "core/formats/case.h"
#include "core/formats/files.h"

namespace {

using namespace gridsplit;

constexpr int kRepeats = 15;

template <class Work>
double medianSeconds(const Work& work) {
    std::vector<double> seconds;
    for (int repeat = 0; repeat < kRepeats; ++repeat) {
        const auto start = std::chrono::steady_clock::now();
        if (work().summary.status != Status::Solved) {
            throw InputError("the estimate is not solved");
        }
        seconds.push_back(std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count());
    }
    return median(seconds);
}

}  // namespace

int main(int argc, char** argv) try {
    if (argc != 4) {
        throw InputError("usage: estimate_benchmark CASE SCAN AREAS");
    }
    const Network network = readCase(readFile(argv[1]));
    const EstimateInputs inputs{readScan(readFile(argv[2]), network)};
    const EstimateOptions options{.areas = std::stoi(argv[3]), .zeroInjections = false};
    fmt::print("{:.4f}\n", medianSeconds([&] { return estimate(network, options, {}, inputs); }));
    return 0;
} catch (const std::exception& error) {
    fmt::print(stderr, "{}\n", error.what());
    return 2;
}
