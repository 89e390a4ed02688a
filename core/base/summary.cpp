#include "core/base/summary.h"

#include <algorithm>
#include <array>
#include <nlohmann/json.hpp>

#include "core/base/input.h"

namespace gridsplit {
namespace {

constexpr std::array<std::string_view, 7> kStatusNames = {"solved",     "iteration_limit", "time_limit", "diverged",
                                                          "infeasible", "unobservable",    "cancelled"};

}  // namespace

std::string_view statusName(Status status) {
    return kStatusNames.at(static_cast<size_t>(status));
}

Status statusNamed(std::string_view name) {
    const auto found = std::find(kStatusNames.begin(), kStatusNames.end(), name);
    if (found == kStatusNames.end()) {
        throw InputError("unknown status '" + std::string(name) + "'");
    }
    return static_cast<Status>(found - kStatusNames.begin());
}

Json toJson(const Summary& summary) {
    Json json;
    json["status"] = statusName(summary.status);
    if (!summary.message.empty()) {
        json["message"] = summary.message;
    }
    json["method"] = summary.method;
    json["iterations"] = summary.iterations;
    json["seconds"] = summary.seconds;
    json["primal_residual"] = summary.primalResidual;
    json["dual_residual"] = summary.dualResidual;
    json["tolerance"] = summary.tolerance;
    json["warnings"] = summary.warnings;
    return json;
}

Summary summaryFromJson(const Json& json) {
    Summary summary;
    summary.status = statusNamed(json.at("status").get<std::string>());
    summary.message = json.value("message", "");
    summary.method = json.at("method");
    summary.iterations = json.at("iterations");
    summary.seconds = json.at("seconds");
    summary.primalResidual = numberOrUnknown(json.at("primal_residual"));
    summary.dualResidual = numberOrUnknown(json.at("dual_residual"));
    summary.tolerance = json.at("tolerance");
    summary.warnings = json.at("warnings");
    return summary;
}

double numberOrUnknown(const Json& json) {
    return json.is_null() ? kUnknown : json.get<double>();
}

}  // namespace gridsplit
