#include <fmt/core.h>

#include <QTemporaryDir>
#include <random>

#include "cases/bundled.h"
#include "core/formats/limits.h"
#include "core/formats/matlab/script.h"
#include "core/formats/text.h"
#include "tests/formats/fixtures.h"

using namespace gridsplit;

namespace {

InputFile riverThen(const std::string& statements) {
    InputFile file = fixture("river.m");
    file.bytes += statements;
    return file;
}

/// The variable x after a script, as "1 2; 3 4".
QString xAfter(const QString& script) {
    const matlab::Value x = matlab::runScript("test.m", script.toStdString()).variables.at("x");
    QStringList rows;
    for (int row = 0; row < x.rows; ++row) {
        QStringList cells;
        for (int column = 0; column < x.columns; ++column) {
            cells << QString::number(x.at(row, column));
        }
        rows << cells.join(" ");
    }
    return rows.join("; ");
}

}  // namespace

class MatpowerTest : public QObject {
    Q_OBJECT

private slots:
    void readsEveryTable() {
        const Network grid = readCase(fixture("river.m"));
        QCOMPARE(grid.name, "river");
        QVERIFY(grid.warnings.empty() && grid.hasCosts);
        const Bus& bus = grid.buses[2];
        QCOMPARE((std::vector<double>{bus.loadMw, bus.loadMvar, bus.shuntMw, bus.shuntMvar, bus.vm, bus.vaDeg,
                                      bus.baseKv, bus.vmMax, bus.vmMin}),
                 (std::vector<double>{90, 30, 1, 19, 0.99, -3, 220, 1.05, 0.95}));
        QVERIFY(bus.number == 30 && bus.area == 2 && bus.zone == 4 && grid.buses[3].baseKv == 0);
        QCOMPARE(grid.buses[1].name + "|" + bus.name + "|" + grid.buses[3].name,
                 "Miller's Weir|100% Côte; [sud]|Mouth");
        const Generator& unit = grid.generators[0];
        QVERIFY(unit.qMax == kInfinity && unit.qMin == -kInfinity && unit.pMin == -20 && unit.fuel == "hydro");
        QCOMPARE(unit.cost.polynomial, (std::vector<double>{100, 20, 0.01}));
        QCOMPARE(grid.generators[1].cost.points[2].perHour, 2700);
        QCOMPARE(grid.generators[2].id + grid.branches[1].circuit + grid.branches[2].circuit, "221");
        QVERIFY(grid.branches[2].x == -0.05 && grid.branches[3].x == 0 && !grid.branches[3].inService);
        QVERIFY(grid.branches[0].rateC == 120 && grid.branches[0].angleMaxDeg == 30 && grid.branches[4].shiftDeg == -2);
        QVERIFY(grid.dcLines[0].to == 3 && grid.dcLines[0].pMin == -30 && grid.dcLines[0].qToMax == 6);
        QCOMPARE(grid.dcLines[0].deliveredMw(10), 8.9);
    }

    void evaluates_data() {
        QTest::addColumn<QString>("script");
        QTest::addColumn<QString>("x");
        const auto row = [](const char* script, const char* x) { QTest::newRow(script) << script << x; };
        row("x = [1 -2, 3 - 4, 5 -  6 +7, 1-1]", "1 -2 -1 -1 7 0");
        row("x = [1 2 % note\n 3 ...\n 4\n]", "1 2; 3 4");
        row("x = [12/sqrt(4) .5e1 2.^2 -2^2 2^-1 2^3^2]", "6 5 4 -4 0.5 64");
        row("a = 3; x = [a (1) a(1) -a a' - 1]", "3 1 3 -3 2");
        row("x = [1 2; 3 4]'; x(end, :) = x(1, :) * 10", "1 3; 10 30");
        row("x = [1 2]; x(2, 3) = 7; x = [x [8; 9]; 1:2:7]", "1 2 0 8; 0 0 7 9; 1 3 5 7");
        row("x = [5 6 7]; x(end + 1) = x(end, 1)", "5 6 7 5");
        row("x = [1 5; 2 6; 3 7]; x(x(:, 1) >= 2 & x(:, 2) ~= 7, 2) = 0; x(1, :) = []", "2 0; 3 7");
        row("a = [1; Inf; -Inf]; x = find(isinf(a))", "2; 3");
        row("x = [size(zeros(2, 3), 2) sum([1 2]) max(1, 4) length(ones(5, 1))]", "3 3 4 5");
        row("[~, ~, ~, ~, ~, ~, ~, ~, ~, ~, S, F] = idx_brch; define_constants; x = [S F ANGMAX RAMP_30 BASE_KV]",
            "11 14 13 19 10");
        row("x = 1;\n%{\nx = 2;\n  %{\n  %}\nx = 3;\n%}\n", "1");
        row("if 0, x = 1; elseif 2 > 1, x = 2; else, x = 3; end", "2");
        row("x = 1; if false\n for i = 1:3, y(end) = f('end', y'); end % end\n s.end = 1;\nelse\n x = 4;\nend", "4");
        row("function x = f\nx = 1;\nreturn\nx = 2;", "1");
    }
    void evaluates() {
        QFETCH(QString, script);
        QTEST(xAfter(script), "x");
    }

    void convertsOhmsAndKilowattsAfterTheTables() {
        const Network grid = readCase(riverThen(R"(
            [PQ, PV, REF, NONE, BUS_I, BUS_TYPE, PD, QD, GS, BS, BUS_AREA, VM, ...
                VA, BASE_KV] = idx_bus;
            ohms = mpc.bus(1, BASE_KV)^2 / mpc.baseMVA;
            mpc.branch(:, [3 4]) = mpc.branch(:, [3 4]) / ohms;
            mpc.bus(:, PD) = mpc.bus(:, PD) / 1e3;
            mpc.bus(:, QD) = mpc.bus(:, PD) * tan(acos(0.8));
            mpc.gen(:, 18) = 7;)"));
        QCOMPARE(grid.branches[0].x, 0.1 / 484);
        QCOMPARE(grid.buses[2].loadMvar, 0.0675);
        QCOMPARE(grid.generators[1].ramp10, 7);
    }

    void readsVersion1WithoutTakingResultsForAngleLimits() {
        const Network grid = readCase({"old.m", R"(function [baseMVA, bus, gen, branch] = old
            baseMVA = 50/3;
            bus = [1 3 0 0 0 0 1 1 0 0 1 1.1 0.9; 2 1 5 0 0 0 1 1 0 0 1 1.1 0.9; 3 3 0 0 0 0 1 1 0 0 1 1.1 0.9];
            gen = [1 5 0 9 -9 1 100 1 10 0];
            branch = [1 2 0 0.1 0 0 0 0 0 0 1 5 1 -5 -1];)"});
        QCOMPARE(grid.baseMva, 50.0 / 3);
        QCOMPARE(grid.branches[0].angleMinDeg, -360);
        QVERIFY(!grid.hasCosts && grid.buses[2].type == BusType::Reference);
    }

    void saysWhatItLeavesOut() {
        const Network grid = readCase(
            riverThen("mpc.gencost = [mpc.gencost; mpc.gencost]; mpc.reserves.req = 5; mpc.gen_name = {'a'};"));
        VERIFY_CONTAINS(joined(grid.warnings), "costs of reactive power");
        VERIFY_CONTAINS(joined(grid.warnings), "not modelled: mpc.reserves.");
        VERIFY_CONTAINS(joined(grid.warnings), "mpc.gen_name is left out");
    }

    void refusesByLine_data() {
        QTest::addColumn<QString>("old");
        QTest::addColumn<QString>("replacement");
        QTest::addColumn<QString>("message");
        const auto row = [](const char* old, const QString& replacement, const char* message) {
            QTest::newRow(message) << old << replacement << message;
        };
        row("\t40\t1\t20", "\t30\t1\t20", "line 9: bus 30 is defined twice");
        row("\t40\t1\t20", "\t40.5\t1\t20", "line 9: the bus number must be a whole number");
        row("\t40\t1\t20", "\t40\t7\t20", "line 9: the bus type must be");
        row("\t40\t1\t20", "\t40\t1", "line 9: this row has 12 columns");
        row("\t30\t40\t0", "\t30\t41\t0", "line 22: the case has no bus 41 (branch row 5)");
        row("\t30\t40\t0", "\t30\t30\t0", "line 22: both ends are at bus 30");
        row("-0.05", "NaN", "line 20: the reactance is not a number");
        row("-0.05", "abc", "line 20: \"abc\" is neither");
        row("-0.05", "0.0.5", "line 20: expected a number");
        row("-0.05", "1e999", "line 20: expected a number, but found \"1e999");
        row("-0.05", QString(100'000, '('), "line 20: the expression is nested more than 64 deep");
        row("\t80\t10;", "\t8\t10;", "line 13: Pmin, 10, is above Pmax, 8");
        row("\t110\t120", "\t-110\t120", "line 18: a rating is negative");
        row("\t500\t0\t3", "\t500\t0\t7", "line 25: the cost should have 7 coefficients");
        row("\t2\t0\t0\t2\t35\t0\t0\t0\t0\t0;\n", "", "line 24: mpc.gencost has 3 rows, but needs 4");
        row("= 100;", "= 0;", "line 4: the base MVA must be above 0");
        row("= 100;", "= 100;\nmpc = scale_load(2, mpc);", "line 5: \"scale_load\" is neither");
        row("= 100;", "= 100;\nfor i = 1:3\nend", "line 5: the statement that starts with \"for\"");
        row("= 100;", "= 100; x = zeros(1e6, 1e6);", "line 4: this computes far more numbers");
        row("= 100;", "= 100; x = [1 2; 3 4]; y = x(3, 1);", "line 4: row 3, column 1 lies outside");
        row("= 100;", "= 100; x = [1 2; 3 4] * [1 2; 3 4];", "line 4: matrix algebra");
        row("= 100;", "= 100; if 0", "the file ends inside the \"if\" of line 4");
        row("'oil'};", "'oil'", "the file ends inside the table that opens on line 39");
        row("mpc.branch =", "branch =", "the case has no mpc.branch");
    }
    void refusesByLine() {
        QFETCH(QString, old);
        QFETCH(QString, replacement);
        QFETCH(QString, message);
        VERIFY_REFUSED(readCase(edited(fixture("river.m"), old.toStdString(), replacement.toStdString())), message);
    }

    void refusesWhatIsNoCase() {
        VERIFY_REFUSED(readCase({"a.m", " \n"}), "a.m: the file is empty");
        VERIFY_REFUSED(readCase(fixture("river-changes.m")), "change table");
        VERIFY_REFUSED(readCase(fixture("river-costs.csv")), "this is not a case");
        VERIFY_REFUSED(checkFileSize("a.m", kMaxFileBytes + 1), "limit of 256 MB");
    }

    void readsMatFiles() {
        for (const char* name : {"struct.mat", "struct-unpacked.mat", "loose.mat"}) {
            const Network grid = readCase(fixture(name));
            QVERIFY(grid.baseMva == 100 && grid.buses[1].loadMw == 30.5 && grid.generators[0].qMin == -20 &&
                    grid.branches[0].x == 0.25);
            InputFile cut = fixture(name);
            cut.bytes.resize(cut.bytes.size() - 20);
            VERIFY_REFUSED(readCase(cut), "cut short");
        }
        QCOMPARE(readCase(fixture("struct.mat")).buses[0].name, "Forêt");
        VERIFY_REFUSED(readCase(fixture("imaginary.mat")), "branch must hold real numbers");
        VERIFY_REFUSED(readCase({"text.mat", fixture("river.m").bytes}), "not a MATLAB .mat file");
    }

    void refusesAMatFileWhoseSizesAreWrong() {
        // The first variable's row count, then the length of its data.
        for (const int at : {162, 186}) {
            InputFile file = fixture("loose.mat");
            file.bytes[at] = 0x7F;
            VERIFY_REFUSED(readCase(file), "damaged");
        }
    }

    void refusesASparseMatrixThatLacksItsParts() {
        InputFile file = fixture("loose.mat");
        const std::size_t kind = file.bytes.find(std::string("bus\0", 4)) - 28;
        QCOMPARE(file.bytes[kind], 6);  // double
        file.bytes[kind] = 5;           // sparse
        VERIFY_REFUSED(readCase(file), "damaged or cut short");
    }

    void aWrittenCaseReadsBackExactly() {
        Network grid = readCase(fixture("river.m"));
        grid.name = "2 rivers' grid";
        grid.generators[2].id = "GT";
        grid.branches[1].circuit = "B";
        grid.branches[1].name = "x']; %";
        grid.dcLines[0].cost.polynomial = {0, 1.5};
        std::mt19937_64 random(1);
        for (int trial = 0; trial < 500; ++trial) {
            grid.branches[0].x = std::ldexp(static_cast<double>(random() >> 11), -20 - static_cast<int>(random() % 90));
            grid.buses[0].loadMw = static_cast<double>(random() % 1'000'000'000'000) / -1e6;
            const Network back = readCase({"other.m", writeMatpower(grid)});
            QVERIFY(back.branches[0].x == grid.branches[0].x && back.buses[0].loadMw == grid.buses[0].loadMw);
            QCOMPARE(back.name + back.generators[2].id + back.branches[1].circuit + back.branches[1].name,
                     "2 rivers' gridGTBx']; %");
            QCOMPARE(back.dcLines[0].cost.polynomial, grid.dcLines[0].cost.polynomial);
            QCOMPARE(writeMatpower(back), writeMatpower(grid));
        }
    }

    void loadsAHundredThousandBuses() {
        std::string buses, branches;
        for (int bus = 1; bus <= 100'000; ++bus) {
            buses += fmt::format("{} 1 1 0 0 0 1 1 0 110 1 1.1 0.9\n", bus);
            branches += fmt::format("{} {} 0 0.1 0 0 0 0 0 0 1\n", bus, bus % 100'000 + 1);
        }
        const Network grid =
            readCase({"ring.m", "mpc.baseMVA = 100; mpc.gen = []; mpc.bus = [" + buses + "]; mpc.branch = [" +
                                    branches + "]; mpc.bus(:, 3) = mpc.bus(:, 3) / 2;"});
        QVERIFY(grid.buses.size() == 100'000 && grid.buses.back().loadMw == 0.5 && grid.branches.back().to == 0);
    }

    void bundlesTheExamples() {
        const std::map<std::string, int> buses = {{"demo", 60},     {"ieee14", 14},   {"ieee30", 30},
                                                  {"ieee118", 118}, {"ieee300", 300}, {"pegase1354", 1354}};
        for (const auto& [name, number] : buses) {
            const Example* example = findExample("example:" + name);
            QVERIFY(example != nullptr);
            QCOMPARE(count(readCase(openInput(example->file)).buses), number);
        }
        for (const std::string& name : bundledFiles()) {
            QVERIFY(openInput("example:" + name).bytes == readFile("cases/" + name).bytes);
        }
        QCOMPARE(findCoordinates("example:demo").value_or(""), "example:demo-coordinates.csv");
        VERIFY_REFUSED(openInput("example:atlantis"), "no such example");
    }

    void replacesAFileWholeOrNotAtAll() {
        const QTemporaryDir folder;
        const std::string path = folder.filePath("réseau nord.m").toStdString();
        writeFile(path, "first, and longer");
        writeFile(path, "second");
        QCOMPARE(readFile(path).bytes, "second");
        VERIFY_REFUSED(writeFile(path + "/below.m", "third"), "cannot be written");
        VERIFY_REFUSED(readFile(path + "x"), "cannot be opened");
        VERIFY_REFUSED(readFile(folder.path().toStdString()), "folder");
        QCOMPARE(QDir(folder.path()).entryList(QDir::Files | QDir::Hidden).size(), 1);
    }
};

QTEST_APPLESS_MAIN(MatpowerTest)
#include "matpower_test.moc"
