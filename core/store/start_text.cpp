#include "core/store/start_text.h"

#include <algorithm>

namespace gridsplit {

/// A name cannot be taken for one of the keys, since its quotes are escaped.
std::string startText(std::string_view json, const std::vector<int>& pricedBuses) {
    constexpr std::string_view kListOpens = "\":[";
    std::string kept;
    int bus = 0;
    for (size_t open = 0; (open = json.find(kListOpens)) != std::string_view::npos;) {
        const size_t member = json.rfind(",\"", open);
        const std::string_view key = member < open - 1 ? json.substr(member + 2, open - member - 2) : "";
        const bool unused = key == "lmp"
                                ? std::ranges::count(pricedBuses, bus++) == 0
                                : key == "energy" || key == "congestion" || key == "va_deg" || key == "flow_mw";
        const size_t close = unused ? json.find(']', open) : std::string_view::npos;
        const bool dropped = close != std::string_view::npos;
        kept += json.substr(0, dropped ? member : open + kListOpens.size());
        json.remove_prefix(dropped ? close + 1 : open + kListOpens.size());
    }
    return kept += json;
}

}  // namespace gridsplit
