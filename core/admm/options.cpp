#include "core/admm/options.h"

#include <fmt/core.h>

#include <cmath>

#include "core/admm/method.h"
#include "core/base/input.h"

namespace gridsplit {
namespace {

void require(bool holds, std::string_view field, double value, std::string_view rule) {
    if (!holds || !std::isfinite(value)) {
        throw InputError(fmt::format("{} is {}, but must be {}", field, value, rule));
    }
}

void requirePositive(std::string_view field, std::optional<double> value) {
    if (value) {
        require(*value > 0, field, *value, "a positive number");
    }
}

}  // namespace

void checkOptions(const SolverOptions& options) {
    admm::methodNamed(options.method);
    requirePositive("rho", options.rho);
    requirePositive("tolerance", options.tolerance);
    requirePositive("max-iterations", options.maxIterations);
    requirePositive("time-limit", options.timeLimitSeconds);
    require(options.alpha > 0 && options.alpha < 1, "alpha", options.alpha, "between 0 and 1, both excluded");
    require(options.gamma > 0 && options.gamma < 2, "gamma", options.gamma, "between 0 and 2, both excluded");
    require(options.tau.value_or(0) >= 0, "tau", options.tau.value_or(0), "0 or more");
    require(options.threads >= 0, "threads", options.threads, "0 (every core) or more");
}

}  // namespace gridsplit
