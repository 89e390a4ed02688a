#include "core/base/verdict.h"

#include <algorithm>
#include <array>

#include "core/base/input.h"
#include "core/base/quoting.h"

namespace gridsplit {
namespace {

constexpr std::array<std::string_view, 3> kLevelNames = {"ok", "incomplete", "alarm"};
constexpr std::array kSeverities = {Severity::Normal, Severity::Notice, Severity::Alarm};

}  // namespace

Severity Verdict::severity() const {
    return kSeverities.at(static_cast<size_t>(level));
}

std::string_view verdictLevelName(Verdict::Level level) {
    return kLevelNames.at(static_cast<size_t>(level));
}

Verdict::Level verdictLevelNamed(std::string_view name) {
    const auto found = std::ranges::find(kLevelNames, name);
    if (found == kLevelNames.end()) {
        throw InputError("unknown level of verdict " + inQuotes(name));
    }
    return static_cast<Verdict::Level>(found - kLevelNames.begin());
}

Verdict verdictOf(const Findings& findings) {
    const auto level = std::ranges::find(kSeverities, findings.severity) - kSeverities.begin();
    return {static_cast<Verdict::Level>(level), findings.verdict, findings.notChecked};
}

}  // namespace gridsplit
