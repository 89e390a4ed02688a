#include "core/study/scope_options.h"

#include <fmt/core.h>

#include "core/formats/text.h"

namespace gridsplit {
namespace {

constexpr std::string_view kEveryVoltage = "none";

/// "220" is from 220 kV up, and "110-220" has both ends.
Choice voltagesOf(Region& region) {
    const auto get = [&region, text = std::make_shared<std::string>()] {
        *text = region.maxKv < kInfinity ? fmt::format("{}-{}", region.minKv, region.maxKv)
                : region.minKv > 0       ? fmt::format("{}", region.minKv)
                                         : std::string(kEveryVoltage);
        return std::string_view(*text);
    };
    const auto set = [&region](std::string_view text) {
        const size_t dash = text.find('-');
        const std::optional<double> least = text == kEveryVoltage ? 0 : parseNumber(trimmed(text.substr(0, dash)));
        const std::optional<double> most =
            dash == std::string_view::npos ? kInfinity : parseNumber(trimmed(text.substr(dash + 1)));
        if (!least || !most) {
            throw InputError(inQuotes(text) + " is neither a voltage in kV, such as 220, nor a range, such as 110-220");
        }
        region.minKv = *least;
        region.maxKv = *most;
    };
    return {get, set};
}

}  // namespace

std::vector<Option> withScopeOptions(std::vector<Option> options, Request& request) {
    Scope& scope = request.scope;
    options.insert(
        options.end(),
        {
            {"margin", "SHARE", "Hold back this share of every rating: at 0.05 a flow stays within 95%",
             &scope.ratingMargin},
            {"monitor_areas", "AREA,...", "Hold the limits of these areas alone", &scope.monitored.areas},
            {"monitor_kv", "KV[-KV]", "Hold the limits from this voltage up, or within this range, alone",
             voltagesOf(scope.monitored)},
            {"outage_areas", "AREA,...", "Take the contingencies of these areas alone", &scope.outages.areas},
            {"outage_kv", "KV[-KV]", "Take the contingencies from this voltage up, or within this range, alone",
             voltagesOf(scope.outages)},
        });
    return options;
}

}  // namespace gridsplit
