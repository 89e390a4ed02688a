#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "core/base/json.h"
#include "core/base/numbers.h"

namespace gridsplit {

enum class Status { Solved, IterationLimit, TimeLimit, Diverged, Infeasible, Unobservable, Cancelled };

/// The name in JSON and in the store, such as "iteration_limit".
std::string_view statusName(Status status);
/// Throws InputError for any other text.
Status statusNamed(std::string_view name);

/// One iteration's record.
struct Progress {
    int iteration = 0;  ///< Counted over the whole study.
    double seconds = 0;
    double primalResidual = kUnknown;
    double dualResidual = kUnknown;
    double objective = kUnknown;
    double lowerBound = kUnknown;
    int contingenciesDone = 0;  ///< While contingencies are being solved one by one.
    int contingencies = 0;
};

/// What every study says about its run.
struct Summary {
    Status status = Status::Solved;
    std::string message;  ///< Why there is no answer; empty when solved.
    std::string method;
    int iterations = 0;
    double seconds = 0;
    double primalResidual = 0;
    double dualResidual = 0;
    double tolerance = 0;
    int blocks = 0;  ///< How many blocks this process built. Not part of the JSON.
    std::vector<std::string> warnings;
    std::vector<Progress> history;  ///< Evenly thinned to a few thousand records. Not part of the JSON.
    /// What the study left out that could hide an alarm, each as a phrase: "contingency 'TOWER', which names no
    /// branch".
    std::vector<std::string> notChecked;
};

/// The fields that open every study's JSON.
Json toJson(const Summary& summary);
Summary summaryFromJson(const Json& json);

/// A JSON number, or kUnknown for null.
double numberOrUnknown(const Json& json);

}  // namespace gridsplit
