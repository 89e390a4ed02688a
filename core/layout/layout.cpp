#include "core/layout/layout.h"

#include <algorithm>
#include <map>
#include <numeric>

#include "core/base/median.h"
#include "core/layout/stress.h"
#include "core/layout/tidy.h"

namespace gridsplit {
namespace {

using namespace layout;

bool isPlaced(Point point) {
    return !std::isnan(point.real());
}

struct Box {
    Point low{kInfinity, kInfinity};
    Point high{-kInfinity, -kInfinity};

    Point size() const { return high - low; }
};

Box boxOf(const Points& points) {
    Box box;
    for (const Point point : points) {
        if (isPlaced(point)) {
            box.low = {std::min(box.low.real(), point.real()), std::min(box.low.imag(), point.imag())};
            box.high = {std::max(box.high.real(), point.real()), std::max(box.high.imag(), point.imag())};
        }
    }
    return box;
}

/// Turns a drawing to fill a wide screen as well as it can, with the first bus on the left.
void turnLevel(Points& points) {
    constexpr double kAspect = 2.2;
    const Points drawn = points;
    Points turned = points;
    double least = kInfinity;
    for (int degrees = 0; degrees < 360; degrees += 3) {
        const Point turn = std::polar(1.0, degrees * kRadiansPerDegree);
        std::ranges::transform(drawn, turned.begin(), [turn](Point point) { return point * turn; });
        const Box box = boxOf(turned);
        const double height = std::max(box.size().imag(), box.size().real() / kAspect) + 0.5 * box.size().imag();
        if (height < least && turned[0].real() <= (box.low.real() + box.high.real()) / 2) {
            least = height;
            points = turned;
        }
    }
    // What width is left over gives labels more room.
    const Point size = boxOf(points).size();
    const double stretch = std::clamp(1.8 * size.imag() / (size.real() + 1e-9), 1.0, 1.25);
    for (Point& point : points) {
        point.real(point.real() * stretch);
    }
}

/// Which way a loop folds is decided early and by chance, so several starts with uneven links compete.
Points drawSmall(const Graph& graph, std::mt19937& random, const std::stop_token& stop) {
    const int size = count(graph);
    std::vector<std::pair<double, Points>> drafts(std::clamp(std::min(size, 300'000 / (size * size)), 1, 20));
    for (auto& [clutter, points] : drafts) {
        Graph uneven = graph;
        std::vector<double> stretch(size);
        std::ranges::generate(stretch, [&random] { return std::exp(0.5 * (draw(random) - 0.5)); });
        for (int node = 0; node < size; ++node) {
            for (Link& link : uneven[node]) {
                link.length *= (stretch[node] + stretch[link.to]) / 2;
            }
        }
        points = minimiseStress(uneven, random, stop);
        clutter = clutterOf(graph, points);
    }
    const auto clutterIn = &std::pair<double, Points>::first;
    std::ranges::stable_sort(drafts, {}, clutterIn);
    drafts.resize(std::min(count(drafts), size <= 150 ? 2 : 1));
    for (auto& [clutter, points] : drafts) {
        untangle(graph, points, random, stop);
        clutter = clutterOf(graph, points);
    }
    return std::ranges::min_element(drafts, {}, clutterIn)->second;
}

Points drawComponent(const Graph& graph, const std::stop_token& stop) {
    std::mt19937 random(1);
    Points points;
    if (count(graph) > kMostNodesOfSmallGraph) {
        points = minimiseStress(graph, random, stop);
        spreadOut(graph, points, stop);
    } else {
        points = drawSmall(graph, random, stop);
    }
    turnLevel(points);
    return points;
}

/// Lays out each component that has no position yet, in rows below what is there.
void placeComponents(const Graph& graph, double unit, Points& points, const std::stop_token& stop) {
    const Box taken = boxOf(points);
    const bool empty = taken.low.real() > taken.high.real();
    const double gap = 1.5 * unit;
    const Point origin = empty ? Point{} : taken.low - Point{0, gap};
    double width = empty ? 2 * unit * std::sqrt(count(graph)) : taken.size().real();
    Point corner;
    double rowHeight = 0;
    for (const Component& component : componentsOf(graph)) {
        if (isPlaced(points[component.nodes[0]]) || stop.stop_requested()) {
            continue;
        }
        const Points drawn = drawComponent(component.graph, stop);
        const Box box = boxOf(drawn);
        const Point size = box.size() * unit;
        width = std::max(width, size.real());
        if (corner.real() + size.real() > width) {
            corner = {0, corner.imag() - rowHeight - gap};
            rowHeight = 0;
        }
        for (int node = 0; node < count(drawn); ++node) {
            points[component.nodes[node]] = origin + corner + (drawn[node] - box.low) * unit - Point{0, size.imag()};
        }
        corner += size.real() + gap;
        rowHeight = std::max(rowHeight, size.imag());
    }
}

/// The median length of the links between placed buses, else a guess from their spread; 0 if they are on one spot.
double typicalLength(const Graph& graph, const Points& points) {
    std::vector<double> lengths;
    for (int node = 0; node < count(graph); ++node) {
        for (const Link& link : graph[node]) {
            if (const double length = lengthOf(points[node] - points[link.to]); length > 0) {
                lengths.push_back(length);
            }
        }
    }
    if (lengths.empty()) {
        const double spread = lengthOf(boxOf(points).size());
        return std::isfinite(spread) && spread > 0 ? spread / std::sqrt(count(graph)) : 0;
    }
    return median(std::move(lengths));
}

/// The buses of one substation share a spot. The one of the highest voltage keeps it.
void fanOut(const Network& network, double unit, Points& points) {
    std::vector<int> order(points.size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::stable_sort(order, std::greater{}, [&network](int bus) { return network.buses[bus].baseKv; });
    std::map<std::pair<double, double>, int> crowds;
    for (const int bus : order) {
        if (isPlaced(points[bus])) {
            const int earlier = crowds[{points[bus].real(), points[bus].imag()}]++;
            points[bus] += spreadDirection(earlier) * (0.16 * unit * std::pow(earlier, 0.4));
        }
    }
}

/// Sets each bus that a placed one can reach beside its neighbour, then lets its links pull it like springs.
void placeAmongNeighbours(const Graph& graph, double unit, Points& points) {
    std::vector<int> queue;
    for (int node = 0; node < count(graph); ++node) {
        if (isPlaced(points[node])) {
            queue.push_back(node);
        }
    }
    const int fixed = count(queue);
    for (int next = 0; next < count(queue); ++next) {
        for (const Link& link : graph[queue[next]]) {
            if (!isPlaced(points[link.to])) {
                points[link.to] = points[queue[next]] + spreadDirection(link.to) * unit;
                queue.push_back(link.to);
            }
        }
    }
    for (int sweep = 0; sweep < 100; ++sweep) {
        for (const int node : std::span(queue).subspan(fixed)) {
            Point sum;
            for (const Link& link : graph[node]) {
                const Point apart = points[node] - points[link.to];
                sum += points[link.to] + apart * (0.5 * unit / (lengthOf(apart) + 1e-9 * unit));
            }
            points[node] = sum / static_cast<double>(graph[node].size());
        }
    }
}

}  // namespace

std::vector<Position> projectDegrees(std::span<const Position> degrees) {
    constexpr double kKmPerDegree = 111.2;
    Point east;  // The mean longitude is taken round the circle, for grids astride the date line.
    double latitudes = 0;
    int known = 0;
    for (const Position& place : degrees) {
        if (place.isKnown()) {
            east += std::polar(1.0, place.x * kRadiansPerDegree);
            latitudes += place.y;
            ++known;
        }
    }
    const double longitude = std::arg(east) / kRadiansPerDegree;
    const double latitude = latitudes / std::max(known, 1);
    std::vector<Position> plane;
    plane.reserve(degrees.size());
    for (const Position& place : degrees) {
        plane.push_back(
            {std::remainder(place.x - longitude, 360) * kKmPerDegree * std::cos(latitude * kRadiansPerDegree),
             (place.y - latitude) * kKmPerDegree});
    }
    return plane;
}

std::vector<Position> layOut(const Network& network, std::span<const Position> given, const std::stop_token& stop) {
    const Graph graph = graphOf(network);
    const Point nowhere{kUnknown, kUnknown};
    Points points(graph.size(), nowhere);
    for (int bus = 0; bus < std::min(count(given), count(points)); ++bus) {
        if (given[bus].isKnown()) {
            points[bus] = {given[bus].x, given[bus].y};
        }
    }
    double unit = typicalLength(graph, points);
    if (unit > 0 && std::isfinite(unit)) {
        fanOut(network, unit, points);
        placeAmongNeighbours(graph, unit, points);
    } else {
        unit = 1;
        std::ranges::fill(points, nowhere);
    }
    placeComponents(graph, unit, points, stop);

    std::vector<Position> positions;
    if (!stop.stop_requested()) {
        positions.reserve(points.size());
        for (const Point point : points) {
            positions.push_back({point.real(), point.imag()});
        }
    }
    return positions;
}

}  // namespace gridsplit
