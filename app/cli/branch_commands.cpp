#include "app/cli/commands.h"
#include "app/cli/requests.h"
#include "app/cli/terminal.h"
#include "core/base/parallel.h"
#include "core/base/verdict_fields.h"
#include "core/grid/labels.h"
#include "core/relief/factors.h"
#include "core/security/aftermath.h"
#include "core/study/branch_questions.h"
#include "core/study/gaps.h"

namespace gridsplit::cli {
namespace {

constexpr size_t kRowsOnScreen = 12;

std::optional<Contingency> contingencyOf(const Invocation& invocation, const QuestionedGrid& grid) {
    return invocation.after ? std::optional(grid.contingencyCalled(*invocation.after)) : std::nullopt;
}

}  // namespace

Exit showRelief(const Invocation& invocation) {
    const QuestionedGrid grid(requestOf(invocation, Cluster::alone()));
    ReliefResult result = grid.reliefOf(grid.branchCalled(invocation.branch), contingencyOf(invocation, grid));
    Findings findings = findingsOf(result, *grid.network);
    nameScope(findings, *grid.network);
    admitGaps(findings, {});
    if (invocation.json) {
        Verdict verdict = verdictOf(findings);
        printVerbatim(writeJsonText([&](Fields& fields) {
                          describe(fields, result, *grid.network);
                          fields.object("verdict", [&](Fields& item) { describe(item, verdict); });
                      }) +
                      '\n');
        return exitFor(result.summary.status);
    }
    printOverview(findings);
    for (const Table& table : findings.tables) {
        printTable(table, kRowsOnScreen);
    }
    printWarnings(result.summary.warnings);
    return exitFor(result.summary.status);
}

Exit showFactors(const Invocation& invocation) {
    const QuestionedGrid grid(requestOf(invocation, Cluster::alone()));
    const std::optional<Contingency> lost = contingencyOf(invocation, grid);
    const Network network =
        lost ? security::networkAfter(*grid.network, *lost, security::AftermathFinder(*grid.network).after(*lost))
             : *grid.network;
    DistributionFactors factors;
    withThreads(grid.threads, [&] { factors = distributionFactors(network, grid.branchCalled(invocation.branch)); });
    if (invocation.json) {
        printVerbatim(writeJsonText([&](Fields& fields) { describe(fields, factors, network); }) + '\n');
        return Exit::Done;
    }
    const Branch& branch = network.branches[factors.branch];
    printLine("The DC flow on branch " + branchLabel(network, factors.branch) + ", from bus " +
              busLabel(network, branch.from) + (lost ? ", after the loss of " + lost->name : "") +
              ". --json gives the whole rows.");
    for (const Table& table : tablesOf(factors, network)) {
        printTable(table, kRowsOnScreen);
    }
    return Exit::Done;
}

}  // namespace gridsplit::cli
