#include "core/monitor/limit_alarms.h"

#include <fmt/core.h>

#include <algorithm>
#include <cctype>
#include <cmath>
#include <functional>
#include <iterator>
#include <map>
#include <span>

#include "core/base/wording.h"
#include "core/grid/interfaces.h"
#include "core/monitor/alarm_log.h"
#include "core/monitor/metered_grid.h"
#include "core/security/wording.h"

namespace gridsplit::monitoring {
namespace {

constexpr int kSingledOut = 8;
constexpr int kNamedContingencies = 5;

std::string sentenceOf(std::string clause) {
    clause[0] = static_cast<char>(std::toupper(static_cast<unsigned char>(clause[0])));
    return clause + '.';
}

/// `found` has its worst first. Those beyond the first few become one alarm.
void addWorst(std::vector<Alarm> found, std::string_view ofRest, std::vector<Alarm>& alarms,
              int singledOut = kSingledOut) {
    if (count(found) > singledOut + 1) {
        Alarm& rest = found[singledOut];
        rest.text = fmt::format("{}{} {}. The worst of them: {}", formatNumber(count(found) - singledOut, 0),
                                singledOut > 0 ? " more" : "", ofRest, rest.text);
        for (const Alarm& each : std::span(found).subspan(singledOut + 1)) {
            rest.buses.insert(rest.buses.end(), each.buses.begin(), each.buses.end());
            rest.branches.insert(rest.branches.end(), each.branches.begin(), each.branches.end());
        }
        found.resize(singledOut + 1);
    }
    std::ranges::move(found, std::back_inserter(alarms));
}

std::vector<int> branchesOf(const InterfaceFlow& flow, const Network& network) {
    std::vector<int> branches;
    for (const Interface::Term& term : network.interfaces[flow.index].terms) {
        branches.push_back(term.branch);
    }
    return branches;
}

}  // namespace

std::vector<Alarm> limitAlarms(const estimation::Condition& condition, const EstimateResult& estimate,
                               const Network& network) {
    std::vector<Alarm> overloads;
    const auto mwInto = [&](int branch, bool atFrom) { return powerInto(network, branch, atFrom, estimate).real(); };
    for (const InterfaceFlow& flow : interfaceFlows(network, LimitSet::Normal, mwInto)) {
        if (flow.excessMw > 0) {
            overloads.push_back({.kind = AlarmKind::Overload,
                                 .text = sentenceOf(clauseOf(flow, network)),
                                 .branches = branchesOf(flow, network),
                                 .excess = flow.excessMw / std::max(1.0, std::abs(flow.limitMw))});
        }
    }
    for (const auto& [branch, mva, ratingMva] : condition.overloads) {
        overloads.push_back({.kind = AlarmKind::Overload,
                             .text = "Branch " + clauseOf(Overload{branch, mva, ratingMva}, network) + '.',
                             .branches = {branch},
                             .excess = mva / ratingMva - 1});
    }
    std::vector<Alarm> voltages;
    voltages.reserve(condition.voltages.size());
    for (const auto& [bus, vm, limit] : condition.voltages) {
        voltages.push_back({.kind = AlarmKind::Voltage,
                            .text = sentenceOf(clauseOf(VoltageViolation{bus, vm, limit}, network)),
                            .buses = {bus},
                            .excess = std::abs(vm / limit - 1)});
    }
    std::vector<Alarm> alarms;
    if (condition.deadLoadMw > 0) {
        alarms.push_back({AlarmKind::Voltage,
                          fmt::format("{} dead, with {} MW of load in the case.",
                                      counted(count(condition.deadBuses), "bus is", "buses are"),
                                      formatNumber(condition.deadLoadMw, 1)),
                          condition.deadBuses});
    }
    addWorst(std::move(overloads), "branches are overloaded", alarms);
    // Units often hold their buses right on a limit.
    const auto marginal = std::ranges::stable_partition(voltages, std::not_fn(isMarginal));
    addWorst({voltages.begin(), marginal.begin()}, "voltages are outside their limits", alarms);
    addWorst({marginal.begin(), marginal.end()}, "voltages are just outside their limits", alarms, 0);
    return alarms;
}

std::vector<Alarm> securityAlarms(const SecurityResult& result, const Network& network) {
    if (result.summary.status != Status::Solved) {
        return {{AlarmKind::Insecure,
                 "The estimated state has no power flow within the units' Mvar, so its contingencies are not solved."}};
    }
    std::vector<Alarm> insecure;
    std::vector<int> times;
    std::map<std::pair<Subject::Kind, int>, size_t> placeOf;
    for (const int place : security::worstFirst(result)) {
        const ContingencyResult& each = result.contingencies[place];
        if (each.outcome == ContingencyOutcome::Secure) {
            break;
        }
        const bool isInterface = !each.interfaces.empty() && each.overloads.empty() && each.voltages.empty();
        const Subject worst =
            isInterface ? subjectOf(each.interfaces[0], network) : security::worstSubjectOf(result, place);
        const auto [entry, isNew] = placeOf.try_emplace({worst.kind, worst.index}, insecure.size());
        if (isNew) {
            Alarm& alarm = insecure.emplace_back(
                Alarm{AlarmKind::Insecure, fmt::format("After the loss of {}, {}.", each.contingency.name,
                                                       security::troubleOf(each, network, result.model))});
            (worst.kind == Subject::Kind::Branch ? alarm.branches : alarm.buses)
                .push_back(worst.kind == Subject::Kind::Generator ? network.generators[worst.index].bus : worst.index);
            alarm.excess = each.overloads.empty() ? kUnknown : each.overloads[0].loading() - 1;
            times.push_back(0);
        }
        if (++times[entry->second] <= kNamedContingencies) {
            insecure[entry->second].contingencies.push_back(each.contingency.name);
        }
    }
    for (int place = 0; place < count(insecure); ++place) {
        if (times[place] > 1) {
            insecure[place].text += fmt::format(" It is the worst element after {} too.",
                                                counted(times[place] - 1, "more contingency", "more contingencies"));
        }
    }
    std::vector<Alarm> alarms;
    if (const StateViolations units{.outputs = security::intactViolationsOf(result, network).outputs}; units.any()) {
        Alarm& alarm = alarms.emplace_back(Alarm{AlarmKind::Overload, clauseOf(units, network) + '.'});
        for (const OutputViolation& output : units.outputs) {
            const int index = output.subject.index;
            alarm.buses.push_back(output.subject.kind == Subject::Kind::DcLine ? network.dcLines[index].from
                                                                               : network.generators[index].bus);
        }
    }
    addWorst(std::move(insecure), "elements are insecure", alarms);
    return alarms;
}

}  // namespace gridsplit::monitoring
