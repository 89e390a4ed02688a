#pragma once

#include <span>
#include <string>
#include <vector>

#include "core/study/run.h"

namespace gridsplit {

/// The request once for each method and each ρ. No methods means every method; no ρ keeps the request's own.
std::vector<Request> variationsOf(const Request& request, std::span<const std::string> methods,
                                  std::span<const double> rhos = {});

/// "jacobian", or "jacobian, ρ = 10".
std::string variationLabel(const SolverOptions& solver);

/// One line of a comparison: a run, or the reason why its method refused the problem.
struct Contender {
    std::string label;
    const Run* run = nullptr;
    std::string refusal;
};

/// Labelled by variationLabel() where that tells them apart, else by runLabel().
std::vector<Contender> contendersOf(std::span<const Run> runs);

/// The main table, "comparison", has a row for each contender in their order: status, iterations, time, objective and
/// distance from the best. Further tables tell how the inputs, options and results of the runs differ from the first's.
Findings compareRuns(std::span<const Contender> contenders);
Findings compareRuns(std::span<const Run> runs);

/// Each objective's distance from the lowest among the solved runs of its study, over that one's size or 1 if that is
/// more. Unknown without either.
std::vector<double> distancesFromBest(std::span<const Contender> contenders);

/// The main table as a list of objects.
Json comparisonToJson(std::span<const Contender> contenders);

}  // namespace gridsplit
