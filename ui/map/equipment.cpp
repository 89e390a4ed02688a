#include "ui/map/equipment.h"

#include <QPaintDevice>
#include <algorithm>
#include <array>

#include "ui/map/symbols.h"

namespace gridsplit {
namespace {

constexpr std::array<double, MapGeometry::kTiers> kLineWidths{2.8, 1.9, 1.3};
constexpr double kLeastFlowMw = 0.05;
// Beyond these numbers in view, the shapes that Qt draws many times faster take over.
constexpr int kMostWideLines = 900;
constexpr int kMostRoundBuses = 600;

class EquipmentPainter {
public:
    EquipmentPainter(QPainter& painter, const MapFrame& frame, const Colouring& colouring, const Theme& theme,
                     Space& space)
        : painter_(painter),
          frame_(frame),
          network_(*frame.scene.network),
          colouring_(colouring),
          theme_(theme),
          space_(space),
          symbols_(painter, theme, frame.size) {}

    void branches() {
        std::vector<std::vector<QLineF>> batches(colouring_.inks.size() * MapGeometry::kTiers);
        for (int branch = 0; branch < count(network_.branches); ++branch) {
            if (const auto line = frame_.clipped(frame_.branchLine(branch))) {
                batches[colouring_.ofBranch[branch] * MapGeometry::kTiers + tierOf(branch)].push_back(*line);
                branchesInView_.push_back(branch);
                if (frame_.showsNames()) {
                    space_.cross(*line);
                }
            }
        }
        const double hairline = 1 / painter_.device()->devicePixelRatioF();
        for (int batch = 0; batch < count(batches); ++batch) {
            const Ink& ink = colouring_.inks[batch / MapGeometry::kTiers];
            const int tier = batch % MapGeometry::kTiers;
            double width = std::max(0.7, kLineWidths[tier] * frame_.size * ink.weight);
            if (ink.weight > 1) {
                width = std::max(width, 1.4 * ink.weight);
            } else if (count(branchesInView_) > kMostWideLines) {
                width = hairline * (1 - 0.15 * tier);
            }
            if (!batches[batch].empty()) {
                painter_.setPen(QPen(ink.colour, width, ink.style, Qt::FlatCap));
                painter_.drawLines(batches[batch].data(), count(batches[batch]));
            }
        }
    }

    void branchSymbols() {
        for (const int branch : branchesInView_) {
            const QLineF line = frame_.branchLine(branch);
            const double length = lengthOf(line.p2() - line.p1()) / frame_.size;
            if (length < 22 || !frame_.reach.contains(line.center())) {
                continue;
            }
            const Ink& ink = colouring_.inks[colouring_.ofBranch[branch]];
            const bool transforms = isTransformer(network_, network_.branches[branch]);
            if (transforms) {
                symbols_.transformer(line.center(), directionOf(line.p2() - line.p1()), ink.colour);
                space_.take(line.center(), 4.5 * frame_.size);
            }
            if (length >= (transforms ? 56 : 28) && colouring_.ofBranch[branch] != Colouring::kOutOfService) {
                // Off the middle where a transformer, a mark or a twin circuit's mark may stand.
                const bool aside =
                    transforms || (length >= 56 && (ink.weight > 1 || frame_.geometry.lane[branch] != 0));
                flowArrow(line, valueAt(frame_.scene.flowMw, branch), aside ? 0.74 : 0.5,
                          5 + 1.5 * kLineWidths[tierOf(branch)] * ink.weight, ink.colour);
            }
        }
    }

    void dcLines() {
        for (int index = 0; index < count(network_.dcLines); ++index) {
            const QLineF line = frame_.dcLine(index);
            const auto inView = frame_.clipped(line);
            if (!inView) {
                continue;
            }
            const bool isLive = network_.isLive(network_.dcLines[index]);
            const QColor colour = isLive ? theme_.mutedText : theme_.quiet;
            painter_.setPen(
                QPen(colour, std::max(1.2, 1.8 * frame_.size), isLive ? Qt::DashDotLine : Qt::DotLine, Qt::FlatCap));
            painter_.drawLine(*inView);
            space_.cross(*inView);
            if (line.length() > 30 && frame_.reach.contains(line.center())) {
                Symbols(painter_, theme_, std::max(0.7, frame_.size)).converter(line.center(), colour);
                space_.take(line.center(), 6 * frame_.size);
                flowArrow(line, valueAt(frame_.scene.dcLineMw, index), 0.74, 9, colour);
            }
        }
    }

    void fixtures() {
        const QPen stalk(theme_.quiet, std::min(1.0, frame_.size));
        for (const Fixture& fixture : frame_.geometry.fixtures) {
            if (!frame_.shows(fixture)) {
                continue;
            }
            const QPointF at = frame_.fixturePoint(fixture);
            if (fixture.order == 0) {
                painter_.setPen(stalk);
                painter_.drawLine(frame_.points[fixture.bus], at);
            }
            if (fixture.kind == Fixture::Kind::Load) {
                symbols_.arrow(at, fixture.direction, 5.5, theme_.quiet);
                space_.take(at, 1.5 * frame_.size);
                continue;
            }
            if (fixture.kind == Fixture::Kind::Storage) {
                symbols_.storage(at, frame_.scene.storage[fixture.index].fullness);
            } else {
                const Generator& unit = network_.generators[fixture.index];
                const bool idle =
                    !network_.isLive(unit) || std::abs(valueAt(frame_.scene.generatorMw, fixture.index)) < kLeastFlowMw;
                symbols_.unit(at, unit.fuel, idle ? theme_.quiet : blend(theme_.text, theme_.mutedText, 0.4));
            }
            space_.take(at, 6.5 * frame_.size);
        }
    }

    void buses() {
        std::vector<std::vector<int>> batches(colouring_.inks.size());
        const std::vector<bool> hidden = busesLostInTheirLines();
        for (const int bus : frame_.busesInView) {
            if (!hidden[bus]) {
                batches[colouring_.ofBus[bus]].push_back(bus);
            }
            if (frame_.showsNames()) {
                space_.take(frame_.points[bus], frame_.busRadius(bus));
            }
        }
        const bool round = count(frame_.busesInView) <= kMostRoundBuses;
        const double shrink = round ? 1 : 0.75;
        painter_.setRenderHint(QPainter::Antialiasing, round);
        painter_.setPen(frame_.size >= 0.85 ? QPen(theme_.surface, 1) : QPen(Qt::NoPen));
        for (int ink = 0; ink < count(batches); ++ink) {
            painter_.setBrush(colouring_.inks[ink].colour);
            std::vector<QRectF> boxes;
            boxes.reserve(batches[ink].size());
            for (const int bus : batches[ink]) {
                const double radius = frame_.busRadius(bus) * shrink;
                boxes.emplace_back(frame_.points[bus] - QPointF(radius, radius), QSizeF(2 * radius, 2 * radius));
                if (round) {
                    painter_.drawEllipse(boxes.back());
                }
            }
            if (!round && !boxes.empty()) {
                painter_.drawRects(boxes.data(), count(boxes));
            }
        }
        painter_.setRenderHint(QPainter::Antialiasing);
    }

private:
    /// Far out, a dot is worth drawing only where it tells something that the bus's lines do not.
    std::vector<bool> busesLostInTheirLines() const {
        std::vector<bool> hidden(network_.buses.size());
        if (frame_.spacing < 9 && count(frame_.busesInView) > kMostRoundBuses) {
            for (const int branch : branchesInView_) {
                for (const int bus : {network_.branches[branch].from, network_.branches[branch].to}) {
                    hidden[bus] = hidden[bus] || isLoading(colouring_.layer) ||
                                  colouring_.ofBus[bus] == colouring_.ofBranch[branch];
                }
            }
        }
        return hidden;
    }

    int tierOf(int branch) const {
        const Branch& ends = network_.branches[branch];
        return std::max(frame_.geometry.tier[ends.from], frame_.geometry.tier[ends.to]);
    }

    /// `share` is how far along its way the flow is where the arrow stands.
    void flowArrow(const QLineF& line, double mw, double share, double length, const QColor& colour) const {
        if (std::abs(mw) >= kLeastFlowMw) {
            const QPointF direction = directionOf(line.p2() - line.p1());
            symbols_.arrow(line.pointAt(mw > 0 ? share : 1 - share), mw > 0 ? direction : -direction, length, colour);
        }
    }

    QPainter& painter_;
    const MapFrame& frame_;
    const Network& network_;
    const Colouring& colouring_;
    const Theme& theme_;
    Space& space_;
    Symbols symbols_;
    std::vector<int> branchesInView_;
};

}  // namespace

void paintEquipment(QPainter& painter, const MapFrame& frame, const Colouring& colouring, const Theme& theme,
                    Space& space) {
    EquipmentPainter equipment(painter, frame, colouring, theme, space);
    equipment.branches();
    equipment.dcLines();
    if (frame.showsSymbols()) {
        equipment.branchSymbols();
        equipment.fixtures();
    }
    equipment.buses();
}

}  // namespace gridsplit
