#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include "core/admm/options.h"

namespace gridsplit {

/// An enumeration, by its names.
struct Choice {
    std::function<std::string_view()> get;
    std::function<void(std::string_view)> set;
};

template <class Enum>
Choice choiceOf(Enum& value, std::string_view (*name)(Enum), Enum (*named)(std::string_view)) {
    return {[&value, name] { return name(value); }, [&value, named](std::string_view text) { value = named(text); }};
}

/// One field of a request, described once for the command line, the store and the reports.
struct Option {
    using Field = std::variant<bool*, int*, std::uint64_t*, double*, std::optional<int>*, std::optional<double>*,
                               std::string*, std::vector<int>*, Choice>;

    std::string_view name;         ///< In JSON. The flag has hyphens for the underscores.
    std::string_view placeholder;  ///< What stands for the value in the help; empty for a switch.
    std::string_view help;         ///< Empty for an option that has no flag of its own.
    Field field;
    std::string_view onlyForMethod;

    /// "max-iterations"
    std::string flagName() const;
    /// "automatic" where the study is left to choose.
    std::string text() const;
    /// A switch takes "yes" or "no". Throws InputError naming the flag.
    void parse(std::string_view text) const;
};

std::vector<Option> solverOptionsOf(SolverOptions& solver);
Option threadsOption(SolverOptions& solver);

}  // namespace gridsplit
