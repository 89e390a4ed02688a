#pragma once

#include <functional>
#include <span>

#include "ui/map/colouring.h"
#include "ui/map/symbols.h"

namespace gridsplit {

/// The strip along the foot of the map: the layer's colours, the marks and the symbols, wrapped into rows.
class Legend {
public:
    Legend(const MapScene& scene, const Colouring& colouring, std::span<const MarkGroup> marks, const Theme& theme);

    double height(QSizeF picture) const;
    /// The key to the equipment is left out unless `withSymbols`; the height stays the same.
    void paint(QPainter& painter, QSizeF picture, bool withSymbols) const;

private:
    /// Draws a sample centred on a point.
    using Sample = std::function<void(QPainter&, const Symbols&, QPointF)>;
    struct Entry {
        QString text;
        double sampleWidth = 0;
        Sample sample;
        double width = 0;
        bool isTitle = false;
    };

    void add(const QString& text, double sampleWidth, Sample sample, double gap = 14);
    void addColours(const Colouring& colouring);
    void addSymbols(const MapScene& scene);
    /// The left end of each entry's centre line, from the strip's top left corner. A low picture spares no row for
    /// the symbols, and the list then ends before them.
    std::vector<QPointF> arrange(QSizeF picture) const;

    Theme theme_;
    std::vector<Entry> entries_;
    int firstSymbol_ = 0;
};

}  // namespace gridsplit
