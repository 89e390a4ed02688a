#include "core/base/clock.h"

#include <fmt/chrono.h>

#include <ctime>

namespace gridsplit {

std::string localTimeNow() {
    std::string text = fmt::format("{:%Y-%m-%dT%H:%M:%S%z}", fmt::localtime(std::time(nullptr)));
    return text.insert(text.size() - 2, ":");
}

}  // namespace gridsplit
