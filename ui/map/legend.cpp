#include "ui/map/legend.h"

#include <QFontMetricsF>
#include <algorithm>

#include "ui/map/geometry.h"
#include "ui/map/text.h"

namespace gridsplit {
namespace {

constexpr int kFontPixels = 11;
constexpr double kRow = 19;
constexpr double kMargin = 10;
constexpr double kPadding = 3;
constexpr double kSampleGap = 5;

}  // namespace

Legend::Legend(const MapScene& scene, const Colouring& colouring, std::span<const MarkGroup> marks, const Theme& theme)
    : theme_(theme) {
    if (!scene.isDrawable()) {
        return;
    }
    addColours(colouring);
    for (const MarkGroup& group : marks) {
        add(QStringLiteral("%1 (%2)").arg(group.meaning, numberText(count(group.subjects), 0)), 15,
            [severity = group.severity, variant = group.variant](QPainter&, const Symbols& symbols, QPointF at) {
                symbols.mark(at, severity, variant);
            });
    }
    if (!scene.outages.empty()) {
        add(MapText::tr("Lost"), 15, [](QPainter&, const Symbols& symbols, QPointF at) { symbols.outage(at); });
    }
    firstSymbol_ = count(entries_);
    addSymbols(scene);
}

void Legend::add(const QString& text, double sampleWidth, Sample sample, double gap) {
    const bool isTitle = entries_.empty();
    const double textWidth = QFontMetricsF(drawingFont(kFontPixels, isTitle)).horizontalAdvance(text);
    const double width = (sample ? sampleWidth + kSampleGap : 0) + textWidth + gap;
    entries_.push_back({text, sampleWidth, std::move(sample), width, isTitle});
}

void Legend::addColours(const Colouring& colouring) {
    add(layerTitle(colouring.layer), 0, {}, 10);
    if (const Colouring::Ramp& ramp = colouring.ramp; ramp.steps > 0) {
        constexpr double kStep = 12;
        const std::vector<Ink> inks(colouring.inks.begin() + ramp.first,
                                    colouring.inks.begin() + ramp.first + ramp.steps);
        add(ramp.low, 0, {}, kSampleGap);
        add(ramp.high, kStep * ramp.steps, [inks](QPainter& painter, const Symbols&, QPointF at) {
            for (int step = 0; step < count(inks); ++step) {
                painter.fillRect(QRectF(at.x() + kStep * (step - count(inks) / 2.0), at.y() - 4.5, kStep + 0.5, 9),
                                 inks[step].colour);
            }
        });
    }
    for (auto ink = colouring.inks.rbegin(); ink != colouring.inks.rend(); ++ink) {
        if (!ink->label.isEmpty()) {
            const QPen pen(ink->colour, ink->style == Qt::SolidLine ? 2.6 * ink->weight : 1.5, ink->style, Qt::FlatCap);
            add(ink->label, 15, [pen](QPainter& painter, const Symbols&, QPointF at) {
                painter.setPen(pen);
                painter.drawLine(at - QPointF(7.5, 0), at + QPointF(7.5, 0));
            });
        }
    }
}

void Legend::addSymbols(const MapScene& scene) {
    const Network& network = *scene.network;
    const QColor colour = theme_.mutedText;
    add(MapText::tr("Unit"), 13,
        [colour](QPainter&, const Symbols& symbols, QPointF at) { symbols.unit(at, {}, colour); });
    add(MapText::tr("Load"), 7, [colour](QPainter& painter, const Symbols& symbols, QPointF at) {
        painter.setPen(QPen(colour, 1));
        painter.drawLine(at - QPointF(0, 6), at);
        symbols.arrow(at + QPointF(0, 2), {0, 1}, 7, colour);
    });
    if (std::ranges::any_of(network.branches, [&](const Branch& branch) { return isTransformer(network, branch); })) {
        add(MapText::tr("Transformer"), 12, [colour](QPainter&, const Symbols& symbols, QPointF at) {
            symbols.transformer(at, {1, 0}, colour);
        });
    }
    if (!network.dcLines.empty()) {
        add(MapText::tr("DC link"), 12,
            [colour](QPainter&, const Symbols& symbols, QPointF at) { symbols.converter(at, colour); });
    }
    if (!scene.storage.empty()) {
        add(MapText::tr("Storage"), 14,
            [](QPainter&, const Symbols& symbols, QPointF at) { symbols.storage(at, 0.6); });
    }
}

std::vector<QPointF> Legend::arrange(QSizeF picture) const {
    const double width = picture.width();
    double symbolsWidth = 0;
    for (const Entry& entry : std::span(entries_).subspan(firstSymbol_)) {
        symbolsWidth += entry.width;
    }
    std::vector<QPointF> places;
    QPointF next(kMargin, kPadding + kRow / 2);
    for (int index = 0; index < count(entries_); ++index) {
        // The symbols keep together, on the right.
        const double needed = index == firstSymbol_ ? symbolsWidth : entries_[index].width;
        if (next.x() > kMargin && next.x() + needed > width + 0.5) {
            if (index == firstSymbol_ && picture.height() < 420) {
                break;
            }
            next = {kMargin, next.y() + kRow};
        }
        if (index == firstSymbol_) {
            next.setX(std::max(next.x(), width - symbolsWidth));
        }
        places.push_back(next);
        next.rx() += entries_[index].width;
    }
    return places;
}

double Legend::height(QSizeF picture) const {
    return entries_.empty() ? 0 : arrange(picture).back().y() + kRow / 2 + kPadding;
}

void Legend::paint(QPainter& painter, QSizeF picture, bool withSymbols) const {
    const double top = picture.height() - height(picture);
    painter.fillRect(QRectF(0, top, picture.width(), picture.height() - top), theme_.alternate);
    painter.fillRect(QRectF(0, top, picture.width(), 1), theme_.grid);
    const Symbols symbols(painter, theme_, 0.85);
    const std::vector<QPointF> places = arrange(picture);
    for (int index = 0; index < (withSymbols ? count(places) : firstSymbol_); ++index) {
        const Entry& entry = entries_[index];
        QPointF at = places[index] + QPointF(0, top);
        if (entry.sample) {
            entry.sample(painter, symbols, at + QPointF(entry.sampleWidth / 2, 0));
            at.rx() += entry.sampleWidth + kSampleGap;
        }
        painter.setFont(drawingFont(kFontPixels, entry.isTitle));
        painter.setPen(index < firstSymbol_ ? theme_.text : theme_.mutedText);
        painter.drawText(at + QPointF(0, 4), entry.text);
    }
}

}  // namespace gridsplit
