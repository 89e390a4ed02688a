#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "core/base/findings.h"

namespace gridsplit {

/// What an operator should think of the grid. Whether the solver finished is the run's Status.
struct Verdict {
    enum class Level {
        Ok,
        Incomplete,  ///< No alarm, but something that could hide one was left out.
        Alarm,       ///< A limit is broken, load is shed, data is false, or the run is not solved.
    };
    Level level = Level::Incomplete;
    std::string text;
    std::vector<std::string> notChecked;  ///< All of it, at any level; the text names only the first few.

    /// For its colour.
    Severity severity() const;
    bool operator==(const Verdict&) const = default;
};

/// "ok", "incomplete" or "alarm"
std::string_view verdictLevelName(Verdict::Level level);
/// Throws InputError for any other text.
Verdict::Level verdictLevelNamed(std::string_view name);

Verdict verdictOf(const Findings& findings);

}  // namespace gridsplit
