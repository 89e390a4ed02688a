// One suite for every method.

#include <QTest>
#include <cmath>
#include <random>

#include "core/admm/canonical.h"
#include "core/admm/solver.h"
#include "tests/support/thread_cluster.h"

using namespace gridsplit;

namespace {

/// f(x) = ½ weight·(x − centre)² on each row, with A = sign·I.
class Spring : public admm::Block {
public:
    Spring(double weight, double centre, double sign) : weight_(weight), centre_(centre), sign_(sign) {}

    void minimise(std::span<const double> target, double rho, std::span<double> image) override {
        for (size_t row = 0; row < target.size(); ++row) {
            image[row] = sign_ * (weight_ * centre_ + rho * sign_ * target[row]) / (weight_ + rho);
        }
    }

private:
    double weight_;
    double centre_;
    double sign_;
};

CanonicalProblem counterExample() {
    CanonicalProblem problem{{0, 0, 0}};
    for (const auto& column : {std::vector<double>{1, 1, 1}, {1, 1, 2}, {1, 2, 2}}) {
        problem.blocks.push_back({.a = {{column[0]}, {column[1]}, {column[2]}}, .start = {1}});
    }
    return problem;
}

/// Two strongly convex blocks, wide enough to be run on separate threads.
CanonicalProblem wideProblem() {
    std::mt19937 random(7);
    std::uniform_real_distribution<double> draw(-1, 1);
    constexpr int kSize = 80;
    CanonicalProblem problem{{1, 2, 3}, {{}, {}}};
    for (CanonicalBlock& block : problem.blocks) {
        block.a.assign(3, std::vector<double>(kSize));
        block.quadratic.assign(kSize, std::vector<double>(kSize));
        for (int j = 0; j < kSize; ++j) {
            block.quadratic[j][j] = 2 + draw(random);
            for (auto& row : block.a) {
                row[j] = draw(random);
            }
        }
    }
    return problem;
}

CanonicalResult solveText(const std::string& text, const SolverOptions& options = {}) {
    return solveCanonical(readCanonicalProblem({"problem.json", text}), options);
}

std::string refusal(const std::string& text, const SolverOptions& options = {}) {
    try {
        solveText(text, options);
    } catch (const InputError& error) {
        return error.what();
    }
    return "accepted";
}

}  // namespace

class MethodsTest : public QObject {
    Q_OBJECT

    static void everyMethod() {
        QTest::addColumn<QString>("method");
        for (const MethodInfo& method : availableMethods()) {
            QTest::newRow(std::string(method.name).c_str()) << QString::fromUtf8(method.name);
        }
    }

    static SolverOptions options() {
        QFETCH(QString, method);
        return {.method = method.toStdString()};
    }

private slots:
    void sharesLoadByMarginalCost_data() { everyMethod(); }
    // min x² + 2y², x + y = 3: 2x = 4y = λ, so x = 2, y = 1 and λ = 4.
    void sharesLoadByMarginalCost() {
        SolverOptions solver = options();
        solver.rho = 1;
        const auto result = solveText(R"({"c":[3],"blocks":[{"A":[[1]],"Q":[[2]]},{"A":[[1]],"Q":[[4]]}]})", solver);
        QCOMPARE(result.summary.status, Status::Solved);
        QVERIFY(std::abs(result.x[0][0] - 2) < 1e-4);
        QVERIFY(std::abs(result.multipliers[0] - 4) < 1e-4);
        QVERIFY(std::abs(result.objective - 6) < 1e-4);
    }

    void keepsBoundsAndSparsity_data() { everyMethod(); }
    // min |a| + |b| + y², a + 2b + y = 4, b ≤ 1: b = 1, then 2y = 1 and a = 1.5.
    void keepsBoundsAndSparsity() {
        SolverOptions solver = options();
        solver.rho = 0.3;
        const auto result =
            solveText(R"({"c":[4],"blocks":[{"A":[[1,2]],"l1":1,"upper":[null,1]},{"A":[[1]],"Q":[[2]]}]})", solver);
        QCOMPARE(result.summary.status, Status::Solved);
        QVERIFY(std::abs(result.x[0][0] - 1.5) < 1e-4);
        QVERIFY(std::abs(result.objective - 2.75) < 1e-4);
    }

    void meetsTheCounterExample_data() { everyMethod(); }
    void meetsTheCounterExample() {
        const SolverOptions solver = options();
        if (solver.method == "two-block") {
            QVERIFY_THROWS_EXCEPTION(InputError, solveCanonical(counterExample(), solver));
            return;
        }
        const auto result = solveCanonical(counterExample(), solver);
        if (solver.method == "gauss-seidel" || solver.method == "jacobian") {
            QCOMPARE(result.summary.status, Status::Diverged);
            QVERIFY(result.summary.iterations < 1000);
            QVERIFY(result.summary.primalResidual > 1e3);
            return;
        }
        QCOMPARE(result.summary.status, Status::Solved);
        for (const auto& x : result.x) {
            QVERIFY(std::abs(x[0]) < 1e-3);
        }
    }

    void ignoresTheThreadCount_data() { everyMethod(); }
    void ignoresTheThreadCount() {
        SolverOptions solver = options();
        solver.maxIterations = 15;
        solver.threads = 1;
        const auto alone = solveCanonical(wideProblem(), solver);
        solver.threads = 2;
        QVERIFY(alone.x == solveCanonical(wideProblem(), solver).x);
    }

    void ignoresTheRankCount_data() { everyMethod(); }
    void ignoresTheRankCount() {
        const SolverOptions solver = options();
        const auto solveChain = [&](Cluster& cluster) {
            admm::Problem problem;
            problem.addRows(5, 1);
            for (int link = 0; link < 4; ++link) {
                auto spring = cluster.owns(link) ? std::make_unique<Spring>(3, link, link % 2 == 0 ? 1 : -1) : nullptr;
                problem.addBlock(std::move(spring), std::vector{link, link + 1}, cluster.ownerOf(link));
            }
            admm::ConvergenceTest convergence(solver, {.cluster = &cluster}, 1e-9, 25);
            admm::Solver driver(problem, {}, convergence);
            driver.run([](const admm::Iterate&, const admm::Residuals&) { return false; });
            return driver.iterate().multipliers;
        };
        std::vector<std::vector<double>> found(3);
        test::ThreadCluster::run(3, [&](Cluster& cluster) { found[cluster.rank()] = solveChain(cluster); });
        QVERIFY(found == std::vector(3, solveChain(Cluster::alone())));
    }

    void stopsWhenAsked_data() { everyMethod(); }
    void stopsWhenAsked() {
        std::stop_source source;
        const RunControl control{source.get_token(), [&](const Progress& progress) {
                                     if (progress.iteration == 2) {
                                         source.request_stop();
                                     }
                                 }};
        const Summary summary = solveCanonical(wideProblem(), options(), control).summary;
        QCOMPARE(summary.status, Status::Cancelled);
        QCOMPARE(summary.iterations, 2);
        QCOMPARE(count(summary.history), 2);
    }

    void keepsItsLimits_data() { everyMethod(); }
    void keepsItsLimits() {
        SolverOptions solver = options();
        solver.maxIterations = 2;
        QCOMPARE(solveCanonical(wideProblem(), solver).summary.status, Status::IterationLimit);
        solver.timeLimitSeconds = 1e-12;
        QCOMPARE(solveCanonical(wideProblem(), solver).summary.status, Status::TimeLimit);
    }

    void neverSolvesAnUnboundedProblem_data() { everyMethod(); }
    void neverSolvesAnUnboundedProblem() {
        SolverOptions solver = options();
        solver.maxIterations = 500;
        for (const char* text : {R"({"c":[0],"blocks":[{"A":[[1]],"q":[-1]},{"A":[[-1]]}]})",
                                 R"({"c":[0],"blocks":[{"A":[[1,-1]],"q":[-1,0]},{"A":[[1]],"Q":[[1]]}]})"}) {
            QVERIFY(solveText(text, solver).summary.status != Status::Solved);
        }
    }

    // One sweep from x = 0 with ρ = 1: x = 3/3 = 1, then y = (3 − 1)/5, then λ = 3 − 1.4.
    void gaussSeidelTakesThePublishedStep() {
        const auto result = solveText(R"({"c":[3],"blocks":[{"A":[[1]],"Q":[[2]]},{"A":[[1]],"Q":[[4]]}]})",
                                      {.method = "gauss-seidel", .rho = 1, .maxIterations = 1});
        QCOMPARE(result.x[0][0], 1.0);
        QCOMPARE(result.x[1][0], 0.4);
        QCOMPARE(result.multipliers[0], 1.6);
    }

    // Two springs that must agree meet at the weighted mean of their centres: (2·0 + 29·31)/31 = 29.
    void andersonBeatsThePlainIteration() {
        const auto iterationsOf = [](const char* method) {
            admm::Problem problem;
            problem.addRows(1);
            problem.addBlock(std::make_unique<Spring>(2, 0, 1), std::vector{0});
            problem.addBlock(std::make_unique<Spring>(29, 31, -1), std::vector{0});
            admm::ConvergenceTest convergence({.method = method}, {}, 1e-10, 1000);
            admm::Solver driver(problem, {}, convergence, {admm::Tuning::Acceleration::Anderson});
            driver.run([](const admm::Iterate&, const admm::Residuals& residuals) { return residuals.within(1e-10); });
            return std::abs(driver.iterate().images[0] - 29) < 1e-7 ? convergence.iterations() : -1;
        };
        QCOMPARE(iterationsOf("auto"), 3);
        QVERIFY(iterationsOf("two-block") > 20);
    }

    void provesInfeasibility() {
        const auto result = solveText(R"({"c":[3],"blocks":[{"A":[[1]],"upper":1},{"A":[[1]],"upper":1}]})");
        QCOMPARE(result.summary.status, Status::Infeasible);
    }

    void refusesBadInput() {
        const auto says = [](const std::string& text, const char* part) { return text.find(part) != text.npos; };
        QVERIFY(says(refusal("{\n\"c\": [1,\n}"), "problem.json, line 3: not valid JSON"));
        QVERIFY(says(refusal(R"({"c":[1,2],"blocks":[{"A":[[1]]}]})"), "block 1 has 1 rows in 'A', but needs 2"));
        QVERIFY(says(refusal(R"({"c":[1],"blocks":[{"A":[[1]],"Q":[[-1]]}]})"), "not convex"));
        QVERIFY(says(refusal(R"({"c":[1],"blocks":[{"A":[[1]],"uper":[1]}]})"), "unknown field 'uper'"));
        QVERIFY(says(refusal(std::string(100'000, '[')), "nested too deeply"));
        QVERIFY(says(refusal(R"({"c":[1],"blocks":[{"A":[[1]]}]})", {.alpha = 1}), "alpha is 1, but must be"));
        QVERIFY(says(refusal(R"({"c":[1],"blocks":[{"A":[[1]]}]})", {.method = "newton"}), "one of auto, two-block"));
    }
};

QTEST_APPLESS_MAIN(MethodsTest)
#include "methods_test.moc"
