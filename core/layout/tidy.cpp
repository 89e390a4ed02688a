#include "core/layout/tidy.h"

#include <algorithm>
#include <array>
#include <cstdint>

namespace gridsplit::layout {
namespace {

constexpr double kNodeClearance = 0.85;
constexpr double kLinkClearance = 0.42;
constexpr double kCrossingCost = 1.2;
constexpr double kLongestMove = 1.8;

double cross(Point a, Point b) {
    return a.real() * b.imag() - a.imag() * b.real();
}

double square(double value) {
    return value * value;
}

double squaredLength(Point step) {
    return square(step.real()) + square(step.imag());
}

bool crosses(Point a, Point b, Point c, Point d) {
    return cross(b - a, c - a) * cross(b - a, d - a) < 0 && cross(d - c, a - c) * cross(d - c, b - c) < 0;
}

Point stepFromSegment(Point point, Point from, Point to) {
    const Point along = to - from;
    const Point offset = point - from;
    const double share = (offset.real() * along.real() + offset.imag() * along.imag()) / (squaredLength(along) + 1e-12);
    return offset - along * std::clamp(share, 0.0, 1.0);
}

/// 1 at no distance, falling to 0 at the clearance.
double intrusion(Point step, double clearance) {
    return squaredLength(step) >= square(clearance) ? 0 : square(1 - lengthOf(step) / clearance);
}

/// What lies within reach of one node and its links, and how cluttered each place for the node would be.
class Surroundings {
public:
    Surroundings(const Graph& graph, const Points& points) : graph_(graph), points_(points) {}

    void moveTo(int node, double move) {
        node_ = node;
        double reach = move + kNodeClearance;
        for (const Link& link : graph_[node]) {
            reach = std::max(reach, lengthOf(points_[link.to] - points_[node]) + kLinkClearance);
        }
        nodes_.clear();
        links_.clear();
        for (int other = 0; other < count(graph_); ++other) {
            if (other == node) {
                continue;
            }
            if (squaredLength(points_[other] - points_[node]) < square(reach)) {
                nodes_.push_back(other);
            }
            for (const Link& link : graph_[other]) {
                if (link.to < other && link.to != node &&
                    squaredLength(stepFromSegment(points_[node], points_[other], points_[link.to])) < square(reach)) {
                    links_.emplace_back(other, link.to);
                }
            }
        }
    }

    double clutterAt(Point place) const {
        double clutter = 0;
        for (const int other : nodes_) {
            clutter += 5 * intrusion(place - points_[other], kNodeClearance);
        }
        for (const auto& [a, b] : links_) {
            clutter += 3 * intrusion(stepFromSegment(place, points_[a], points_[b]), kLinkClearance);
        }
        for (const Link& link : graph_[node_]) {
            const Point end = points_[link.to];
            clutter += 0.3 * square(lengthOf(end - place) - link.length);
            for (const int other : nodes_) {
                if (other != link.to) {
                    clutter += 3 * intrusion(stepFromSegment(points_[other], place, end), kLinkClearance);
                }
            }
            for (const auto& [a, b] : links_) {
                if (a != link.to && b != link.to && crosses(place, end, points_[a], points_[b])) {
                    clutter += kCrossingCost;
                }
            }
        }
        return clutter;
    }

private:
    const Graph& graph_;
    const Points& points_;
    int node_ = 0;
    std::vector<int> nodes_;
    std::vector<std::pair<int, int>> links_;
};

}  // namespace

double clutterOf(const Graph& graph, const Points& points) {
    Surroundings surroundings(graph, points);
    double total = 0;
    for (int node = 0; node < count(graph); ++node) {
        surroundings.moveTo(node, 0);
        total += surroundings.clutterAt(points[node]);
    }
    return total;
}

void untangle(const Graph& graph, Points& points, std::mt19937& random, const std::stop_token& stop) {
    constexpr int kSweeps = 24;
    constexpr int kTries = 10;
    Surroundings surroundings(graph, points);
    for (int sweep = 0; sweep < kSweeps; ++sweep) {
        const double move = kLongestMove * (1 - static_cast<double>(sweep) / kSweeps);
        for (int node = 0; node < count(graph) && !stop.stop_requested(); ++node) {
            surroundings.moveTo(node, move);
            const Point start = points[node];
            double least = surroundings.clutterAt(start);
            for (int attempt = 0; attempt < kTries; ++attempt) {
                const Point place = start + spreadDirection(sweep * kTries + attempt) * (move * draw(random));
                if (const double clutter = surroundings.clutterAt(place); clutter < least) {
                    least = clutter;
                    points[node] = place;
                }
            }
        }
    }
}

void spreadOut(const Graph& graph, Points& points, const std::stop_token& stop) {
    constexpr double kReach = 2.5;
    constexpr int kSweeps = 60;
    for (Point& point : points) {
        point *= 1.5;  // A stress layout is too tight for the crowds to open up within it.
    }
    constexpr int kMostPushes = 60;  // From one row of cells; bounds the work in a dense heap.
    constexpr std::int64_t kRow = std::int64_t{1} << 32;
    std::vector<std::pair<std::int64_t, int>> cells(points.size());
    for (int sweep = 0; sweep < kSweeps && !stop.stop_requested(); ++sweep) {
        for (int node = 0; node < count(points); ++node) {
            cells[node] = {
                std::llround(points[node].imag() / kReach) * kRow + std::llround(points[node].real() / kReach), node};
        }
        std::ranges::sort(cells);
        const double longestMove = 0.6 * kReach * (1 - static_cast<double>(sweep) / kSweeps);
        std::array<int, 3> firstNear{};
        for (const auto& [cell, node] : cells) {
            Point force;
            double stiffness = 0.1;
            for (int side = 0; side < 3; ++side) {
                const std::int64_t middle = cell + (side - 1) * kRow;
                int& first = firstNear[side];
                while (first < count(cells) && cells[first].first < middle - 1) {
                    ++first;
                }
                const int end = std::min(count(cells), first + kMostPushes);
                for (int other = first; other < end && cells[other].first <= middle + 1; ++other) {
                    const Point apart = points[node] - points[cells[other].second];
                    const double squared = squaredLength(apart);
                    const double push = std::max(0.0, 1 - squared / square(kReach)) / (squared + 0.02);
                    force += apart * push;
                }
            }
            for (const Link& link : graph[node]) {
                const Point towards = points[link.to] - points[node];
                const double spring = 2 * lengthOf(towards) / square(link.length);
                force += towards * spring;
                stiffness += spring;
            }
            const Point move = force / (2 * stiffness + 1);
            points[node] += move * std::min(1.0, longestMove / (lengthOf(move) + 1e-9));
        }
    }
}

}  // namespace gridsplit::layout
