#include "ui/plots/convergence_plot.h"

#include <qcustomplot.h>
#include <QTest>

using namespace gridsplit;
using namespace gridsplit::ui;

class ConvergencePlotTest : public QObject {
    Q_OBJECT

private slots:
    void iterationLabelsStayApartOnASmallPlot_data() {
        QTest::addColumn<int>("iterations");
        QTest::addColumn<QString>("label");
        QTest::newRow("hundreds") << 400 << "200";
        QTest::newRow("thousands") << 4'000 << "2,000";
        QTest::newRow("hundreds of thousands") << 400'000 << "200k";
        QTest::newRow("millions") << 2'000'000 << "1.5M";
        QTest::newRow("the most") << 2'000'000'000 << "1000M";
    }

    void iterationLabelsStayApartOnASmallPlot() {
        QFETCH(const int, iterations);
        QFETCH(const QString, label);
        ConvergencePlot widget("residuals", Qt::TopEdge);
        widget.resize(280, 200);
        widget.show();
        widget.setLane(0, {{.iteration = 1, .primalResidual = 1}, {.iteration = iterations, .primalResidual = 1e-3}});
        widget.setTraces({{"Primal"}});
        auto* plot = widget.findChild<QCustomPlot*>();
        plot->replot();

        const QCPAxis& axis = *plot->xAxis;
        const QStringList labels = axis.tickVectorLabels();
        QVERIFY2(labels.contains(label), qPrintable(labels.join(' ')));
        const QFontMetricsF metrics(axis.tickLabelFont());
        const double step = axis.coordToPixel(axis.tickVector()[1]) - axis.coordToPixel(axis.tickVector()[0]);
        for (const QString& each : labels) {
            QVERIFY2(metrics.horizontalAdvance(each + ' ') < step, qPrintable(each));
        }
    }
};

QTEST_MAIN(ConvergencePlotTest)
#include "convergence_plot_test.moc"
