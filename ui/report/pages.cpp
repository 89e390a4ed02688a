#include "ui/report/pages.h"

#include <QFontMetricsF>

#include "ui/map/text.h"

namespace gridsplit::report {

Paragraph::Paragraph(const QString& text, const QFont& font, double width, int mostLines) : font(font), width(width) {
    const QFontMetricsF metrics(font);
    constexpr qsizetype kMostLetters = 400;  // More than any line holds.
    QStringView rest = QStringView(text).trimmed();
    do {
        const QString start = rest.left(kMostLetters).toString();
        if (lines.size() + 1 == mostLines) {
            lines << metrics.elidedText(start, Qt::ElideRight, width);
            break;
        }
        // Lines break at spaces, so that a unit such as $/MWh stays whole, and inside a word only if they must.
        qsizetype end = start.size();
        while (end > 1 && metrics.horizontalAdvance(start.left(end)) > width) {
            const qsizetype space = start.lastIndexOf(u' ', end - 1);
            end = space > 0 ? space : end - 1;
        }
        lines << start.left(end);
        rest = rest.mid(end).trimmed();
    } while (!rest.isEmpty());
}

void Paragraph::paint(QPainter& painter, QPointF topLeft, const QColor& colour, bool toTheRight) const {
    painter.setFont(font);
    painter.setPen(colour);
    QPointF start = topLeft + QPointF(0, font.pixelSize());
    for (const QString& line : lines) {
        painter.drawText(start + QPointF(toTheRight ? width - QFontMetricsF(font).horizontalAdvance(line) : 0, 0),
                         line);
        start.ry() += lineHeight();
    }
}

bool Pages::require(double height) {
    if (height <= heightLeft() || used_ == 0) {
        return false;
    }
    pages_.emplace_back();
    used_ = 0;
    return true;
}

void Pages::add(double height, Drawing drawing) {
    require(height);
    pages_.back().push_back({used_, std::move(drawing)});
    used_ += height;
}

void Pages::add(const Paragraph& paragraph, const QColor& colour) {
    for (const QString& text : paragraph.lines) {
        Paragraph line = paragraph;
        line.lines = {text};
        add(line.height(), [line, colour](QPainter& painter) { line.paint(painter, {}, colour); });
    }
}

void Pages::addHeading(const QString& text, double following) {
    const Paragraph heading(text, drawingFont(13, true), width(), 2);
    skip(16);
    require(heading.height() + 5 + following);
    add(heading, theme.text);
    skip(5);
}

void Pages::paint(QPainter& painter, int page) const {
    for (const Block& block : pages_[page]) {
        painter.save();
        painter.translate(0, block.top);
        block.drawing(painter);
        painter.restore();
    }
}

}  // namespace gridsplit::report
