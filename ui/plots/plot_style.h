#pragma once

#include <qcustomplot.h>
#include <QPicture>
#include <QVBoxLayout>

#include "ui/theme/theme.h"

namespace gridsplit::ui {

/// A plot that fills `owner`, with its legend outside the axes, where it hides no data: to their right or above them.
inline QCustomPlot* makePlot(QWidget* owner, Qt::Edge legendEdge) {
    auto* plot = new QCustomPlot(owner);
    auto* layout = new QVBoxLayout(owner);
    layout->setContentsMargins(0, 0, 0, 0);
    layout->addWidget(plot);
    plot->setMinimumSize(160, 110);
    plot->setAutoAddPlottableToLegend(false);
    // Without this a curve with a wide pen takes hundreds of milliseconds to stroke.
    plot->setPlottingHint(QCP::phFastPolylines);
    plot->axisRect()->setMinimumMargins({8, 8, 16, 4});

    auto* holder = new QCPLayoutGrid;
    plot->plotLayout()->setRowSpacing(0);
    plot->plotLayout()->setColumnSpacing(0);
    holder->addElement(0, 0, plot->legend);
    if (legendEdge == Qt::TopEdge) {
        plot->plotLayout()->insertRow(0);
        plot->plotLayout()->addElement(0, 0, holder);
        plot->plotLayout()->setRowStretchFactor(0, 1e-3);
        plot->legend->setFillOrder(QCPLayoutGrid::foColumnsFirst);
        holder->addElement(0, 1, new QCPLayoutElement(plot));
        holder->setColumnStretchFactor(0, 1e-3);
    } else {
        plot->plotLayout()->addElement(0, 1, holder);
        plot->plotLayout()->setColumnStretchFactor(1, 1e-3);
        holder->addElement(1, 0, new QCPLayoutElement(plot));
        holder->setRowStretchFactor(0, 1e-3);
    }
    plot->legend->setVisible(true);
    plot->legend->setBorderPen(Qt::NoPen);
    plot->legend->setBrush(Qt::NoBrush);
    plot->legend->setIconSize(20, 12);
    plot->legend->setIconTextPadding(5);
    plot->legend->setRowSpacing(2);
    return plot;
}

inline void colourPlot(QCustomPlot& plot, const Theme& theme) {
    QFont font = plot.font();
    if (font.pointSizeF() > 0) {
        font.setPointSizeF(font.pointSizeF() * 0.92);
    }
    plot.setBackground(theme.surface);
    plot.legend->setFont(font);
    plot.legend->setTextColor(theme.text);
    for (QCPAxis* axis : {plot.xAxis, plot.yAxis}) {
        axis->setBasePen(QPen(theme.border));
        axis->setTickPen(QPen(theme.border));
        axis->setTickLength(0, 3);
        axis->setSubTicks(false);
        axis->setTickLabelFont(font);
        axis->setLabelFont(font);
        axis->setLabelPadding(3);
        axis->setTickLabelColor(theme.mutedText);
        axis->setLabelColor(theme.mutedText);
        axis->grid()->setPen(QPen(theme.grid));
        axis->grid()->setZeroLinePen(QPen(theme.border));
    }
    plot.xAxis->grid()->setVisible(false);
}

/// The plot at that size as a vector drawing, which any thread may replay. Its text stays text.
inline QPicture recordPlot(QCustomPlot& plot, QSize size) {
    QPicture picture;
    QCPPainter painter(&picture);
    painter.setModes(QCPPainter::pmVectorized | QCPPainter::pmNonCosmetic);
    plot.setBackground(Qt::NoBrush);
    plot.toPainter(&painter, size.width(), size.height());
    painter.end();
    picture.setBoundingRect({{}, size});
    return picture;
}

/// Writes "12,500" under every locale, with as many decimals as the step between ticks needs.
class NumberTicker : public QCPAxisTicker {
public:
    NumberTicker() { setTickCount(4); }

protected:
    QVector<QString> createLabelVector(const QVector<double>& ticks, const QLocale& /*locale*/, QChar /*format*/,
                                       int /*precision*/) override {
        const double step = ticks.size() > 1 ? ticks[1] - ticks[0] : 1;
        int decimals = 0;
        for (double scaled = step; decimals < 9 && std::abs(scaled - std::round(scaled)) > 1e-3 * scaled;
             scaled *= 10) {
            ++decimals;
        }
        const QLocale english(QLocale::English);
        QVector<QString> labels;
        for (const double tick : ticks) {
            const bool extreme = step >= 1e9 || step < 1e-7;
            labels << (extreme ? QString::number(tick, 'g', 4) : english.toString(tick, 'f', decimals));
        }
        return labels;
    }
};

}  // namespace gridsplit::ui
