#include "ui/map/change_scene.h"

#include <algorithm>
#include <cmath>
#include <functional>
#include <utility>

#include "ui/map/text.h"

namespace gridsplit {
namespace {

constexpr double kLeastMoveMw = 0.5;
constexpr int kMostMarkedMoves = 8;

bool isSameGrid(const Network& one, const Network& other) {
    const auto ends = [](const Branch& branch) { return std::pair(branch.from, branch.to); };
    return std::ranges::equal(one.buses, other.buses, {}, &Bus::number, &Bus::number) &&
           std::ranges::equal(one.branches, other.branches, {}, ends, ends) &&
           std::ranges::equal(one.generators, other.generators, {}, &Generator::bus, &Generator::bus);
}

void mark(MapScene& scene, const Subject& subject, Severity severity, const QString& meaning) {
    scene.marks.push_back({subject, severity, meaning.toStdString()});
}

void compareBranches(const MapScene& earlier, MapScene& later) {
    // An outage's overload counts only where both runs have looked for it.
    const bool withOutages = !earlier.worstLoading.empty() && !later.worstLoading.empty();
    for (int branch = 0; branch < count(later.network->branches); ++branch) {
        const auto isLive = [branch](const MapScene& scene) {
            return scene.network->isLive(scene.network->branches[branch]);
        };
        const auto carried = [&](const MapScene& scene) { return isLive(scene) ? std::abs(scene.flowMw[branch]) : 0; };
        const auto isOverloaded = [&](const MapScene& scene) {
            return valueAt(scene.loading, branch) > kFullLoading ||
                   (withOutages && scene.worstLoading[branch] > kFullLoading);
        };
        later.flowChangeMw.push_back(carried(later) - carried(earlier));
        const Subject subject{Subject::Kind::Branch, branch};
        if (isOverloaded(later)) {
            mark(later, subject, Severity::Alarm,
                 isOverloaded(earlier) ? MapText::tr("Overloaded in both") : MapText::tr("Newly overloaded"));
        } else if (isLive(earlier) != isLive(later)) {
            mark(later, subject, Severity::Notice,
                 isLive(later) ? MapText::tr("Switched in") : MapText::tr("Switched out"));
        } else if (isOverloaded(earlier)) {
            mark(later, subject, Severity::Notice, MapText::tr("Overload gone"));
        }
    }
}

void compareUnits(const MapScene& earlier, MapScene& later) {
    std::vector<std::pair<double, int>> moves;
    later.redispatchMw.assign(later.generatorMw.size(), kUnknown);
    for (int unit = 0; unit < count(later.generatorMw); ++unit) {
        if (const double mw = later.generatorMw[unit] - valueAt(earlier.generatorMw, unit);
            std::abs(mw) >= kLeastMoveMw) {
            later.redispatchMw[unit] = mw;
            moves.emplace_back(std::abs(mw), unit);
        }
    }
    std::ranges::sort(moves, std::greater());
    for (int rank = 0; rank < std::min(count(moves), kMostMarkedMoves); ++rank) {
        mark(later, {Subject::Kind::Generator, moves[rank].second}, Severity::Notice, MapText::tr("Moved most"));
    }
}

}  // namespace

std::optional<MapScene> sceneOfChange(const MapScene& earlier, MapScene later) {
    if (earlier.flowMw.empty() || later.flowMw.empty() || !isSameGrid(*earlier.network, *later.network)) {
        return std::nullopt;
    }
    later.marks.clear();
    compareBranches(earlier, later);
    compareUnits(earlier, later);
    later.preferredLayer = MapLayer::Change;
    return later;
}

}  // namespace gridsplit
