#include <QDialog>
#include <QPointer>
#include <QTableWidget>

#include "core/study_files/scan_table.h"
#include "tests/formats/fixtures.h"
#include "ui/studies/estimate_form.h"
#include "ui/widgets/look.h"

using namespace gridsplit;
using namespace gridsplit::ui;

class PointsDialogTest : public QObject {
    Q_OBJECT

private slots:
    void anExportIsMatchedCorrectedAndUsed() {
        applyTheme(Theme::light());
        const auto network = std::make_shared<const Network>(readCase(fixture("river.m")));
        Request files;
        files.set(Role::Measurements, {"export.csv",
                                       "Timestamp,SOURCE.KV,MOUTH_LOAD_MW,10_20_MW,<b>TEMP</b>\n"
                                       "2026-03-01 10:00,224.4,20,33,7\n"});
        EstimateForm form;
        form.advanced->setParent(&form);
        form.present(files);
        form.matchPoints(network);
        const QPointer dialog = form.findChild<QDialog*>();
        auto* table = dialog->findChild<QTableWidget*>("points");
        QTRY_COMPARE(table->rowCount(), 4);
        QCOMPARE(dialog->findChild<QLabel*>("tally")->text(), "In use: 2 of 4");

        table->item(2, 1)->setText("p");
        table->item(2, 4)->setText("7");
        dialog->findChild<QPushButton*>("submit")->click();
        QVERIFY(dialog->isVisible() && table->item(2, 0)->isSelected());
        table->item(2, 4)->setText("2");
        dialog->findChild<QPushButton*>("submit")->click();
        QTRY_VERIFY(dialog.isNull() || !dialog->isVisible());

        Order order;
        form.fill(order);
        const Scan scan =
            readLatestScan(files.require(Role::Measurements), *network, &order.sources.at(1).held->front().file);
        QCOMPARE(count(scan.readings), 3);
        QCOMPARE(scan.readings[0].value, 1.02);
        QCOMPARE(scan.readings[1].value, -20.0);
        QCOMPARE(scan.readings[2].branch, 1);
    }
};

QTEST_MAIN(PointsDialogTest)
#include "points_dialog_test.moc"
