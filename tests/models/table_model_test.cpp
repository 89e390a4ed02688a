#include "ui/models/table_model.h"

#include <QAbstractItemModelTester>
#include <QTest>

#include "core/base/numbers.h"

using namespace gridsplit;
using namespace gridsplit::ui;

namespace {

using Kind = Subject::Kind;

std::shared_ptr<const Table> flows(const std::string& id = "flows") {
    return std::make_shared<Table>(Table{id,
                                         "Flows",
                                         {{"Branch"}, {"Flow", "MW", 1}},
                                         {{{"Line 10", 1250.26}, {Kind::Branch, 0, 3}, Severity::Alarm},
                                          {{"line 9", -40.0}, {Kind::Branch, 1}},
                                          {{"=1+1", kUnknown}, {Kind::Branch, 2}},
                                          {{"<b>Mill</b>\tEnd", 200.0}, {Kind::Branch, 0}}}});
}

QList<int> order(const TableModel& model) {
    QList<int> rows;
    for (int row = 0; row < model.rowCount(); ++row) {
        rows << model.sourceRow(row);
    }
    return rows;
}

}  // namespace

class TableModelTest : public QObject {
    Q_OBJECT

    std::unique_ptr<TableModel> model;

private slots:
    void init() {
        model = std::make_unique<TableModel>();
        new QAbstractItemModelTester(model.get(), model.get());
        model->setTable(flows());
    }

    void showsCellsWithTheirUnits() {
        QCOMPARE(model->headerData(1, Qt::Horizontal, Qt::DisplayRole).toString(), "Flow (MW)");
        QCOMPARE(model->index(0, 1).data().toString(), "1,250.3");
        QCOMPARE(model->index(2, 1).data().toString(), "");
        QCOMPARE(model->index(0, 0).data(TableModel::kSeverityRole).toInt(), static_cast<int>(Severity::Alarm));
    }

    void sortsNumbersByValueWithEmptyCellsLast() {
        model->sort(1, Qt::AscendingOrder);
        QCOMPARE(order(*model), (QList{1, 3, 0, 2}));
        model->sort(1, Qt::DescendingOrder);
        QCOMPARE(order(*model), (QList{0, 3, 1, 2}));
        model->sort(-1, Qt::AscendingOrder);
        QCOMPARE(order(*model), (QList{0, 1, 2, 3}));
    }

    void sortsNumbersInNamesByValue() {
        model->sort(0, Qt::AscendingOrder);
        QCOMPARE(order(*model), (QList{3, 2, 1, 0}));
    }

    void aSelectionFollowsItsRowThroughASort() {
        const QPersistentModelIndex kept = model->index(0, 0);
        model->sort(1, Qt::AscendingOrder);
        QCOMPARE(kept.row(), 2);
        QCOMPARE(kept.data().toString(), "Line 10");
    }

    void keepsItsSortOnlyForTheSameTable() {
        model->sort(1, Qt::AscendingOrder);
        model->setTable(flows());
        QCOMPARE(order(*model), (QList{1, 3, 0, 2}));
        model->setTable(flows("other"));
        QCOMPARE(order(*model), (QList{0, 1, 2, 3}));
    }

    void filtersOnEveryWordInAnyCase() {
        model->setFilter("LINE");
        QCOMPARE(order(*model), (QList{0, 1}));
        model->setFilter("-40 line");
        QCOMPARE(order(*model), (QList{1}));
        model->setFilter("");
        QCOMPARE(model->rowCount(), 4);
    }

    void findsTheRowOfTheSameContingencyFirst() {
        QCOMPARE(model->rowAbout({Kind::Branch, 0}), 3);
        QCOMPARE(model->rowAbout({Kind::Branch, 0, 3}), 0);
        QCOMPARE(model->rowAbout({Kind::Branch, 1, 7}), 1);
        QCOMPARE(model->rowAbout({Kind::Bus, 0}), -1);
    }

    void copiesNumbersInFullAndTextAsText() {
        QCOMPARE(model->spreadsheetText({0, 1, 2, 3}),
                 "Branch\tFlow (MW)\nLine 10\t1250.26\nline 9\t-40\n'=1+1\t\n<b>Mill</b> End\t200\n");
    }

    void aTooltipIsNeverMarkup() {
        QVERIFY(model->index(3, 0).data(Qt::ToolTipRole).toString().contains("&lt;b&gt;Mill&lt;/b&gt;"));
    }
};

QTEST_GUILESS_MAIN(TableModelTest)
#include "table_model_test.moc"
