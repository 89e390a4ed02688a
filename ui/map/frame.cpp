#include "ui/map/frame.h"

#include <algorithm>
#include <array>

namespace gridsplit {
namespace {

constexpr double kBeyond = 40;

double distanceTo(const QLineF& line, QPointF point) {
    const QPointF along = line.p2() - line.p1();
    const double share = QPointF::dotProduct(point - line.p1(), along) / (QPointF::dotProduct(along, along) + 1e-12);
    return lengthOf(point - line.pointAt(std::clamp(share, 0.0, 1.0)));
}

}  // namespace

MapFrame::MapFrame(const MapScene& scene, const MapGeometry& geometry, const Camera& camera)
    : scene(scene),
      geometry(geometry),
      camera(camera),
      reach(QRectF({}, camera.size).adjusted(-kBeyond, -kBeyond, kBeyond, kBeyond)) {
    points.reserve(geometry.points.size());
    for (const QPointF point : geometry.points) {
        if (reach.contains(points.emplace_back(camera.toScreen(point)))) {
            busesInView.push_back(count(points) - 1);
        }
    }
    const double crowded = 0.6 * std::sqrt(reach.width() * reach.height() / (count(busesInView) + 1));
    spacing = std::min(geometry.spacing * camera.scale, crowded);
    size = std::clamp(std::pow(spacing / 55, 0.55), 0.25, 1.3);

    fixtureOfUnit_.resize(scene.isDrawable() ? scene.network->generators.size() : 0);
    for (int index = 0; index < count(fixtureOfUnit_); ++index) {
        fixtureOfUnit_[geometry.fixtures[index].index] = index;  // The units come first.
    }
}

bool MapFrame::shows(const Fixture& fixture) const {
    const double room = geometry.room[fixture.bus] * camera.scale;
    const double needed = fixture.kind == Fixture::Kind::Load ? 20 : 12 + 22 * fixture.order;
    return showsSymbols() && room >= needed * size && reach.contains(points[fixture.bus]);
}

double MapFrame::busRadius(int bus) const {
    constexpr std::array<double, MapGeometry::kTiers> kRadii{5.4, 4.5, 3.7};
    return kRadii[geometry.tier[bus]] * size;
}

QLineF MapFrame::inLane(int from, int to, double lane) const {
    const QLineF straight(points[from], points[to]);
    return lane == 0 ? straight
                     : straight.translated(across(directionOf(points[to] - points[from])) * (lane * 7 * size));
}

QLineF MapFrame::branchLine(int branch) const {
    const Branch& ends = scene.network->branches[branch];
    return inLane(ends.from, ends.to, geometry.lane[branch]);
}

QLineF MapFrame::dcLine(int line) const {
    const DcLine& ends = scene.network->dcLines[line];
    return inLane(ends.from, ends.to, geometry.lane[scene.network->branches.size() + line]);
}

std::optional<QLineF> MapFrame::lineOf(const Subject& drawn) const {
    if (drawn.kind == Subject::Kind::Branch) {
        return branchLine(drawn.index);
    }
    return drawn.kind == Subject::Kind::DcLine ? std::optional(dcLine(drawn.index)) : std::nullopt;
}

QPointF MapFrame::fixturePoint(const Fixture& fixture) const {
    const double stalk = fixture.kind == Fixture::Kind::Load ? 12 : 18 + 15 * fixture.order;
    return points[fixture.bus] + fixture.direction * (stalk * size);
}

Subject MapFrame::subjectOf(const Fixture& fixture) const {
    switch (fixture.kind) {
        case Fixture::Kind::Unit:
            return {Subject::Kind::Generator, fixture.index};
        case Fixture::Kind::Storage:
            return {Subject::Kind::Device, scene.storage[fixture.index].device};
        case Fixture::Kind::Load:
            break;
    }
    return {Subject::Kind::Bus, fixture.bus};
}

QPointF MapFrame::pointOf(const Subject& drawn) const {
    if (const auto line = lineOf(drawn)) {
        return line->center();
    }
    if (drawn.kind == Subject::Kind::Bus) {
        return points[drawn.index];
    }
    const auto& fixtures = geometry.fixtures;
    const auto found = drawn.kind == Subject::Kind::Generator
                           ? fixtures.begin() + fixtureOfUnit_[drawn.index]
                           : std::ranges::find(fixtures, drawn, [this](const Fixture& one) { return subjectOf(one); });
    if (found == fixtures.end()) {
        return {};
    }
    return shows(*found) ? fixturePoint(*found) : points[found->bus];
}

Subject MapFrame::subjectAt(QPointF pixel) const {
    if (!scene.isDrawable()) {
        return {};
    }
    Subject found;
    double least = 4 + 5 * size;
    const auto consider = [&](const Subject& subject, double distance) {
        if (distance < least) {
            least = distance;
            found = subject;
        }
    };
    for (const int bus : busesInView) {
        consider({Subject::Kind::Bus, bus}, lengthOf(points[bus] - pixel));
    }
    for (const Fixture& fixture : geometry.fixtures) {
        if (fixture.kind != Fixture::Kind::Load && shows(fixture)) {
            consider(subjectOf(fixture), lengthOf(fixturePoint(fixture) - pixel));
        }
    }
    if (found.kind != Subject::Kind::None) {
        return found;
    }
    least = 6;
    for (int branch = 0; branch < count(scene.network->branches); ++branch) {
        consider({Subject::Kind::Branch, branch}, distanceTo(branchLine(branch), pixel));
    }
    for (int line = 0; line < count(scene.network->dcLines); ++line) {
        consider({Subject::Kind::DcLine, line}, distanceTo(dcLine(line), pixel));
    }
    return found;
}

std::optional<QLineF> MapFrame::clipped(const QLineF& line) const {
    double enter = 0;
    double leave = 1;
    const auto narrow = [&](double start, double step, double low, double high) {
        if (step == 0) {
            return start >= low && start <= high;
        }
        const double a = (low - start) / step;
        const double b = (high - start) / step;
        enter = std::max(enter, std::min(a, b));
        leave = std::min(leave, std::max(a, b));
        return enter <= leave;
    };
    if (narrow(line.x1(), line.dx(), reach.left(), reach.right()) &&
        narrow(line.y1(), line.dy(), reach.top(), reach.bottom())) {
        return QLineF(line.pointAt(enter), line.pointAt(leave));
    }
    return std::nullopt;
}

}  // namespace gridsplit
