#include <QTest>
#include <numeric>

#include "cases/bundled.h"
#include "core/estimation/fit/equations.h"
#include "core/estimation/fit/observability.h"
#include "core/estimation/simulate.h"
#include "core/formats/case.h"
#include "tests/support/small_grids.h"

using namespace gridsplit;
using namespace gridsplit::estimation;
using namespace gridsplit::test;

namespace {

using Dense = std::vector<std::vector<double>>;

/// Gauss–Jordan elimination with partial pivoting on the first `columns` columns. Returns their rank.
int reduce(Dense& rows, int columns) {
    int rank = 0;
    for (int column = 0; column < columns && rank < count(rows); ++column) {
        std::swap(rows[rank], *std::max_element(rows.begin() + rank, rows.end(), [&](const auto& a, const auto& b) {
                      return std::abs(a[column]) < std::abs(b[column]);
                  }));
        if (std::abs(rows[rank][column]) < 1e-9) {
            continue;
        }
        const std::vector<double> pivot = rows[rank];
        for (int row = 0; row < count(rows); ++row) {
            const double factor = (rows[row][column] - (row == rank ? 1 : 0)) / pivot[column];
            for (int entry = 0; entry < count(pivot); ++entry) {
                rows[row][entry] -= factor * pivot[entry];
            }
        }
        ++rank;
    }
    return rank;
}

std::string faultOf(const Network& network, const std::string& rows) {
    try {
        readScan({"scan.csv", "kind,bus,to_bus,circuit,value,sigma\n" + rows}, network);
    } catch (const InputError& error) {
        return error.what();
    }
    return "accepted";
}

bool mentions(const std::string& text, std::string_view words) {
    return text.find(words) != std::string::npos;
}

Scan reread(Scan scan, const Network& network, ReadingKind kind, double factor) {
    for (Reading& reading : scan.readings) {
        reading.value *= reading.kind == kind ? factor : 1;
    }
    return readScan({"scan.csv", writeScan(scan, network)}, network);
}

}  // namespace

class EstimationPartsTest : public QObject {
    Q_OBJECT

    const Network ieee14_ = readCase(openInput("example:ieee14"));

private slots:
    void slopesMatchFiniteDifferences() {
        Network network = ieee14_;
        network.branches[7].shiftDeg = 12;
        network.buses[3].shuntMw = 4;
        network.branches.push_back(
            {.from = 1, .to = 0, .circuit = "2", .r = 0.1, .x = 0.3, .charging = 0.04, .tap = 1.05});
        const Simulation simulation = simulate(network, {.pmuShare = 1});
        const std::vector<Reading>& readings = simulation.scan.readings;
        const Incidence incidence(network);
        const std::vector<Meter> meters = placeMeters(incidence, readings, std::vector(readings.size(), true), true);
        std::vector<int> places(network.buses.size());
        std::iota(places.begin(), places.end(), 0);
        const Equations equations(incidence, meters, readings, places);
        State state;
        for (const BusVoltage& voltage : simulation.truth.buses) {
            state.logs.push_back({voltage.vaDeg * kRadiansPerDegree, std::log(voltage.vm)});
        }
        state.updatePhasors();
        for (int row = 0; row < equations.size(); ++row) {
            QVERIFY(std::abs(equations.residual(row, state, Model::Ac, nullptr)) < 4.5);
            const std::span<const int> buses = equations.sites()[equations.siteOf(row)];
            std::vector<Pair> slopes(buses.size());
            for (const Model model : {Model::Linear, Model::Ac}) {
                equations.residual(row, state, model, slopes.data());
                for (int place = 0; place < count(buses); ++place) {
                    for (const auto part : {&Pair::angle, &Pair::logMagnitude}) {
                        const auto moved = [&](double step) {
                            State other = state;
                            other.logs[buses[place]].*part += step;
                            other.updatePhasors();
                            return equations.residual(row, other, model, nullptr);
                        };
                        const double slope = slopes[place].*part;
                        QVERIFY(std::abs((moved(-1e-7) - moved(1e-7)) / 2e-7 - slope) < 1e-3 + 1e-6 * std::abs(slope));
                    }
                }
            }
        }
    }

    void selectedInverseMatchesSolves() {
        constexpr int kBuses = 600;
        Cliques cliques;
        for (int bus = 0; bus + 4 < kBuses; ++bus) {
            cliques.members.insert(cliques.members.end(), {bus, bus + 1, bus + 2, bus + 4});
            cliques.close();
        }
        TileCholesky factor(kBuses, 0, cliques);
        for (int clique = 0; clique < cliques.size(); ++clique) {
            const double stiffness = std::pow(10.0, clique % 3);
            for (const Pair direction : {Pair{1, 0.3}, Pair{-0.3, 1}}) {
                const std::vector<double> weights{-1, 2.5, -2, 0.5};
                for (int i = 0; i < 4; ++i) {
                    for (int k = 0; k < 4; ++k) {
                        const int row = factor.positionOf(cliques[clique][i]);
                        if (const int column = factor.positionOf(cliques[clique][k]); row >= column) {
                            factor.matrix()[factor.slot(row, column)] +=
                                outer(stiffness * weights[i] * direction, weights[k] * direction);
                        }
                    }
                }
            }
        }
        for (int bus = 0; bus < kBuses; ++bus) {
            factor.matrix()[factor.slot(bus, bus)] += {{1e-6, 0}, {0, 1e-4}};
        }
        factor.factor();
        const std::vector<Tile> inverse = factor.inverse({});
        for (int bus = 0; bus < kBuses; bus += 7) {
            std::vector<Pair> x(kBuses);
            x[bus].angle = 1;
            factor.forward(x);
            factor.backward(x);
            Pair miss = inverse[factor.slot(bus, bus)].left;
            miss -= x[bus];
            QVERIFY(std::sqrt(dot(miss, miss)) < 1e-7 * x[bus].angle);
        }
    }

    // Two angles are tied when their difference lies in the row space of the DC measurement matrix.
    void observabilityMatchesMatrixRank() {
        int partial = 0;
        for (unsigned seed = 1; seed <= 60; ++seed) {
            constexpr int kBuses = 14;
            const Network network = randomGrid(kBuses, seed);
            const Incidence incidence(network);
            std::mt19937 random(seed);
            std::vector<Meter> meters;
            Dense rows;
            const auto add = [&](int bus, int branch) {
                meters.push_back({.kind = ReadingKind::P, .bus = bus, .branch = branch});
                rows.emplace_back(kBuses);
                incidence.forEachLink(meters.back(), [&](const Incidence::Link& link) {
                    rows.back()[bus] += std::sqrt(link.branch + 1.7);
                    rows.back()[link.farBus] -= std::sqrt(link.branch + 1.7);
                });
            };
            for (int bus = 0; bus < kBuses; ++bus) {
                meters.push_back({.kind = ReadingKind::Vm, .bus = bus});
                if (random() % 10 < 6) {
                    add(bus, -1);
                }
                if (random() % 10 < 3) {
                    add(bus, incidence.at(bus)[0].branch);
                }
            }
            const Observability found = observe(incidence, meters);
            partial += count(found.groups) > 1 ? 1 : 0;
            const int rank = reduce(rows, kBuses);
            for (const Branch& branch : network.branches) {
                Dense more = rows;
                more.emplace_back(kBuses)[branch.from] = 1;
                more.back()[branch.to] = -1;
                QCOMPARE(found.groupOf[branch.from] == found.groupOf[branch.to], reduce(more, kBuses) == rank);
            }
        }
        QVERIFY(partial > 10 && partial < 55);
    }

    void refusesBadRowsByLine() {
        for (const char* row : {"vm,99,,,1,", "p,1,14,,1,", "p,1,2,2,1,", "volts,1,,,1,", "vm,1,,,1,0", "vm,1,,,1,-1",
                                "vm,1,,,1,1e-300", "vm,1,2,,1,", "im,1,,,1,", "p,1,,,12x,"}) {
            QVERIFY2(mentions(faultOf(ieee14_, std::string("vm,1,,,1,\n") + row), "scan.csv, line 3: "), row);
        }
    }

    void leavesOutEmptyAndDeadReadingsWithAWarning() {
        Network network = ieee14_;
        network.branches[0].inService = false;
        const Scan scan = readScan({"scan.csv", "kind,bus,to_bus,value\nvm,1,,\np,2,1,5\nq,3,,-4\n"}, network);
        QCOMPARE(count(scan.readings), 3);
        QVERIFY(!isUsable(scan.readings[0], network) && !isUsable(scan.readings[1], network));
        QCOMPARE(scan.readings[2].sigma, 1.0);
        QCOMPARE(scan.warnings,
                 (std::vector<std::string>{"scan.csv: left out 1 reading with an empty value (line 2).",
                                           "scan.csv: left out 1 reading on equipment out of service (line 3)."}));
    }

    void namesWrongUnitsAndSigns() {
        const Scan scan = simulate(ieee14_).scan;
        QVERIFY(reread(scan, ieee14_, ReadingKind::P, 1).warnings.empty());
        QVERIFY(mentions(reread(scan, ieee14_, ReadingKind::P, -1).warnings.at(0), "opposite sign"));
        QVERIFY(mentions(reread(simulate(ieee14_, {.noise = false}).scan, ieee14_, ReadingKind::P, 0.01).warnings.at(0),
                         "p.u.?"));
        QVERIFY(mentions(faultOf(ieee14_, "vm,1,,,138.2,\n"), "kV"));
        QVERIFY(mentions(faultOf(ieee14_, "p,3,,,-94200,\np,4,,,-47800,\np,5,,,-7600,\n"), "kW"));
        QVERIFY(mentions(faultOf(ieee14_, "p,1,2,,150000,\np,2,3,,73000,\np,4,5,,-61000,\n"), "kW"));
        QCOMPARE(faultOf(ieee14_, "vm,1,,,1,\nvm,2,,,138,\nvm,3,,,1,\n"), "accepted");
    }

    void theFirstFaultOfALongScanIsTheOneNamed() {
        std::string text = "kind,bus,value\n";
        for (int line = 2; line < 9000; ++line) {
            text += line < 4000 ? "vm,1,1.0\n" : "vm,99,1.0\n";
        }
        int named = 0;
        try {
            readScan({"scan.csv", text}, ieee14_);
        } catch (const InputError& error) {
            named = error.line();
        }
        QCOMPARE(named, 4000);
    }

    void outputsWithNoPowerFlowAreSpreadForAScan() {
        const Network network = readCase(openInput("example:ieee300"));
        QVERIFY(powerFlow(network).summary.status != Status::Solved);
        const Simulation simulation = simulate(network);
        QCOMPARE(simulation.summary.status, Status::Solved);
        QCOMPARE(count(simulation.scan.readings), 3 * 300 + 4 * 411);
        QVERIFY(mentions(simulation.summary.warnings.back(), "share the imbalance"));
    }

    void simulationKeepsItsTruth() {
        const SimulateOptions options{.seed = 3, .badShare = 0.05, .attack = {8}, .pmuShare = 0.5};
        const Simulation simulation = simulate(ieee14_, options);
        const std::string text = writeScan(simulation.scan, ieee14_);
        QCOMPARE(writeScan(simulate(ieee14_, options).scan, ieee14_), text);
        QCOMPARE(writeScan(readScan({"scan.csv", text}, ieee14_), ieee14_), text);

        const InputFile file{truthPathFor("a.b/scan.csv"), writeTruth(simulation.truth, ieee14_)};
        QCOMPARE(file.name, "a.b/scan.truth.json");
        const ScanTruth truth = readTruth(file, ieee14_);
        QCOMPARE(truth.attackedBuses, std::vector{7});
        const Scan clean = simulate(ieee14_, {.seed = 3, .pmuShare = 0.5}).scan;
        auto next = truth.falseReadings.begin();
        for (int index = 0; index < count(clean.readings); ++index) {
            const Reading& reading = simulation.scan.readings[index];
            const bool isFalse = next != truth.falseReadings.end() && next->id == reading.id;
            const double error = isFalse ? (next++)->error : 0;
            QVERIFY(std::abs(reading.value - clean.readings[index].value - error) < 1e-9);
            QVERIFY(isFalse ? std::abs(error) >= 10 * reading.sigma : reading.bus != 7);
        }
        QVERIFY_THROWS_EXCEPTION(InputError, readTruth(file, gridWithLoads({1, 2})));
        QVERIFY_THROWS_EXCEPTION(InputError, readTruth({"t.json", "[1,"}, ieee14_));
        QVERIFY_THROWS_EXCEPTION(InputError, simulate(ieee14_, {.attack = {15}}));
        QVERIFY_THROWS_EXCEPTION(InputError, simulate(ieee14_, {.badShare = 1.5}));
    }
};

QTEST_APPLESS_MAIN(EstimationPartsTest)
#include "estimation_parts_test.moc"
