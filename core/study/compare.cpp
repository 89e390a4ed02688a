#include "core/study/compare.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "core/base/wording.h"
#include "core/formats/text.h"
#include "core/study/differences.h"
#include "core/study/study.h"

namespace gridsplit {
namespace {

bool isSolved(const Contender& contender) {
    return contender.run != nullptr && contender.run->summary().status == Status::Solved;
}

template <class Keep>
std::vector<Contender> those(std::span<const Contender> contenders, const Keep& keep) {
    std::vector<Contender> kept;
    std::copy_if(contenders.begin(), contenders.end(), std::back_inserter(kept), keep);
    return kept;
}

bool ofOneProblem(std::span<const Contender> ran) {
    return std::ranges::all_of(
        ran, [&](const Contender& other) { return sameProblem(ran.front().run->request, other.run->request); });
}

bool ofOneStudy(std::span<const Contender> ran) {
    return !ran.empty() && std::ranges::all_of(ran, [&](const Contender& other) {
        return other.run->request.study == ran.front().run->request.study;
    });
}

Table mainTable(std::span<const Contender> contenders, const Column& objective) {
    Table table{"comparison",
                "Comparison",
                {{"Run"},
                 {"Status"},
                 {"Iterations"},
                 {"Time", "s", 3},
                 objective,
                 {"From the best", "relative", -2},
                 {"Remark"}}};
    const std::vector<double> distances = distancesFromBest(contenders);
    for (size_t place = 0; place < contenders.size(); ++place) {
        const Contender& contender = contenders[place];
        if (contender.run == nullptr) {
            table.rows.push_back(
                {{contender.label, "refused", {}, {}, {}, {}, contender.refusal}, {}, Severity::Notice});
            continue;
        }
        const Summary& summary = contender.run->summary();
        std::string status(statusName(summary.status));
        std::replace(status.begin(), status.end(), '_', ' ');
        table.rows.push_back({{contender.label, status, std::int64_t{summary.iterations}, summary.seconds,
                               contender.run->objective(), distances[place], summary.message},
                              {},
                              isSolved(contender) ? Severity::Normal : Severity::Alarm});
    }
    return table;
}

std::string withUnit(double value, const Column& column) {
    return formatNumber(value, column.decimals) + (column.unit.empty() ? "" : " " + column.unit);
}

template <class Measure>
const Contender& least(std::span<const Contender> solved, const Measure& measure) {
    return *std::ranges::min_element(solved, {}, [&](const Contender& any) { return measure(*any.run); });
}

/// What sets the solved runs apart: their speed where they solve one problem, else their objectives.
std::string outcome(std::span<const Contender> solved, const Column& objective, Findings& findings) {
    if (!ofOneStudy(solved)) {
        return "they are of different studies";
    }
    const Contender& lowest = least(solved, [](const Run& run) { return run.objective(); });
    if (ofOneProblem(solved)) {
        const Contender& fastest = least(solved, [](const Run& run) { return run.summary().seconds; });
        const Contender& shortest = least(solved, [](const Run& run) { return run.summary().iterations; });
        const Summary& summary = fastest.run->summary();
        findings.figures.push_back({"Fastest", fastest.label});
        findings.figures.push_back({"Fewest iterations", shortest.label});
        findings.figures.push_back({objective.title, withUnit(lowest.run->objective(), objective)});
        return fmt::format("the fastest was {}, with {} in {} s", fastest.label,
                           counted(summary.iterations, "iteration"), formatNumber(summary.seconds, 3));
    }
    const Contender& highest = least(solved, [](const Run& run) { return -run.objective(); });
    const std::string spread = withUnit(highest.run->objective() - lowest.run->objective(), objective);
    findings.figures.push_back({"Lowest", withUnit(lowest.run->objective(), objective)});
    findings.figures.push_back({"Highest", withUnit(highest.run->objective(), objective)});
    findings.figures.push_back({"Difference", spread});
    if (spread == withUnit(0, objective)) {
        return fmt::format("they agree in {}", lowerCase(objective.title));
    }
    return fmt::format("“{}” lies {} above “{}” in {}", highest.label, spread, lowest.label,
                       lowerCase(objective.title));
}

Chart iterationsChart(std::span<const Contender> solved) {
    Chart chart{"iterations", "Iterations of the solved runs", "", "Iterations"};
    Series& series = chart.series.emplace_back(Series{"Iterations", Series::Style::Bars});
    for (const Contender& contender : solved) {
        chart.labels.push_back(contender.label);
        series.values.push_back(contender.run->summary().iterations);
    }
    return chart;
}

}  // namespace

std::vector<Request> variationsOf(const Request& request, std::span<const std::string> methods,
                                  std::span<const double> rhos) {
    std::vector<std::string> names(methods.begin(), methods.end());
    if (names.empty()) {
        for (const MethodInfo& method : availableMethods()) {
            names.emplace_back(method.name);
        }
    }
    std::vector<Request> variations;
    for (const std::string& name : names) {
        for (size_t place = 0; place < std::max<size_t>(rhos.size(), 1); ++place) {
            SolverOptions& solver = variations.emplace_back(request).solver;
            solver.method = name;
            solver.rho = rhos.empty() ? solver.rho : rhos[place];
        }
    }
    return variations;
}

std::string variationLabel(const SolverOptions& solver) {
    return solver.rho ? fmt::format("{}, ρ = {}", solver.method, *solver.rho) : solver.method;
}

std::vector<Contender> contendersOf(std::span<const Run> runs) {
    std::vector<Contender> contenders;
    std::set<std::string> labels;
    for (const Run& run : runs) {
        contenders.push_back({variationLabel(run.request.solver), &run});
        labels.insert(contenders.back().label);
    }
    if (labels.size() < runs.size() || !ofOneProblem(contenders)) {
        for (Contender& contender : contenders) {
            contender.label = runLabel(*contender.run);
        }
    }
    return contenders;
}

std::vector<double> distancesFromBest(std::span<const Contender> contenders) {
    std::vector<double> distances(contenders.size(), kUnknown);
    for (size_t place = 0; place < contenders.size(); ++place) {
        const Run* run = contenders[place].run;
        if (run == nullptr) {
            continue;
        }
        double best = kUnknown;
        for (const Contender& other : contenders) {
            if (isSolved(other) && other.run->request.study == run->request.study) {
                best = std::fmin(best, other.run->objective());
            }
        }
        distances[place] = std::abs(run->objective() - best) / std::max(1.0, std::abs(best));
    }
    return distances;
}

Findings compareRuns(std::span<const Contender> contenders) {
    const std::vector<Contender> ran = those(contenders, [](const Contender& any) { return any.run != nullptr; });
    const std::vector<Contender> solved = those(contenders, isSolved);
    const auto columnFor = [](std::span<const Contender> some) {
        return ofOneStudy(some) ? studyOf(some.front().run->request.study).objectiveColumn
                                : Column{"Objective", "", -8};
    };
    const std::string share = fmt::format("{} of {}", solved.size(), contenders.size());
    Findings findings;
    findings.title = "Comparison of " + counted(count(contenders), "run");
    findings.severity = solved.empty()                      ? Severity::Alarm
                        : solved.size() < contenders.size() ? Severity::Notice
                                                            : Severity::Normal;
    findings.figures.push_back({"Solved", share, findings.severity});
    if (solved.empty()) {
        findings.verdict = "Not solved: no run reached its tolerance.";
    } else {
        findings.verdict = fmt::format("{} solved; {}.", share, outcome(solved, columnFor(solved), findings));
        findings.charts.push_back(iterationsChart(solved));
    }
    findings.tables = differencesOf(ran);
    // Between methods on one problem, what differs is detail for the workbook.
    const bool oneProblem = ofOneProblem(ran);
    for (Table& table : findings.tables) {
        table.detail = oneProblem && (ran.size() > 2 || table.id != "changed_settings");
    }
    findings.tables.insert(findings.tables.begin(), mainTable(contenders, columnFor(ran)));
    return findings;
}

Findings compareRuns(std::span<const Run> runs) {
    return compareRuns(contendersOf(runs));
}

}  // namespace gridsplit
