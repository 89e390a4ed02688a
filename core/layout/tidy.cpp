#include "core/layout/tidy.h"

#include <algorithm>
#include <cstdint>

namespace gridsplit::layout {
namespace {

constexpr double kNodeClearance = 0.85;
constexpr double kLinkClearance = 0.42;
constexpr double kCrossingCost = 0.7;
constexpr double kLongestMove = 1.3;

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

double untangle(const Graph& graph, Points& points, std::mt19937& random, const std::stop_token& stop) {
    constexpr int kSweeps = 24;
    constexpr int kTries = 10;
    Surroundings surroundings(graph, points);
    double total = 0;
    for (int sweep = 0; sweep < kSweeps; ++sweep) {
        const double move = kLongestMove * (1 - static_cast<double>(sweep) / kSweeps);
        total = 0;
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
            total += least;
        }
    }
    return total;
}

void spreadOut(Points& points, const std::stop_token& stop) {
    constexpr double kGap = 0.6;
    constexpr int kSweeps = 40;
    constexpr int kMostPushes = 40;  // Bounds the work in a dense heap.
    constexpr std::int64_t kRow = std::int64_t{1} << 32;
    std::vector<std::pair<std::int64_t, int>> cells(points.size());
    for (int sweep = 0; sweep < kSweeps && !stop.stop_requested(); ++sweep) {
        for (int node = 0; node < count(points); ++node) {
            cells[node] = {std::llround(points[node].imag() / kGap) * kRow + std::llround(points[node].real() / kGap),
                           node};
        }
        std::ranges::sort(cells);
        for (const auto& [cell, node] : cells) {
            for (const std::int64_t row : {cell - kRow, cell, cell + kRow}) {
                auto near = std::ranges::lower_bound(cells, std::pair{row - 1, 0});
                for (int n = 0; n < kMostPushes && near != cells.end() && near->first <= row + 1; ++n, ++near) {
                    const Point apart = points[node] - points[near->second];
                    if (const double distance = lengthOf(apart); near->second != node && distance < kGap) {
                        const Point push =
                            (distance > 0 ? apart / distance : spreadDirection(node)) * (kGap - distance);
                        points[node] += push * 0.4;
                        points[near->second] -= push * 0.4;
                    }
                }
            }
        }
    }
}

}  // namespace gridsplit::layout
