#include "core/study/option.h"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>

#include "core/base/input.h"
#include "core/formats/text.h"

namespace gridsplit {
namespace {

struct Show {
    std::string operator()(const bool* value) const { return *value ? "yes" : "no"; }
    std::string operator()(const Choice& choice) const { return std::string(choice.get()); }
    std::string operator()(const std::vector<int>* values) const {
        return values->empty() ? "none" : fmt::format("{}", fmt::join(*values, ","));
    }
    template <class Value>
    std::string operator()(std::optional<Value>* value) const {
        return *value ? fmt::format("{}", **value) : "automatic";
    }
    template <class Value>
    requires(!std::is_same_v<Value, bool> && !std::is_same_v<Value, std::vector<int>>) std::string operator()(
        Value* value) const {
        return fmt::format("{}", *value);
    }
};

struct Parse {
    std::string_view text;

    [[noreturn]] void refuse(std::string_view wanted) const {
        throw InputError(fmt::format("{} is not {}", inQuotes(text), wanted));
    }
    void operator()(bool* value) const { *value = text == "yes"; }
    void operator()(std::string* value) const { *value = text; }
    void operator()(const Choice& choice) const { choice.set(text); }
    void operator()(double* value) const {
        const std::optional<double> number = parseNumber(text);
        if (!number) {
            refuse("a number");
        }
        *value = *number;
    }
    void operator()(int* value) const {
        const std::optional<int> whole = wholeNumber(parseNumber(text).value_or(0.5));
        if (!whole) {
            refuse("a whole number up to 2147483647");
        }
        *value = *whole;
    }
    void operator()(std::uint64_t* value) const {
        const char* first = text.data();
        const char* end = first + text.size();
        const auto [stop, error] = std::from_chars(first, end, *value);
        if (error != std::errc() || stop != end) {
            refuse("a whole number from 0");
        }
    }
    void operator()(std::vector<int>* values) const {
        values->clear();
        for (size_t start = 0; start <= text.size();) {
            const size_t comma = std::min(text.find(',', start), text.size());
            Parse{trimmed(text.substr(start, comma - start))}(&values->emplace_back());
            start = comma + 1;
        }
    }
    template <class Value>
    void operator()(std::optional<Value>* value) const {
        Value parsed{};
        (*this)(&parsed);
        *value = parsed;
    }
};

}  // namespace

std::string Option::flagName() const {
    std::string flag(name);
    std::replace(flag.begin(), flag.end(), '_', '-');
    return flag;
}

std::string Option::text() const {
    return std::visit(Show{}, field);
}

void Option::parse(std::string_view text) const {
    try {
        std::visit(Parse{text}, field);
    } catch (const InputError& error) {
        throw InputError(fmt::format("--{}: {}", flagName(), error.what()));
    }
}

Option threadsOption(SolverOptions& solver) {
    return {"threads", "N", "Threads to use; 0 is every core", &solver.threads};
}

std::vector<Option> solverOptionsOf(SolverOptions& solver) {
    return {
        {"method", "NAME", "The ADMM method; 'gridsplit-cli methods' lists them", &solver.method},
        {"rho", "RHO", "The penalty parameter: fixed for a named method, the first value for auto", &solver.rho},
        {"alpha", "A", "The step of back-substitution", &solver.alpha, "back-substitution"},
        {"gamma", "G", "The multiplier damping of proximal-jacobian", &solver.gamma, "proximal-jacobian"},
        {"tau", "T", "The proximal weight of proximal-jacobian", &solver.tau, "proximal-jacobian"},
        {"seed", "S", "The seed of random-order", &solver.seed, "random-order"},
        {"tolerance", "EPS", "When the answer counts as solved", &solver.tolerance},
        {"max_iterations", "N", "Stop after this many iterations", &solver.maxIterations},
        {"time_limit", "SECONDS", "Stop after this long", &solver.timeLimitSeconds},
        threadsOption(solver),
    };
}

}  // namespace gridsplit
