#include "ui/map/labels.h"

#include <QFontMetricsF>
#include <algorithm>
#include <array>
#include <set>

#include "ui/map/text.h"

namespace gridsplit {
namespace {

constexpr double kHeight = kLabelPixels + 2;
constexpr int kMostLabels = 180;
constexpr int kMostTries = 330;
constexpr int kLongestName = 26;

double gapBetween(const QRectF& box, QPointF point) {
    return lengthOf(point - QPointF(std::clamp(point.x(), box.left(), box.right()),
                                    std::clamp(point.y(), box.top(), box.bottom())));
}

class Labeller {
public:
    Labeller(const MapFrame& frame, MapLayer layer, Space& space) : frame_(frame), layer_(layer), space_(space) {}

    void label(const Subject& subject, bool isUrgent) {
        if (count(labels) >= kMostLabels || count(tried_) >= kMostTries) {
            return;
        }
        const QPointF at = frame_.pointOf(subject);
        if (!frame_.reach.contains(at) || !tried_.emplace(subject.kind, subject.index).second) {
            return;
        }
        const QString text = textOf(subject, isUrgent);
        if (text.isEmpty()) {
            return;
        }
        const double width = (isUrgent ? bold_ : plain_).horizontalAdvance(text) + 2;
        const double radius = subject.kind == Subject::Kind::Bus ? frame_.busRadius(subject.index) : 6 * frame_.size;
        if (const auto box = bestBox(at, width, radius, isUrgent)) {
            space_.take(box->adjusted(-2, 0, 2, 0));
            labels.push_back({text, *box, subject, isUrgent});
        }
    }

    double loadingOf(int branch) const {
        return valueAt(layer_ == MapLayer::WorstLoading ? frame_.scene.worstLoading : frame_.scene.loading, branch);
    }

    std::vector<MapLabel> labels;

private:
    std::optional<QRectF> bestBox(QPointF at, double width, double radius, bool isUrgent) const {
        constexpr std::array<QPointF, 8> kSides{{{1, 0}, {-1, 0}, {0, -1}, {0, 1}, {1, -1}, {-1, -1}, {1, 1}, {-1, 1}}};
        std::vector<QPointF> rivals;
        for (const int bus : frame_.busesInView) {
            const QPointF apart = frame_.points[bus] - at;
            if (std::abs(apart.x()) < width + 40 && std::abs(apart.y()) < 45 && !apart.isNull()) {
                rivals.push_back(frame_.points[bus]);
            }
        }
        std::optional<QRectF> best;
        // A label that would lie across several lines waits for a closer view.
        double least = isUrgent ? kInfinity : 44;
        for (int ring = 0; ring < (isUrgent ? 4 : 2); ++ring) {
            const double gap = radius + 3 + 6 * ring;
            for (const QPointF side : kSides) {
                if (least <= 7 * ring) {
                    return best;
                }
                const double out = side.x() != 0 && side.y() != 0 ? 0.7 * gap : gap;
                QRectF box(0, 0, width, kHeight);
                box.moveCenter(at + QPointF(side.x() * (out + width / 2), side.y() * (out + kHeight / 2)));
                double cost = space_.costOf(box) + 7 * ring;
                // A label that is nearer to another bus would be read as that one's.
                const double own = gapBetween(box, at);
                if (cost < least &&
                    std::ranges::any_of(rivals, [&](QPointF bus) { return gapBetween(box, bus) < own + 1; })) {
                    cost += 22;
                }
                if (cost < least) {
                    least = cost;
                    best = box;
                }
            }
        }
        return best;
    }

    static QString megawatts(double mw) {
        return std::isfinite(mw) ? numberText(mw, std::abs(mw) < 10 && mw != 0 ? 1 : 0, MapText::tr("MW")) : QString();
    }

    static QString signedMegawatts(double mw) {
        return std::isfinite(mw) ? (mw < 0 ? u'−' : u'+') + megawatts(std::abs(mw)) : QString();
    }

    QString busText(int index, bool isUrgent) const {
        const MapScene& scene = frame_.scene;
        const Bus& bus = scene.network->buses[index];
        QString text = bus.name.empty() ? QString::number(bus.number) : plainText(bus.name).simplified();
        if (text.size() > kLongestName) {
            text = text.left(kLongestName - 1) + u'…';
        }
        const bool isPrice = layer_ == MapLayer::Price;
        const double value = valueAt(isPrice ? scene.price : scene.voltagePu, index);
        // Only after a contingency is a marked bus sure to be marked for the state that is shown.
        const bool isDue =
            (isUrgent && !scene.outages.empty()) || ((isPrice || layer_ == MapLayer::Voltage) && frame_.showsFigures());
        if (isDue && std::isfinite(value)) {
            text += QStringLiteral(" · ") + numberText(value, isPrice ? 2 : 3);
        }
        return text;
    }

    QString branchText(int branch, bool isUrgent) const {
        if (std::ranges::count(frame_.scene.outages, Subject{Subject::Kind::Branch, branch}) > 0 ||
            !frame_.scene.network->isLive(frame_.scene.network->branches[branch])) {
            return {};
        }
        QStringList parts;
        if (!frame_.showsNames()) {  // Nothing else tells which branch it is.
            const Network& network = *frame_.scene.network;
            const Branch& ends = network.branches[branch];
            parts << QStringLiteral("%1–%2").arg(network.buses[ends.from].number).arg(network.buses[ends.to].number);
        }
        if (layer_ == MapLayer::Change) {
            parts << signedMegawatts(valueAt(frame_.scene.flowChangeMw, branch));
            return parts.join(QStringLiteral(" · "));
        }
        // A worst loading belongs to another state than the flow, so the two are never shown together.
        if (frame_.showsFigures() && layer_ != MapLayer::WorstLoading) {
            parts << megawatts(std::abs(valueAt(frame_.scene.flowMw, branch)));
        }
        // A dispatch marks a branch for any of its states, so a figure that is not of the layer's or the mark's says
        // so.
        const double intact = valueAt(frame_.scene.loading, branch);
        const double worst = valueAt(frame_.scene.worstLoading, branch);
        if (layer_ == MapLayer::WorstLoading ? intact >= kHighLoading && intact > worst + 0.01
                                             : layer_ == MapLayer::Loading && isUrgent && worst > intact + 0.01) {
            parts << MapText::tr("%1 intact").arg(percentText(intact));
        } else if (isLoading(layer_) && std::isfinite(loadingOf(branch))) {
            parts << percentText(loadingOf(branch));
        }
        parts.removeAll(QString());
        return parts.join(QStringLiteral(" · "));
    }

    QString unitText(int unit) const {
        const double move = valueAt(frame_.scene.redispatchMw, unit);
        return std::isnan(move) ? megawatts(valueAt(frame_.scene.generatorMw, unit)) : signedMegawatts(move);
    }

    QString textOf(const Subject& subject, bool isUrgent) const {
        switch (subject.kind) {
            case Subject::Kind::Bus:
                return busText(subject.index, isUrgent);
            case Subject::Kind::Branch:
                return branchText(subject.index, isUrgent);
            case Subject::Kind::Generator:
                return unitText(subject.index);
            case Subject::Kind::DcLine:
                return megawatts(std::abs(valueAt(frame_.scene.dcLineMw, subject.index)));
            default:
                return {};
        }
    }

    const MapFrame& frame_;
    MapLayer layer_;
    Space& space_;
    QFontMetricsF plain_{drawingFont(kLabelPixels)};
    QFontMetricsF bold_{drawingFont(kLabelPixels, true)};
    std::set<std::pair<Subject::Kind, int>> tried_;
};

}  // namespace

std::vector<MapLabel> placeLabels(const MapFrame& frame, MapLayer layer, std::span<const Subject> urgent,
                                  Space& space) {
    Labeller labeller(frame, layer, space);
    const int mostUrgent = frame.showsNames() ? 40 : 8;
    for (const Subject& subject : urgent) {
        if (count(labeller.labels) < mostUrgent) {
            labeller.label(subject, true);
        }
    }
    if (!frame.showsNames()) {
        return std::move(labeller.labels);
    }
    const Network& network = *frame.scene.network;
    for (int branch = 0; isLoading(layer) && branch < count(network.branches); ++branch) {
        if (labeller.loadingOf(branch) >= kHighLoading) {
            labeller.label({Subject::Kind::Branch, branch}, false);
        }
    }
    for (const int bus : frame.geometry.byImportance) {
        labeller.label({Subject::Kind::Bus, bus}, false);
    }
    for (int line = 0; line < count(network.dcLines); ++line) {
        labeller.label({Subject::Kind::DcLine, line}, false);
    }
    if (frame.showsFigures()) {
        for (const Fixture& fixture : frame.geometry.fixtures) {
            if (fixture.kind == Fixture::Kind::Unit && frame.shows(fixture)) {
                labeller.label(frame.subjectOf(fixture), false);
            }
        }
        for (int branch = 0; branch < count(network.branches); ++branch) {
            if (frame.branchLine(branch).length() > 70) {
                labeller.label({Subject::Kind::Branch, branch}, false);
            }
        }
    }
    return std::move(labeller.labels);
}

}  // namespace gridsplit
