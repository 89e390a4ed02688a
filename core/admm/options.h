#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace gridsplit {

/// What is left unset, the study chooses.
struct SolverOptions {
    std::string method = "auto";
    std::optional<double> rho;  ///< Fixed for a named method; the first value for `auto`.
    double alpha = 0.9;         ///< Step of `back-substitution`.
    double gamma = 1;           ///< Multiplier damping of `proximal-jacobian`.
    std::optional<double> tau;  ///< Its proximal weight.
    std::uint64_t seed = 1;     ///< Of `random-order`.
    std::optional<double> tolerance;
    std::optional<int> maxIterations;
    std::optional<double> timeLimitSeconds;
    int threads = 0;  ///< 0 means every core.
};

/// Throws InputError naming the field, its value and the rule that it breaks.
void checkOptions(const SolverOptions& options);

struct MethodInfo {
    std::string_view name;
    std::string_view title;
    std::string_view explanation;  ///< One sentence.
    bool mayDiverge = false;
};

/// Every method, `auto` first.
std::vector<MethodInfo> availableMethods();

}  // namespace gridsplit
