#include "core/security/wording.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "core/ac/limits.h"
#include "core/base/wording.h"
#include "core/grid/interfaces.h"
#include "core/grid/labels.h"

namespace gridsplit::security {
namespace {

using Kind = Subject::Kind;

/// In ranking, 0.02 p.u. beyond a voltage limit weighs as much as 10% beyond a rating.
constexpr double kLoadingPerVolt = 5;
constexpr int kMostActions = 5;

double overloadOf(const ContingencyResult& result) {
    return result.overloads.empty() ? 0 : result.overloads[0].loading() - 1;
}

double voltageExcessOf(const ContingencyResult& result) {
    return result.voltages.empty() ? 0 : kLoadingPerVolt * result.voltages[0].excess();
}

double interfaceExcessOf(const ContingencyResult& result) {
    return result.interfaces.empty()
               ? 0
               : result.interfaces[0].excessMw / std::max(std::abs(result.interfaces[0].limitMw), 1.0);
}

double totalSupport(const ContingencyResult& result) {
    double mvar = 0;
    for (const ReactiveSupport& bus : result.support) {
        mvar += std::abs(bus.mvar);
    }
    return mvar;
}

std::pair<int, double> rankOf(const ContingencyResult& result) {
    if (result.outcome == ContingencyOutcome::Collapse) {
        return {3, result.support.empty() ? kInfinity : totalSupport(result)};
    }
    if (result.loadShedMw > ac::kMvaMargin) {
        return {2, result.loadShedMw};
    }
    if (result.outcome == ContingencyOutcome::Violations) {
        return {1, std::max({overloadOf(result), voltageExcessOf(result), interfaceExcessOf(result)})};
    }
    return {0, result.loadLostMw + result.generationLostMw};
}

std::string collapseOf(const ContingencyResult& result, const Network& network, GridModel model) {
    if (model == GridModel::Dc) {
        return "reactances cancel, so that there is no DC flow";
    }
    if (result.support.empty()) {
        return "the grid has no power flow, and reactive support alone gives it none";
    }
    const ReactiveSupport& most = result.support[0];
    const std::string where =
        result.support.size() == 1
            ? "at bus " + busLabel(network, most.bus)
            : fmt::format("at {}, {} of them at bus {}", counted(count(result.support), "bus", "buses"),
                          formatNumber(std::abs(most.mvar), 1), busLabel(network, most.bus));
    return fmt::format("the voltage {} {} Mvar {}",
                       most.mvar > 0 ? "collapses for lack of" : "runs away with an excess of",
                       formatNumber(totalSupport(result), 1), where);
}

std::string modelOf(const SecurityResult& result) {
    return result.model == GridModel::Dc ? "the DC model" : result.qLimits ? "AC" : "AC without reactive limits";
}

std::string secureVerdict(const SecurityResult& result) {
    int cutting = 0;
    double mostMw = 0;
    for (const ContingencyResult& each : result.contingencies) {
        cutting += each.loadLostMw > ac::kMvaMargin ? 1 : 0;
        mostMw = std::max(mostMw, each.loadLostMw);
    }
    if (result.contingencies.empty()) {
        return fmt::format("The intact grid is within its limits in {}; no contingency was checked.", modelOf(result));
    }
    const std::string cut =
        fmt::format("; {} of them {} off load, {}{} MW", formatNumber(cutting, 0), cutting == 1 ? "cuts" : "cut",
                    cutting == 1 ? "" : "at most ", formatNumber(mostMw, 1));
    return fmt::format("Secure in {} against {}{}.", modelOf(result),
                       counted(count(result.contingencies), "contingency", "contingencies"), cutting > 0 ? cut : "");
}

}  // namespace

std::vector<int> worstFirst(const SecurityResult& result) {
    std::vector<std::pair<int, double>> ranks(result.contingencies.size());
    std::ranges::transform(result.contingencies, ranks.begin(), rankOf);
    std::vector<int> places(ranks.size());
    std::iota(places.begin(), places.end(), 0);
    std::ranges::stable_sort(places, std::greater(), [&](int place) { return ranks[place]; });
    return places;
}

Subject worstSubjectOf(const SecurityResult& result, int contingency) {
    const ContingencyResult& each = result.contingencies[contingency];
    if (!each.support.empty()) {
        return {Kind::Bus, each.support[0].bus, contingency};
    }
    if (voltageExcessOf(each) > overloadOf(each)) {
        return {Kind::Bus, each.voltages[0].bus, contingency};
    }
    if (!each.overloads.empty()) {
        return {Kind::Branch, each.overloads[0].branch, contingency};
    }
    const Contingency& lost = each.contingency;
    return lost.branches.empty() ? Subject{Kind::Generator, lost.generators.at(0), contingency}
                                 : Subject{Kind::Branch, lost.branches[0], contingency};
}

std::string troubleOf(const ContingencyResult& result, const Network& network, GridModel model) {
    if (result.outcome == ContingencyOutcome::Collapse) {
        return collapseOf(result, network, model);
    }
    if (result.loadShedMw > ac::kMvaMargin) {
        return formatNumber(result.loadShedMw, 1) + " MW of load is shed";
    }
    if (interfaceExcessOf(result) > std::max(voltageExcessOf(result), overloadOf(result))) {
        return clauseOf(result.interfaces[0], network);
    }
    if (voltageExcessOf(result) > overloadOf(result)) {
        return clauseOf(result.voltages[0], network);
    }
    if (!result.overloads.empty()) {
        return clauseOf(result.overloads[0], network);
    }
    return result.surplusMw > ac::kMvaMargin
               ? fmt::format("the units give {} MW too much at their lowest outputs", formatNumber(result.surplusMw, 1))
               : "";
}

StateViolations intactViolationsOf(const SecurityResult& result, const Network& network) {
    StateViolations violations = violationsOf(result.intact, network);
    violations.voltages = result.voltages;
    if (!result.qLimits) {
        std::erase_if(violations.outputs, [](const OutputViolation& output) { return output.isReactive; });
    }
    return violations;
}

Findings judgementOf(const SecurityResult& result, const Network& network) {
    Findings findings{result.model == GridModel::Ac ? "AC contingency analysis" : "DC contingency analysis"};
    findings.severity = Severity::Alarm;
    if (std::isnan(result.intact.lossesMw) || result.summary.status == Status::Infeasible) {
        findings.verdict = unsolvedVerdict(result.summary);
        return findings;
    }
    const StateViolations intact = intactViolationsOf(result, network);
    const std::vector<int> places = worstFirst(result);
    const auto number = [&](ContingencyOutcome outcome) {
        return static_cast<int>(std::ranges::count(result.contingencies, outcome, &ContingencyResult::outcome));
    };
    const int collapses = number(ContingencyOutcome::Collapse);
    const int insecure = collapses + number(ContingencyOutcome::Violations);

    std::string trouble = intact.any() ? "on the intact grid " + clauseOf(intact, network) + '.' : "";
    if (insecure > 0) {
        const ContingencyResult& worst = result.contingencies[places[0]];
        trouble += fmt::format("{}{} of {} {} the loss of {}: {}.", trouble.empty() ? "" : " Also, ",
                               formatNumber(insecure, 0), counted(count(places), "contingency", "contingencies"),
                               insecure == 1 ? "is insecure," : "are insecure. The worst is", worst.contingency.name,
                               troubleOf(worst, network, result.model));
    }
    if (result.summary.status != Status::Solved) {
        findings.verdict = unsolvedVerdict(result.summary) + (trouble.empty() ? "." : ". So far, " + trouble);
    } else if (!trouble.empty()) {
        findings.verdict = fmt::format("Not secure in {}: {}", modelOf(result), trouble);
    } else {
        findings.verdict = secureVerdict(result);
        findings.severity = Severity::Normal;
    }

    const auto alarmIf = [](bool isTrouble) { return isTrouble ? Severity::Alarm : Severity::Normal; };
    const int broken =
        count(intact.overloads) + count(intact.voltages) + count(intact.outputs) + count(intact.interfaces);
    findings.figures = {{"Insecure contingencies", formatNumber(insecure, 0) + " of " + formatNumber(count(places), 0),
                         alarmIf(insecure > 0)},
                        {"Limits broken now", formatNumber(broken, 0), alarmIf(broken > 0)}};
    if (result.model == GridModel::Ac) {
        findings.figures.push_back({"Collapses", formatNumber(collapses, 0), alarmIf(collapses > 0)});
        findings.figures.push_back({"Losses", formatNumber(result.intact.lossesMw, 1) + " MW"});
    }
    for (int rank = 0; rank < std::min(collapses, kMostActions); ++rank) {
        const ContingencyResult& each = result.contingencies[places[rank]];
        if (!each.support.empty()) {
            findings.actions.push_back(fmt::format(
                "Make {} Mvar of reactive reserve ready near bus {}, against the loss of {}.",
                formatNumber(totalSupport(each), 1), busLabel(network, each.support[0].bus), each.contingency.name));
        }
    }
    return findings;
}

}  // namespace gridsplit::security
