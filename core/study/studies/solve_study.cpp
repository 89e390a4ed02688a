#include <fmt/core.h>

#include "core/admm/canonical_fields.h"
#include "core/study/study.h"

namespace gridsplit {
namespace {

void solve(Run& run, const RunControl& control) {
    run.result = solveCanonical(readCanonicalProblem(run.request.require(Role::Problem)), run.request.solver, control);
}

std::vector<Quantity> quantities(const Run& run) {
    const auto& result = std::get<CanonicalResult>(run.result);
    Quantity solution{"x", "Solution", {"Variable", "", 4}};
    for (size_t block = 0; block < result.x.size(); ++block) {
        for (size_t place = 0; place < result.x[block].size(); ++place) {
            solution.entries.push_back(
                {fmt::format("Block {}, variable {}", block + 1, place + 1), {}, result.x[block][place]});
        }
    }
    return {solution};
}

}  // namespace

Study solveStudy() {
    return {
        .kind = StudyKind::Solve,
        .name = "solve",
        .title = "Solution",
        .help = "Solve any problem of the canonical N-block form",
        .files = {{Role::Problem, "The problem in JSON, or example:NAME", true}},
        .objectiveColumn = {"Objective", "", -8},
        .options = [](Request&) { return std::vector<Option>(); },
        .solve = solve,
        .describe = describeAs<CanonicalResult>,
        .objective = [](const Result& result) { return std::get<CanonicalResult>(result).objective; },
        .quantities = quantities,
    };
}

}  // namespace gridsplit
