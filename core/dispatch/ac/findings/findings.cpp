#include "core/dispatch/ac/findings/findings.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "core/ac/voltage_profile.h"
#include "core/base/wording.h"
#include "core/dc/live_grid.h"
#include "core/dispatch/ac/findings/actions.h"
#include "core/dispatch/ac/findings/tables.h"
#include "core/grid/labels.h"

namespace gridsplit::acopf {
namespace {

/// Empty if the dispatch leaves nothing wrong.
std::string describeTrouble(const DispatchResult& result, const Network& network,
                            const std::vector<Leftover>& leftovers) {
    std::string text;
    if (!result.deadBuses.empty()) {
        text = "nothing serves " + dc::describeDeadBuses(network, result.deadBuses, result.deadLoadMw);
    }
    if (!leftovers.empty()) {
        text += (text.empty() ? "" : "; ") + leftovers.front().describe(network);
    }
    if (count(leftovers) > 1) {
        text += fmt::format(", and {} broken", counted(count(leftovers) - 1, "more limit is", "more limits are"));
    }
    return text;
}

std::string verdictOf(const DispatchResult& result, const std::string& trouble) {
    const int checked = result.contingenciesChecked + result.ac.splittingChecked;
    const std::string contingencies = counted(checked, "contingency", "contingencies");
    const std::string scope = checked > 0 ? "in AC, against " + contingencies : "in AC, on the intact grid only";
    if (result.summary.status != Status::Solved) {
        return fmt::format("{} With the best dispatch so far, {} ({}).", unsolvedVerdict(result.summary),
                           trouble.empty() ? "no limit that was checked is broken" : trouble, scope);
    }
    const std::string subject = result.minimisesMovement
                                    ? "the least redispatch from the present outputs, as the case has no costs,"
                                    : "this dispatch";
    if (!trouble.empty()) {
        return fmt::format("Not secure: with {} {} ({}).", result.minimisesMovement ? subject : subject + ",", trouble,
                           scope);
    }
    if (checked == 0) {
        return fmt::format("With {} the intact grid is within its limits in AC, but no contingency was checked.",
                           subject);
    }
    const auto redispatched = std::ranges::count_if(
        result.contingencies, [](const ContingencyReport& report) { return !report.generatorMoves.empty(); });
    return fmt::format("Secure: {} withstands {} in AC{}.", subject, contingencies,
                       redispatched > 0 ? fmt::format(", {} of them with a redispatch", formatNumber(redispatched, 0))
                                        : ", with every flow and voltage within its limits");
}

void addFigures(std::vector<Figure>& figures, const DispatchResult& result, const std::vector<Leftover>& leftovers) {
    figures.push_back({"Losses", megawatts(result.ac.state.lossesMw)});
    const auto support = std::ranges::find(leftovers, Leftover::Kind::Support, &Leftover::kind);
    if (support != leftovers.end()) {
        figures.push_back({"Most support at a bus", formatNumber(support->amount, 1) + " Mvar", Severity::Alarm});
    }
    if (!result.ac.unsolved.empty()) {
        figures.push_back({"Contingencies with no state", formatNumber(count(result.ac.unsolved), 0), Severity::Alarm});
    }
}

}  // namespace

void addFindingsInAc(Findings& findings, const DispatchResult& result, const Network& network, const Advice& advice) {
    const std::vector<Leftover> leftovers = leftoversOf(result);
    const std::string trouble = describeTrouble(result, network, leftovers);
    findings.title += " in AC";
    findings.verdict = verdictOf(result, trouble);
    findings.severity = !trouble.empty() || result.summary.status != Status::Solved ? Severity::Alarm
                        : findings.notChecked.empty()                               ? Severity::Normal
                                                                                    : Severity::Notice;
    findings.actions = actionsInAc(result, network, advice, leftovers);
    addFigures(findings.figures, result, leftovers);
    std::set<int> marked;
    for (const Leftover& each : leftovers) {
        if (each.subject().kind == Subject::Kind::Bus && marked.insert(each.element).second) {
            const Mark mark{each.subject(), Severity::Alarm, "Voltage not held"};
            findings.marks.push_back(mark);
        }
    }
    findings.charts.push_back(voltageProfile(result.ac.state, network));
    completeTables(findings.tables, result, network, leftovers);
}

}  // namespace gridsplit::acopf
