#include "core/dc/stand_in.h"

#include <fmt/core.h>

#include <cmath>

#include "core/base/input.h"
#include "core/base/wording.h"

namespace gridsplit::dc {
namespace {

/// A limit is vast beyond this many times what the grid must move, and beyond kLeastVastMw.
constexpr double kVastShare = 100;
constexpr double kLeastVastMw = 1e4;
constexpr double kMargin = 4;
constexpr double kWidening = 30;
constexpr double kFarMw = 1e7;

template <class Visit>
void forEachControl(const Network& network, const Visit& visit) {
    const auto visitLive = [&](const auto& elements) {
        for (const auto& element : elements) {
            if (network.isLive(element)) {
                visit(element.pMin, element.pMax, element.pMw);
            }
        }
    };
    visitLive(network.generators);
    visitLive(network.dcLines);
}

std::string subjectOf(const std::vector<std::string>& names) {
    switch (names.size()) {
        case 1:
            return names[0] + " has";
        case 2:
            return fmt::format("{} and {} have", names[0], names[1]);
        default:
            return fmt::format("{}, {} and {} more have", names[0], names[1], names.size() - 2);
    }
}

}  // namespace

StandIn::StandIn(const Network& network, double moreLoadMw) {
    double forcedMw = 1 + moreLoadMw;
    for (const Bus& bus : network.buses) {
        forcedMw += std::abs(bus.loadMw) + std::abs(bus.shuntMw);
    }
    forEachControl(network, [&](double lower, double upper, double) { forcedMw += std::max({lower, -upper, 0.0}); });
    const double vastMw = std::max(kVastShare * forcedMw, kLeastVastMw);
    double totalMw = forcedMw;
    forEachControl(network, [&](auto... figures) {
        totalMw += std::max({(std::abs(figures) <= vastMw ? std::abs(figures) : 0)...});
    });
    mw_ = kMargin * totalMw;
}

std::optional<StandIn> StandIn::widened() const {
    if (isWidened_ && mw_ >= kFarMw) {
        return std::nullopt;
    }
    StandIn wider = *this;
    wider.mw_ = std::clamp(kFarMw, kMargin * mw_, kWidening * mw_);
    wider.isWidened_ = true;
    return wider;
}

void refuseUnboundedCost(const std::vector<std::string>& unlimited, double reachedMw, double gainPerMwh) {
    throw InputError(fmt::format(
        "the cost is unbounded: {} no limit within {} MW, and up to there each further MW earns {} $/h. Give the case "
        "real limits",
        subjectOf(unlimited), formatNumber(reachedMw, 0), formatNumber(gainPerMwh, -3)));
}

std::string oneOfManyOptima(const std::vector<std::string>& unlimited) {
    return fmt::format("{} no real limit, and larger outputs cost the same: the one shown is an arbitrary choice.",
                       subjectOf(unlimited));
}

}  // namespace gridsplit::dc
