#include "core/base/wording.h"

#include <QTest>

#include "core/base/input.h"

using namespace gridsplit;

class WordingTest : public QObject {
    Q_OBJECT

private slots:
    void groupsThousands() {
        QCOMPARE(formatNumber(1234567.891, 2), "1,234,567.89");
        QCOMPARE(formatNumber(-999.96, 1), "-1,000.0");
        QCOMPARE(formatNumber(123, 0), "123");
    }

    void showsNoNegativeZero() { QCOMPARE(formatNumber(-0.004, 2), "0.00"); }

    void leavesUnknownCellsEmpty() { QCOMPARE(formatCell(kUnknown, {}), ""); }

    void countsThings() {
        QCOMPARE(counted(1, "bus", "buses"), "1 bus");
        QCOMPARE(counted(2869, "bus", "buses"), "2,869 buses");
        QCOMPARE(counted(0, "unit"), "0 units");
    }

    void errorsNameFileLineAndCause() {
        QCOMPARE(InputError("grid.m", 12, "no such bus").what(), "grid.m, line 12: no such bus");
    }
};

QTEST_APPLESS_MAIN(WordingTest)
#include "wording_test.moc"
