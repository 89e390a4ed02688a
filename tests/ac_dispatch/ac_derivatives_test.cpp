// Every derivative of the AC dispatch against central differences.

#include <QTest>

#include "core/dispatch/ac/assessment.h"
#include "core/dispatch/ac/tangent.h"
#include "tests/ac_dispatch/ac_grids.h"
#include "tests/support/near.h"

using namespace gridsplit;
using namespace gridsplit::acopf;
using namespace gridsplit::test;

namespace {

using Vector = std::vector<double>;

/// A problem's functions at one point, with dense derivatives by columns.
struct Expansion {
    Expansion(interior_point::Problem& problem, const Vector& x, const Vector& y)
        : rows(y.size()),
          gradient(x.size()),
          jacobian(x.size(), Vector(y.size())),
          hessian(x.size(), Vector(x.size())) {
        const interior_point::Structure& structure = problem.structure();
        Vector first(structure.jacobian.size());
        Vector second(structure.hessian.size());
        objective = problem.evaluate(x, rows);
        problem.differentiate(x, y, {gradient, first, second});
        lagrangian = gradient;
        for (int entry = 0; entry < count(first); ++entry) {
            const auto [row, column] = structure.jacobian[entry];
            jacobian[column][row] += first[entry];
            lagrangian[column] += first[entry] * y[row];
        }
        for (int entry = 0; entry < count(second); ++entry) {
            const auto [row, column] = structure.hessian[entry];
            hessian[column][row] += second[entry];
            hessian[row][column] += row != column ? second[entry] : 0;
        }
    }

    double objective;
    Vector rows;
    Vector gradient;
    Vector lagrangian;
    std::vector<Vector> jacobian;
    std::vector<Vector> hessian;
};

Vector difference(const Vector& above, const Vector& below, double step) {
    Vector slopes;
    for (int index = 0; index < count(above); ++index) {
        slopes.push_back((above[index] - below[index]) / (2 * step));
    }
    return slopes;
}

/// A balanced point whose controls lie about `step` from those of another.
State nudged(const Setup& setup, const State& from, double step) {
    IntactProblem problem(setup, from);
    std::mt19937 random(3);
    for (const Injection& injection : setup.injections) {
        const int variable = injection.regulates ? Setup::voltageOf(injection.node) : injection.variable;
        const double way = static_cast<double>(random() % 200) / 100 - 1;
        problem.addCost(variable, {0, 1e6, from[variable] + (injection.regulates ? 0.05 : 1) * step * way});
    }
    const Vector x = interior_point::Solver(problem).solve({problem.start()}, {.feasibility = 1e-11}).point.x;
    return {x.begin(), x.begin() + count(from)};
}

}  // namespace

class AcDerivativesTest : public QObject {
    Q_OBJECT

private slots:
    void theIntactProblemHasExactFirstAndSecondDerivatives() {
        Network network = variedGrid(1);
        network.branches[1].angleMaxDeg = 20;
        network.branches[2].fromConductance = 0.01;
        addLine(network, 3, 3, 0.3, 50).tap = 1.05;
        const Setup setup(network, inAc(Security::None), {});
        std::mt19937 random(7);
        const auto draw = [&] { return 0.8 + static_cast<double>(random() % 400) / 1000; };
        IntactProblem problem(setup, State(setup.ranges.size(), 1));
        Vector x(problem.start().size());
        Vector y(problem.structure().rows.size());
        std::ranges::generate(x, draw);
        std::ranges::generate(y, [&] { return 10 * (draw() - 1); });

        constexpr double kStep = 1e-5;
        const Expansion here(problem, x, y);
        for (int column = 0; column < count(x); ++column) {
            Vector moved = x;
            moved[column] += kStep;
            const Expansion above(problem, moved, y);
            moved[column] -= 2 * kStep;
            const Expansion below(problem, moved, y);
            VERIFY_NEAR(here.gradient[column], (above.objective - below.objective) / (2 * kStep), relative(1e-5));
            QVERIFY(near(here.jacobian[column], difference(above.rows, below.rows, kStep), relative(1e-6)));
            QVERIFY(near(here.hessian[column], difference(above.lagrangian, below.lagrangian, kStep), relative(1e-5)));
        }
    }

    void tangentsForeseeTheStateAfterEveryContingency_data() {
        QTest::addColumn<bool>("corrective");
        QTest::addColumn<bool>("byVoltages");
        QTest::newRow("preventive, by voltages") << false << true;
        QTest::newRow("preventive, by controls") << false << false;
        QTest::newRow("corrective, by voltages") << true << true;
    }

    // The losses of branches, units and the spur, for each flow and for each support.
    void tangentsForeseeTheStateAfterEveryContingency() {
        QFETCH(bool, corrective);
        QFETCH(bool, byVoltages);
        Network network = variedGrid(2);
        for (Bus& bus : network.buses) {
            bus.vmEmergencyMin = 0.95;
        }
        DispatchOptions options = inAc(corrective ? Security::Corrective : Security::Preventive);
        options.generatorOutages = options.islanding = true;
        options.ramp = 1;
        const Setup setup(network, options, {});
        admm::ConvergenceTest test({}, {}, 1e-6, 1000);
        const State first = nudged(setup, solveIntact(setup, test, nullptr).optimum.state, 0.05);
        const State second = nudged(setup, first, 1e-3);
        const Assessor assessor(setup, test);
        const Lineariser lineariser(setup, first, byVoltages ? Basis::Voltages : Basis::Controls);
        const Network atFirst = setup.operating(first);
        const Network atSecond = setup.operating(second);
        ContingencyJudge before(setup, first, {atFirst, {.alwaysSupport = true}});
        ContingencyJudge after(setup, second, {atSecond, {.alwaysSupport = true}});

        int supports = 0;
        for (const int index : assessor.all()) {
            const Loss& loss = assessor.lossOf(index);
            const Consequence from = before.solve(setup.secured[index], loss, {});
            const Consequence to = after.solve(setup.secured[index], loss, {});
            std::vector<Limit> limits;
            for (const Overload& flow : before.solver().flowsOver(0.3)) {
                limits.push_back({Limit::Kind::Flow, flow.branch});
            }
            for (const ReactiveSupport& support : before.solver().support()) {
                limits.push_back({support.mvar > 0 ? Limit::Kind::LowVoltage : Limit::Kind::HighVoltage, support.bus});
                ++supports;
            }
            for (const Limit limit : limits) {
                const Sensitivity excess = excessOver(setup, before.solver(), limit);
                const double change = excessOver(setup, after.solver(), limit).value - excess.value;
                const Tangent tangent = lineariser.tangentOf(excess, before.solver(), loss, from.moves);
                VERIFY_NEAR(tangent.at(second, to.moves) - excess.value, change, Tolerance(1e-5, 0.02));
            }
        }
        QVERIFY(supports > 0);
    }
};

QTEST_APPLESS_MAIN(AcDerivativesTest)
#include "ac_derivatives_test.moc"
