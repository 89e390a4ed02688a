#pragma once

#include <QStringList>

#include "ui/map/picture.h"
#include "ui/theme/theme.h"

namespace gridsplit::report {

/// Text broken into lines, ready to draw.
struct Paragraph {
    Paragraph(const QString& text, const QFont& font, double width, int mostLines = 1000);

    double lineHeight() const { return 1.32 * font.pixelSize(); }
    double height() const { return lineHeight() * static_cast<double>(lines.size()); }
    void paint(QPainter& painter, QPointF topLeft, const QColor& colour, bool toTheRight = false) const;

    QFont font;
    double width;
    QStringList lines;
};

/// Blocks that flow down pages. They are drawn afterwards, when the number of pages is known.
class Pages {
public:
    explicit Pages(QSizeF body) : body_(body) {}

    double width() const { return body_.width(); }
    double heightLeft() const { return body_.height() - used_; }
    int size() const { return static_cast<int>(pages_.size()); }

    /// Starts a new page unless that much is left, and says whether it did.
    bool require(double height);
    void skip(double height) { used_ += used_ > 0 ? height : 0; }
    /// The drawing starts at the block's top left corner.
    void add(double height, Drawing drawing);
    /// It may break between lines.
    void add(const Paragraph& paragraph, const QColor& colour);
    /// Stays with the first `following` pixels of what comes next.
    void addHeading(const QString& text, double following);

    void paint(QPainter& painter, int page) const;

    const Theme theme = Theme::light();

private:
    struct Block {
        double top = 0;
        Drawing drawing;
    };

    QSizeF body_;
    double used_ = 0;
    std::vector<std::vector<Block>> pages_{1};
};

/// Repeats the header on each page. Columns that do not fit continue below, beside the first column again.
void addTable(Pages& pages, const Table& table, int mostRows);

}  // namespace gridsplit::report
