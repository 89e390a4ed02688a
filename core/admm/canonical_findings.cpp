#include <fmt/core.h>

#include "core/admm/canonical.h"
#include "core/base/wording.h"

namespace gridsplit {

Findings findingsOf(const CanonicalResult& result) {
    const Summary& summary = result.summary;
    const bool solved = summary.status == Status::Solved;
    Findings findings{"Multi-block problem"};
    findings.severity = solved ? Severity::Normal : Severity::Alarm;
    findings.verdict = solved ? fmt::format("Solved: the objective is {} after {}.", formatNumber(result.objective, -7),
                                            counted(summary.iterations, "iteration"))
                              : unsolvedVerdict(summary);
    findings.figures = {{solved ? "Objective" : "Last objective", formatNumber(result.objective, -7)},
                        {"Blocks", formatNumber(count(result.x), 0)},
                        {"Primal residual", formatNumber(summary.primalResidual, -2)},
                        {"Dual residual", formatNumber(summary.dualResidual, -2)}};

    Table variables{"variables", solved ? "Solution" : "Last iterate", {{"Block"}, {"Variable"}, {"Value", "", -7}}};
    for (std::int64_t block = 0; block < count(result.x); ++block) {
        for (std::int64_t variable = 0; variable < count(result.x[block]); ++variable) {
            variables.rows.push_back({{block + 1, variable + 1, result.x[block][variable]}});
        }
    }
    Table multipliers{"multipliers", "Multipliers", {{"Row"}, {"Multiplier", "", -7}}};
    for (std::int64_t row = 0; row < count(result.multipliers); ++row) {
        multipliers.rows.push_back({{row + 1, result.multipliers[row]}});
    }
    findings.tables = {std::move(variables), std::move(multipliers)};
    return findings;
}

}  // namespace gridsplit
