// Problems of Hock and Schittkowski, "Test Examples for Nonlinear Programming Codes" (1981), by their numbers there.

#include <QTest>

#include "core/interior_point/quadratic_program.h"
#include "core/interior_point/solver.h"
#include "tests/support/near.h"

using namespace gridsplit;
using namespace gridsplit::interior_point;
using gridsplit::test::near;

namespace {

using Vector = std::vector<double>;
/// The objective, and then each row.
using Functions = std::function<Vector(const Vector&)>;

/// Derivatives by central differences, which for these polynomials of low degree err by rounding alone.
class DenseProblem : public Problem {
public:
    DenseProblem(std::vector<Range> variables, std::vector<Range> rows, Functions functions)
        : structure_{std::move(variables), std::move(rows)}, functions_(std::move(functions)) {
        for (int column = 0; column < count(structure_.variables); ++column) {
            for (int row = 0; row < count(structure_.rows); ++row) {
                structure_.jacobian.push_back({row, column});
            }
            for (int other = 0; other <= column; ++other) {
                structure_.hessian.push_back({column, other});
            }
        }
    }

    const Structure& structure() const override { return structure_; }

    double evaluate(std::span<const double> x, std::span<double> rows) override {
        const Vector values = functions_({x.begin(), x.end()});
        std::copy(values.begin() + 1, values.end(), rows.begin());
        return values[0];
    }

    void differentiate(std::span<const double> at, std::span<const double> y, const Derivatives& out) override {
        const Vector x(at.begin(), at.end());
        for (int column = 0; column < count(x); ++column) {
            out.gradient[column] = slopes(x, column)[0];
        }
        for (int entry = 0; entry < count(out.jacobian); ++entry) {
            out.jacobian[entry] = slopes(x, structure_.jacobian[entry].column)[structure_.jacobian[entry].row + 1];
        }
        for (int entry = 0; entry < count(out.hessian); ++entry) {
            const Entry place = structure_.hessian[entry];
            const Vector second = difference([&](const Vector& z) { return slopes(z, place.row); }, x, place.column);
            out.hessian[entry] = std::inner_product(y.begin(), y.end(), second.begin() + 1, second[0]);
        }
    }

private:
    static Vector difference(const Functions& functions, const Vector& x, int column) {
        constexpr double kStep = 1e-2;
        Vector sum;
        for (const auto& [steps, weight] : {std::pair(-2, 1), std::pair(-1, -8), std::pair(1, 8), std::pair(2, -1)}) {
            Vector moved = x;
            moved[column] += steps * kStep;
            const Vector values = functions(moved);
            sum.resize(values.size(), 0);
            for (int index = 0; index < count(sum); ++index) {
                sum[index] += weight * values[index] / (12 * kStep);
            }
        }
        return sum;
    }
    Vector slopes(const Vector& x, int column) const { return difference(functions_, x, column); }

    Structure structure_;
    Functions functions_;
};

double square(double value) {
    return value * value;
}

DenseProblem problem71() {
    return {std::vector<Range>(4, {1, 5}), {{25, kInfinity}, {40, 40}}, [](const Vector& x) {
                return Vector{x[0] * x[3] * (x[0] + x[1] + x[2]) + x[2], x[0] * x[1] * x[2] * x[3],
                              square(x[0]) + square(x[1]) + square(x[2]) + square(x[3])};
            }};
}

}  // namespace

class InteriorPointTest : public QObject {
    Q_OBJECT

private slots:
    void followsRosenbrocksValley1() {
        DenseProblem problem({{}, {-1.5, kInfinity}}, {}, [](const Vector& x) {
            return Vector{100 * square(x[1] - square(x[0])) + square(1 - x[0])};
        });
        const Solution found = Solver(problem).solve({{-2, 1}});
        QCOMPARE(found.outcome, Outcome::Optimal);
        QVERIFY(near(found.point.x, {1, 1}, 1e-5));
    }

    void followsACurvedEquation6() {
        DenseProblem problem({{}, {}}, {{0, 0}}, [](const Vector& x) {
            return Vector{square(1 - x[0]), 10 * (x[1] - square(x[0]))};
        });
        const Solution found = Solver(problem).solve({{-1.2, 1}});
        QCOMPARE(found.outcome, Outcome::Optimal);
        QVERIFY(near(found.point.x, {1, 1}, 1e-5));
    }

    void findsAMinimumWhereTheHessianIsIndefinite36() {
        DenseProblem problem({{0, 20}, {0, 11}, {0, 42}}, {{-kInfinity, 72}}, [](const Vector& x) {
            return Vector{-x[0] * x[1] * x[2], x[0] + 2 * x[1] + 2 * x[2]};
        });
        const Solution found = Solver(problem).solve({{10, 10, 10}});
        QCOMPARE(found.outcome, Outcome::Optimal);
        QVERIFY(near(found.point.x, {20, 11, 15}, 1e-4));
        VERIFY_NEAR(found.point.y[0], 110, 1e-3);
    }

    void meetsTwoEquationsFromAfar39() {
        DenseProblem problem(std::vector<Range>(4), {{0, 0}, {0, 0}}, [](const Vector& x) {
            return Vector{-x[0], x[1] - x[0] * square(x[0]) - square(x[2]), square(x[0]) - x[1] - square(x[3])};
        });
        const Solution found = Solver(problem).solve({{2, 2, 2, 2}});
        QCOMPARE(found.outcome, Outcome::Optimal);
        QVERIFY(near(found.point.x, {1, 1, 0, 0}, 1e-5));
    }

    void meetsBoundsAnInequalityAndAnEquation71() {
        DenseProblem problem = problem71();
        Solver solver(problem);
        const Solution cold = solver.solve({{1, 5, 5, 1}});
        QCOMPARE(cold.outcome, Outcome::Optimal);
        VERIFY_NEAR(cold.residuals.objective, 17.0140173, 1e-5);
        QVERIFY(near(cold.point.x, {1, 4.7429994, 3.8211503, 1.3794082}, 1e-5));

        const Solution warm = solver.solve(cold.point, {.firstBarrier = 1e-6, .boundPush = 1e-6});
        QCOMPARE(warm.outcome, Outcome::Optimal);
        QVERIFY(near(warm.point.x, cold.point.x, 1e-5));
        QVERIFY(2 * warm.iterations <= cold.iterations);
    }

    // The point of the unit disc nearest to (3, 4), and then to (0, −2). A fixed variable takes 1 from the radius².
    void isAskedAgainAfterTheCostsChange() {
        QuadraticProgram program;
        const int disc = program.addRow({-kInfinity, 2}, {{program.addVariable({1, 1}, 7), 1}});
        std::vector<int> pulls;
        for (const double centre : {3, 4}) {
            const int variable = program.addVariable({}, 0);
            program.addSquare(disc, {variable, 1});
            pulls.push_back(program.addCost(variable, {0, 1, centre}));
        }
        Solver solver(program);
        const Solution first = solver.solve({program.start()});
        QVERIFY(near(first.point.x, {1, 0.6, 0.8}, 1e-6));
        VERIFY_NEAR(first.point.y[disc], 2, 1e-5);
        program.cost(pulls[0]).centre = 0;
        program.cost(pulls[1]).centre = -2;
        QVERIFY(near(solver.solve(first.point).point.x, {1, 0, -1}, 1e-6));
    }

    void saysWhyThereIsNoOptimum() {
        QuadraticProgram infeasible;
        infeasible.addRow({3, 3}, {{infeasible.addVariable({0, 1}, 0), 1}, {infeasible.addVariable({0, 1}, 0), 1}});
        QCOMPARE(Solver(infeasible).solve({infeasible.start()}).outcome, Outcome::Stalled);

        QuadraticProgram unbounded;
        unbounded.addVariable({0, kInfinity}, 1, {-1});
        QCOMPARE(Solver(unbounded).solve({unbounded.start()}).outcome, Outcome::Unbounded);

        DenseProblem problem = problem71();
        Solver solver(problem);
        QCOMPARE(solver.solve({{1, 5, 5, 1}}, {.maxIterations = 2}).outcome, Outcome::IterationLimit);
        QCOMPARE(solver.solve({{1, 5, 5, 1}}, {.goOn = [](const Residuals&) { return false; }}).outcome,
                 Outcome::Stopped);
    }
};

QTEST_APPLESS_MAIN(InteriorPointTest)
#include "interior_point_test.moc"
