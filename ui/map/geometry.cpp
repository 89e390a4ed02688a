#include "ui/map/geometry.h"

#include <QPolygonF>
#include <algorithm>
#include <array>
#include <numeric>
#include <tuple>

#include "core/base/median.h"

namespace gridsplit {
namespace {

using Ends = std::pair<int, int>;

std::vector<Ends> endsOf(const Network& network) {
    std::vector<Ends> ends;
    ends.reserve(network.branches.size() + network.dcLines.size());
    for (const Branch& branch : network.branches) {
        ends.emplace_back(branch.from, branch.to);
    }
    for (const DcLine& line : network.dcLines) {
        ends.emplace_back(line.from, line.to);
    }
    return ends;
}

std::vector<int> indices(int size) {
    std::vector<int> all(size);
    std::iota(all.begin(), all.end(), 0);
    return all;
}

double spacingOf(const std::vector<QPointF>& points, const QRectF& bounds, const std::vector<Ends>& ends) {
    std::vector<double> lengths;
    for (const auto& [from, to] : ends) {
        if (const double length = lengthOf(points[to] - points[from]); length > 0) {
            lengths.push_back(length);
        }
    }
    if (lengths.empty()) {
        const double spread = std::max(bounds.width(), bounds.height());
        return spread > 0 ? spread / std::sqrt(count(points)) : 1;
    }
    return median(std::move(lengths));
}

std::vector<double> roomOf(const std::vector<QPointF>& points) {
    std::vector<int> order = indices(count(points));
    // The sweep runs aslant, since drawn diagrams line their buses up along the axes.
    const auto along = [](QPointF point) { return QPointF::dotProduct(point, {std::cos(0.5), std::sin(0.5)}); };
    std::ranges::sort(order, {}, [&](int bus) { return along(points[bus]); });
    std::vector<double> room(points.size(), kInfinity);
    for (int place = 0; place < count(order); ++place) {
        const QPointF point = points[order[place]];
        double& least = room[order[place]];
        for (const int step : {-1, 1}) {
            for (int other = place + step; other >= 0 && other < count(order); other += step) {
                const QPointF apart = points[order[other]] - point;
                if (std::abs(along(apart)) >= least) {
                    break;
                }
                least = std::min(least, lengthOf(apart));
            }
        }
    }
    return room;
}

std::vector<int> tiersOf(const Network& network) {
    const auto [low, high] = std::ranges::minmax_element(network.buses, {}, &Bus::baseKv);
    std::vector<int> tiers;
    tiers.reserve(network.buses.size());
    for (const Bus& bus : network.buses) {
        const double share = low->baseKv < high->baseKv ? bus.baseKv / high->baseKv : 0.5;
        tiers.push_back(share > 0.65 ? 0 : share > 0.35 ? 1 : 2);
    }
    return tiers;
}

std::vector<double> lanesOf(const std::vector<Ends>& ends) {
    const auto pairOf = [&ends](int line) -> Ends { return std::minmax(ends[line].first, ends[line].second); };
    std::vector<int> order = indices(count(ends));
    std::ranges::stable_sort(order, {}, pairOf);
    std::vector<double> lanes(ends.size());
    for (int first = 0, end = 0; first < count(order); first = end) {
        while (end < count(order) && pairOf(order[end]) == pairOf(order[first])) {
            ++end;
        }
        for (int place = first; place < end; ++place) {
            const int line = order[place];
            lanes[line] = (place - (first + end - 1) / 2.0) * (ends[line].first < ends[line].second ? 1 : -1);
        }
    }
    return lanes;
}

/// Takes the direction farthest from those that are taken, leaning towards the one that is usual for the symbol.
QPointF claimDirection(std::vector<QPointF>& taken, QPointF usual) {
    static const auto kCompass = [] {
        std::array<QPointF, 16> compass;
        for (int point = 0; point < count(compass); ++point) {
            const double angle = 22.5 * point * kRadiansPerDegree;
            compass[point] = {std::cos(angle), std::sin(angle)};
        }
        return compass;
    }();
    QPointF best;
    double least = kInfinity;
    for (const QPointF direction : kCompass) {
        double closeness = 0;
        for (const QPointF other : taken) {
            closeness = std::max(closeness, QPointF::dotProduct(direction, other));
        }
        if (closeness -= 0.12 * QPointF::dotProduct(direction, usual); closeness < least) {
            least = closeness;
            best = direction;
        }
    }
    return taken.emplace_back(best);
}

std::vector<Fixture> fixturesOf(const MapScene& scene, const std::vector<QPointF>& points,
                                const std::vector<Ends>& ends) {
    std::vector<std::vector<QPointF>> taken(points.size());
    for (const auto& [from, to] : ends) {
        const QPointF direction = directionOf(points[to] - points[from]);
        taken[from].push_back(direction);
        taken[to].push_back(-direction);
    }
    const auto& units = scene.network->generators;
    std::vector<int> order = indices(count(units));
    std::ranges::stable_sort(order, {}, [&units](int unit) { return std::pair{units[unit].bus, -units[unit].pMax}; });

    std::vector<Fixture> fixtures;
    for (const int unit : order) {
        const int bus = units[unit].bus;
        if (!fixtures.empty() && fixtures.back().bus == bus) {
            fixtures.push_back({Fixture::Kind::Unit, bus, unit, fixtures.back().order + 1, fixtures.back().direction});
        } else {
            fixtures.push_back({Fixture::Kind::Unit, bus, unit, 0, claimDirection(taken[bus], {0, -1})});
        }
    }
    for (int index = 0; index < count(scene.storage); ++index) {
        const int bus = scene.storage[index].bus;
        fixtures.push_back({Fixture::Kind::Storage, bus, index, 0, claimDirection(taken[bus], {-1, 0})});
    }
    for (int bus = 0; bus < count(points); ++bus) {
        if (scene.network->buses[bus].loadMw != 0 || std::abs(valueAt(scene.loadMw, bus)) > 0) {
            fixtures.push_back({Fixture::Kind::Load, bus, bus, 0, claimDirection(taken[bus], {0, 1})});
        }
    }
    return fixtures;
}

}  // namespace

MapGeometry::MapGeometry(const MapScene& scene) {
    if (!scene.isDrawable()) {
        return;
    }
    const Network& network = *scene.network;
    for (const Position& position : scene.positions) {
        points.push_back(position.isKnown() ? QPointF(position.x, -position.y) : QPointF());
    }
    const std::vector<Ends> ends = endsOf(network);
    bounds = QPolygonF(QList<QPointF>(points.begin(), points.end())).boundingRect();
    spacing = spacingOf(points, bounds, ends);
    room = roomOf(points);
    tier = tiersOf(network);
    lane = lanesOf(ends);
    fixtures = fixturesOf(scene, points, ends);

    std::vector<double> mw(points.size());
    for (const Generator& unit : network.generators) {
        mw[unit.bus] += std::abs(unit.pMax);
    }
    byImportance = indices(count(points));
    std::ranges::stable_sort(byImportance, {}, [&](int bus) {
        return std::pair{tier[bus], -mw[bus] - std::abs(network.buses[bus].loadMw)};
    });
}

bool isTransformer(const Network& network, const Branch& branch) {
    return branch.ratio() != 1 || branch.shiftDeg != 0 ||
           network.buses[branch.from].baseKv != network.buses[branch.to].baseKv;
}

}  // namespace gridsplit
