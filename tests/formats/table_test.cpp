#include "core/formats/table.h"

#include <clocale>

#include "core/formats/csv.h"
#include "tests/formats/fixtures.h"

using namespace gridsplit;

namespace {

enum { kName, kToBus, kValue };

/// Every row, as "name/to_bus/value".
QString contentOf(const QByteArray& bytes) {
    const InputTable table({"t.csv", bytes.toStdString()}, {{"name"}, {"to_bus"}, {"value", InputColumn::Required}});
    QStringList rows;
    for (const InputRow& row : table.rows()) {
        rows << QString::fromStdString(std::string(row.text(kName)) + "/" + std::to_string(row.integer(kToBus, -1)) +
                                       "/" + csvNumber(row.number(kValue)));
    }
    return rows.join(" ");
}

/// The first label, then the minutes from each time to the next.
QString timesOf(const QString& cells) {
    const InputTable table({"t.csv", "time;other\n" + QString(cells).replace('|', '\n').toStdString()}, {{"time"}});
    const std::vector<Timestamp> times = table.times(0);
    QString result = QString::fromStdString(times[0].label);
    for (std::size_t i = 1; i < times.size(); ++i) {
        result += " +" + QString::number((times[i].seconds - times[i - 1].seconds) / 60);
    }
    return result;
}

QByteArray utf16(const QString& text, bool bigEndian) {
    QByteArray bytes;
    for (const QChar unit : text) {
        bytes.append(static_cast<char>(bigEndian ? unit.row() : unit.cell()))
            .append(static_cast<char>(bigEndian ? unit.cell() : unit.row()));
    }
    return bytes;
}

}  // namespace

class TableTest : public QObject {
    Q_OBJECT

private slots:
    void readsTheSameHoweverSaved_data() {
        QTest::addColumn<QByteArray>("bytes");
        const QByteArray clean = "name,to_bus,value\nCôte €,7,1.025\nB,,-1234.5\n";
        const auto row = [](const char* form, const QByteArray& bytes) { QTest::newRow(form) << bytes; };
        row("clean", clean);
        row("mark", "\xEF\xBB\xBF" + clean);
        row("CRLF", QByteArray(clean).replace("\n", "\r\n"));
        row("CR", QByteArray(clean).replace("\n", "\r"));
        row("Ctrl-Z", clean + "\x1A");
        row("UTF-16 LE", "\xFF\xFE" + utf16(clean, false));
        row("UTF-16 BE", "\xFE\xFF" + utf16(clean, true));
        row("UTF-16 unmarked", utf16(clean, false));
        row("Windows-1252", QByteArray(clean).replace("ô", "\xF4").replace("€", "\x80"));
        row("semicolons", QByteArray(clean).replace(',', ';'));
        row("decimal commas", "sep=;\n" + QByteArray(clean).replace(',', ';').replace('.', ','));
        row("tabs", QByteArray(clean).replace(',', '\t').replace('.', ','));
        row("quoted commas", "name,to_bus,value\n\"Côte €\",\"7\",\"1,025\"\nB,\"\",\"-1234,5\"");
        row("thousands", "name;to_bus;value\nCôte €;7;1,025\nB;;-1.234,50");
        row("typeset", "name;to_bus;value\n\u00A0Côte € ;7,0;+1025e-3\nB;NA;−1\u202F234,5");
        row("pasted", "name,to\u00A0bus,value\nCôte\u00A0€,7,$1.025\nB,,-1\u00A0234.5");
        row("titles",
            "Value, by name\n\n# made today\n VALUE , To Bus,Name,,\n,,,\n1.025,7,Côte €,,\n\n# more\n-1234.5,,B\n");
        row("row numbers", ",name,toBus,value\n0,Côte €,7.0,1.025\n,name,toBus,value\n1,B,,-1234.5");
    }
    void readsTheSameHoweverSaved() {
        QFETCH(QByteArray, bytes);
        QCOMPARE(contentOf(bytes), "Côte €/7/1.025 B/-1/-1234.5");
    }

    void numbersIgnoreTheLocale() {
        if (std::setlocale(LC_ALL, "de_DE.UTF-8") == nullptr) {
            QSKIP("No locale with a decimal comma is installed.");
        }
        const QString content = contentOf("value\n0.5\n1.0000000000000002");
        std::setlocale(LC_ALL, "C");
        QCOMPARE(content, "/-1/0.5 /-1/1.0000000000000002");
    }

    void settlesOrRefusesAThousandsSeparator() {
        QCOMPARE(contentOf("name,value\na,\"1,234\"\nb,0.5"), "a/-1/1234 b/-1/0.5");
        QCOMPARE(contentOf("name;value\na;1.234\nb;2.000,5"), "a/-1/1234 b/-1/2000.5");
        VERIFY_REFUSED(contentOf("name,value\na,\"1,234\""), "line 2: value is \"1,234\", in which the comma may mark");
        VERIFY_REFUSED(contentOf("name;value\na;0,5\nb;1.050"),
                       "line 3: value is \"1.050\", in which the point may mark");
        VERIFY_REFUSED(contentOf("name;value\n1.1;1,234"), "may mark decimals or thousands");
    }

    void refusesByLine() {
        VERIFY_REFUSED(contentOf("name,valeur\na,1"), "t.csv, line 1: the header has no column \"value\"");
        VERIFY_REFUSED(contentOf("a,1\nb,2"), "there is no header");
        VERIFY_REFUSED(contentOf("value,Value\n1,2"), "there twice");
        VERIFY_REFUSED(contentOf("name,value,\na,1,5"), "line 2: this row has 3 cells");
        VERIFY_REFUSED(contentOf("name,value\n\"a\nb\",1\nc,"), "line 4: value is empty");
        VERIFY_REFUSED(contentOf("name,value\n\"a,1\nb,2"), "line 2: a quote opens");
        VERIFY_REFUSED(contentOf("to_bus,value\n1.5,1"), "whole number");
        VERIFY_REFUSED(contentOf("PK\x03\x04"), "the archive is damaged");
        for (const char* cell : {"nan", "inf", "1e999", "12 MW", "1.2.3", "1 23", "0x10", "--1", "-", "5%", "1e"}) {
            VERIFY_REFUSED(contentOf(QByteArray("value\n") + cell), "which is not a number");
        }
    }

    void offersOtherColumnsChoicesAndShares() {
        const InputTable table({"t.csv", "Kind,Area : 3,Load Scale\nSTORAGE,12,92.5 %"},
                               {{"kind"}, {"load_scale"}, {"absent"}});
        QCOMPARE(table.otherColumns(), std::vector{3});
        QCOMPARE(table.heading(3), "area:3");
        QVERIFY(table.has(1) && !table.has(2));
        QCOMPARE(table.rows()[0].choice(0, {"load", "storage"}), 1);
        QCOMPARE(table.rows()[0].share(1), 0.925);
        VERIFY_REFUSED(table.rows()[0].choice(0, {"p", "q"}), "must be one of: p, q");
        VERIFY_CONTAINS(QString::fromStdString(table.ignoredColumnsWarning().value_or("")), "\"area:3\"");
    }

    void readsTimes_data() {
        QTest::addColumn<QString>("cells");
        QTest::addColumn<QString>("expected");
        const auto row = [](const char* cells, const char* expected) { QTest::newRow(cells) << cells << expected; };
        for (const char* cells :
             {"2024-02-28 23:00|2024-02-29 00:00", "2024-02-28T23:00:00.000|2024-02-28T24:00:00",
              "2024/2/28 23:00|2024/2/29", "28.02.2024 23:00|29.02.24 0:00", "28/02/2024 23h00|29/02/2024 0h00",
              "2/28/24 11:00 PM|2/29/24 12:00 AM", "28-Feb-2024 23:00|Thu, February 29th, 2024 12 am",
              "20240228T2300|20240229 000000", "45350.958333|45351"}) {
            row(cells, "2024-02-28 23:00 +60");
        }
        row("2024-03-31 01:00+01:00|2024-03-31 03:00 +0200|2024-03-31T02:00Z", "2024-03-31 01:00+01:00 +60 +60");
        row("1709161200|1709162100", "2024-02-28 23:00+00:00 +15");
        row("01/02/2024 23:00|02/02/2024 00:00", "2024-02-01 23:00 +60");
        row("01/02/2024 23:00|01/03/2024 00:00", "2024-01-02 23:00 +60");
        row("01/02/2024 10:00|01/02/2024 11:00", "01/02/2024 10:00 +60");
        row("23:30|0:00|0:30:00|0:15", "23:30 +30 +30 +-15");
        row("0|0,5|1", "00:00 +30 +30");
    }
    void readsTimes() {
        QFETCH(QString, cells);
        QTEST(timesOf(cells), "expected");
    }

    void refusesDoubtfulTimes() {
        VERIFY_REFUSED(timesOf("2023-02-28 23:00|2023-02-29 00:00"),
                       "line 3: the date \"2023-02-29 00:00\" does not exist");
        VERIFY_REFUSED(timesOf("13/01/2024|01/14/2024"), "another order");
        VERIFY_REFUSED(timesOf("2024-01-01 10:00Z|2024-01-01 11:00"), "offset");
        VERIFY_REFUSED(timesOf("2024-01-01 10:00|11:00"), "some times have a date");
        VERIFY_REFUSED(timesOf("10:61"), "not a time");
        VERIFY_REFUSED(timesOf("0|15|30"), "look like minutes");
    }

    void writtenTextStaysTextAndComesBack() {
        QCOMPARE(csvText("=1+1"), "'=1+1");
        QCOMPARE(csvText("\t@cmd"), "\"'\t@cmd\"");
        for (const char* text : {"plain", "=A1", "-2", "'=kept", "'tis", "a,\"b\";c", "two\nlines", "# 4"}) {
            const InputTable table({"t.csv", "name,value\n" + csvText(text) + ",1\n"}, {{"name"}});
            QCOMPARE(std::string(table.rows().at(0).text(0)), text);
        }
    }
};

QTEST_APPLESS_MAIN(TableTest)
#include "table_test.moc"
