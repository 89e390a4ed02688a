#include "core/feeds/iec104/endpoint.h"

#include <algorithm>
#include <map>

#include "core/formats/text.h"

namespace gridsplit::iec104 {
namespace {

constexpr std::string_view kScheme = "iec104://";
constexpr int kLastPort = 65535;

std::string_view takeUntil(std::string_view& text, char mark) {
    const std::string_view part = text.substr(0, text.find(mark));
    text.remove_prefix(std::min(text.size(), part.size() + 1));
    return part;
}

void setParameter(std::string_view setting, Parameters& parameters) {
    const std::map<std::string_view, double*> times{
        {"t0", &parameters.t0}, {"t1", &parameters.t1}, {"t2", &parameters.t2}, {"t3", &parameters.t3}};
    const std::string_view name = takeUntil(setting, '=');
    const double value = parseNumber(setting).value_or(0);
    if (const auto time = times.find(name); time != times.end() && value > 0 && value <= 172'800) {
        *time->second = value;
    } else if ((name == "k" || name == "w") && value >= 1 && value < kSequenceSize && wholeNumber(value)) {
        (name == "k" ? parameters.k : parameters.w) = static_cast<int>(value);
    } else {
        throw InputError("the parameter " + inQuotes(name) + " is not k or w with a count, nor t0 to t3 with seconds");
    }
}

}  // namespace

Endpoint endpointOf(const std::string& address) try {
    if (!lowerCase(address).starts_with(kScheme)) {
        throw InputError("a link's address is iec104://HOST:PORT");
    }
    std::string_view query = std::string_view(address).substr(kScheme.size());
    std::string_view place = takeUntil(query, '?');
    place.remove_suffix(place.ends_with('/') ? 1 : 0);
    Endpoint endpoint;
    if (place.starts_with('[')) {
        endpoint.host = takeUntil(place, ']').substr(1);
        place.remove_prefix(place.starts_with(':') ? 1 : 0);
    } else {
        endpoint.host = takeUntil(place, ':');
    }
    endpoint.port = place.empty() ? endpoint.port : wholeNumber(parseNumber(place).value_or(0)).value_or(0);
    const auto isPlain = [](char c) {
        return isLetter(c) || isDigit(c) || std::string_view(".-_:%").find(c) != std::string_view::npos;
    };
    if (endpoint.host.empty() || !std::ranges::all_of(endpoint.host, isPlain) || endpoint.port < 1 ||
        endpoint.port > kLastPort) {
        throw InputError("a link's address is iec104://HOST:PORT, with a port from 1 to 65535");
    }
    while (!query.empty()) {
        setParameter(takeUntil(query, '&'), endpoint.parameters);
    }
    return endpoint;
} catch (const InputError& error) {
    throw InputError(address, 0, error.cause());
}

}  // namespace gridsplit::iec104
