#include "core/dc/live_grid.h"

#include <fmt/core.h>

#include "core/base/wording.h"
#include "core/grid/labels.h"

namespace gridsplit::dc {
namespace {

std::string nameBuses(const Network& network, const std::vector<int>& buses) {
    const std::string first = "bus " + busLabel(network, buses.front());
    return buses.size() == 1 ? first
                             : fmt::format("{} and {}", first, counted(count(buses) - 1, "more bus", "more buses"));
}

}  // namespace

std::string describeDeadBuses(const Network& network, const std::vector<int>& buses, double loadMw) {
    return fmt::format("{}, which no unit can reach, with {} MW of load", nameBuses(network, buses),
                       formatNumber(loadMw, 1));
}

std::string deadBusAction(const Network& network, const std::vector<int>& buses, bool skipped) {
    return fmt::format("Reconnect {}{}.", nameBuses(network, buses),
                       skipped ? "" : ", or go on without the dead buses (--skip-dead-buses)");
}

std::optional<std::string> negativeLossWarning(const Network& network, int line, double transferMw) {
    constexpr double kVisibleMw = 1e-3;
    const double gainMw = -network.dcLines[line].lossShare * transferMw;
    if (!(transferMw < 0 && gainMw > kVisibleMw)) {
        return std::nullopt;
    }
    return fmt::format(
        "{} runs in reverse, where its linear loss is negative: the model gains up to {} MW that a real line would "
        "lose. "
        "Enter a line for each direction.",
        dcLineLabel(network, line), formatNumber(gainMw, gainMw < 1 ? 3 : 1));
}

}  // namespace gridsplit::dc
