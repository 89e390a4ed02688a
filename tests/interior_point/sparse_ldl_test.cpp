// The factors against matrices whose inertia is known by construction.

#include "core/interior_point/ldl/sparse_ldl.h"

#include <QTest>
#include <random>

#include "core/base/numbers.h"
#include "tests/support/near.h"

using namespace gridsplit;
using namespace gridsplit::interior_point;
using gridsplit::test::near;

namespace {

struct Matrix {
    std::vector<Entry> entries;
    std::vector<double> values;

    void add(int row, int column, double value) {
        entries.push_back({row, column});
        values.push_back(value);
    }
    std::vector<double> times(const std::vector<double>& x) const {
        std::vector<double> product(x.size(), 0);
        for (int index = 0; index < count(entries); ++index) {
            const auto [row, column] = entries[index];
            product[row] += values[index] * x[column];
            product[column] += row != column ? values[index] * x[row] : 0;
        }
        return product;
    }
};

}  // namespace

class SparseLdlTest : public QObject {
    Q_OBJECT

private slots:
    // Each group is two blocks [0 b; b 0], with eigenvalues ±b. By Gershgorin the weak couplings move no eigenvalue
    // across zero.
    void solvesIndefiniteMatricesAndCountsTheirNegativeEigenvalues() {
        for (unsigned seed = 1; seed <= 30; ++seed) {
            std::mt19937 random(seed);
            const auto draw = [&] { return static_cast<double>(random() % 2001) / 1000 - 1; };
            const int groupCount = static_cast<int>(random() % 12);
            const int size = 4 * groupCount + 1 + static_cast<int>(random() % 60);
            Matrix matrix;
            std::vector<PivotGroup> groups;
            std::vector<int> condensable;
            int negatives = 2 * groupCount;
            for (int first = 0; first < 4 * groupCount; first += 4) {
                groups.push_back({first, first + 1, first + 2, first + 3});
                matrix.add(first, first + 2, 50 + draw());
                matrix.add(first + 3, first + 1, -60 + draw());
            }
            for (int single = 4 * groupCount; single < size; ++single) {
                const bool isNegative = random() % 2 == 0;
                negatives += isNegative ? 1 : 0;
                matrix.add(single, single, isNegative ? -70 : 70);
                if (random() % 3 != 0) {
                    condensable.push_back(single);
                }
            }
            for (unsigned coupling = 0; coupling < seed % 8 * size; ++coupling) {
                const int row = static_cast<int>(random() % size);
                matrix.add(row, static_cast<int>(random() % size), draw());
            }
            std::vector<double> x(size);
            std::ranges::generate(x, draw);

            SparseLdl factors({size, matrix.entries, groups, condensable});
            QCOMPARE(factors.factor(matrix.values), std::optional(negatives));
            std::vector<double> side = matrix.times(x);
            factors.solve(side);
            QVERIFY(near(side, x, 1e-12));
        }
    }

    void refusesASingularMatrixAndTakesTheNext() {
        const std::vector<Entry> entries{{0, 0}, {1, 0}, {1, 1}};
        SparseLdl factors({2, entries, {}, {}});
        QVERIFY(!factors.factor(std::vector<double>{1, 2, 4}));
        QVERIFY(!factors.factor(std::vector<double>{1, kUnknown, 4}));
        QCOMPARE(factors.factor(std::vector<double>{1, 2, 3}), std::optional(1));
        std::vector<double> side{5, 8};
        factors.solve(side);
        QVERIFY(near(side, {1, 2}, 1e-14));
    }
};

QTEST_APPLESS_MAIN(SparseLdlTest)
#include "sparse_ldl_test.moc"
