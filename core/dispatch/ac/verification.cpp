#include "core/dispatch/ac/verification.h"

#include <map>

#include "core/ac/limits.h"
#include "core/base/wording.h"

namespace gridsplit::acopf {
namespace {

using Equipment = std::pair<std::vector<int>, std::vector<int>>;

Equipment equipmentOf(const Contingency& contingency) {
    return {contingency.branches, contingency.generators};
}

bool isClear(const Consequence& consequence) {
    return consequence.hasState &&
           std::ranges::all_of(consequence.excesses, [](const Excess& excess) { return excess.mva <= ac::kMvaMargin; });
}

/// For each contingency outside the objective, a redispatch that clears it where sharing by Pmax does not.
std::vector<Moves> curesOfUnsecured(const Setup& setup, const Assessor& assessor, const State& state,
                                    const std::stop_token& stop) {
    return assessor.forEach<Moves>(state, count(setup.unsecured), [&](ContingencyJudge& judge, int slot) {
        const Contingency& contingency = setup.unsecured[slot];
        security::ContingencySolver& solver = judge.solver();
        if (stop.stop_requested() || (solver.solve(contingency) == security::ContingencySolver::Outcome::PowerFlow &&
                                      solver.flowsOver(1).empty() && setup.network.interfaces.empty())) {
            return Moves();
        }
        const Loss loss(setup, solver.aftermath());
        const Consequence relieved = judge.relieve(contingency, loss, judge.solve(contingency, loss, {}));
        return isClear(relieved) ? relieved.moves : Moves();
    });
}

/// The redispatch of each contingency that has one.
std::map<Equipment, Redispatch> plannedActions(const Setup& setup, const Assessor& assessor, const Assessment& at,
                                               const std::stop_token& stop) {
    std::map<Equipment, Redispatch> actions;
    const auto add = [&](const Contingency& contingency, const Moves& moves) {
        if (!moves.empty()) {
            actions[equipmentOf(contingency)] = Cover{moves}.inMegawatts(setup);
        }
    };
    if (setup.isCorrective()) {
        const std::vector<Moves> cures = curesOfUnsecured(setup, assessor, at.optimum.state, stop);
        for (int slot = 0; slot < count(cures); ++slot) {
            add(setup.unsecured[slot], cures[slot]);
        }
        for (const int index : assessor.all()) {
            add(setup.secured[index], at.consequences[index].moves);
        }
    }
    return actions;
}

void describeIslanding(const Setup& setup, const Network& operating, const std::map<Equipment, Redispatch>& actions,
                       DispatchResult& result) {
    const security::AftermathFinder finder(operating);
    std::map<Equipment, const ContingencyResult*> insecure;
    for (const ContingencyResult& each : result.ac.insecure) {
        insecure[equipmentOf(each.contingency)] = &each;
    }
    for (const std::vector<Contingency>* list : {&setup.unsecured, &setup.secured}) {
        for (const Contingency& contingency : *list) {
            if (!finder.splits(contingency)) {
                continue;
            }
            const security::Aftermath aftermath = finder.after(contingency);
            IslandingReport& report =
                result.islanding.emplace_back(IslandingReport{contingency, aftermath.busesCutOff, aftermath.loadLostMw,
                                                              aftermath.generationLostMw, list == &setup.secured});
            if (const auto action = actions.find(equipmentOf(contingency));
                action != actions.end() && !report.inObjective) {
                for (int unit = 0; unit < count(action->second.unitMw); ++unit) {
                    if (action->second.unitMw[unit] != 0) {
                        report.generatorMoves.push_back({unit, action->second.unitMw[unit]});
                    }
                }
            }
            if (const auto found = insecure.find(equipmentOf(contingency));
                found != insecure.end() && !report.inObjective) {
                report.shedMw = found->second->loadShedMw;
                report.surplusMw = found->second->surplusMw;
                for (const auto& [branch, mva, rating] : found->second->overloads) {
                    report.overloads.push_back({-1, branch, mva, rating, mva - rating});
                }
            }
        }
    }
}

}  // namespace

std::vector<std::string> verify(const Setup& setup, const Assessor& assessor, const Assessment& at,
                                const RunControl& control, DispatchResult& result) {
    result.checksIslanding = true;
    if (setup.listed.contingencies.empty()) {
        return {};
    }
    const Network operating = setup.operating(at.optimum.state);
    const std::map<Equipment, Redispatch> actions = plannedActions(setup, assessor, at, control.stop);
    SecurityInputs inputs{ContingencyList{setup.unsecured}, [&](const Contingency& contingency) {
                              const auto found = actions.find(equipmentOf(contingency));
                              return found != actions.end() ? found->second : Redispatch();
                          }};
    std::vector<Contingency>& list = inputs.contingencies->contingencies;
    if (result.violated.empty() && std::ranges::all_of(at.consequences, isClear)) {
        list.insert(list.end(), setup.secured.begin(), setup.secured.end());
    }
    SecurityResult analysis;
    if (!list.empty()) {
        analysis = analyseSecurity(operating, {.spreadSlack = true}, inputs, {control.stop, {}, control.cluster});
    }
    const int missed = count(list) - count(analysis.contingencies);
    std::ranges::copy_if(analysis.contingencies, std::back_inserter(result.ac.insecure),
                         [](const ContingencyResult& each) { return each.outcome != ContingencyOutcome::Secure; });
    describeIslanding(setup, operating, actions, result);
    result.ac.splittingChecked = missed == 0 ? count(setup.unsecured) : 0;
    if (missed == 0) {
        return {};
    }
    return {counted(missed, "contingency", "contingencies") + ", which the last security analysis did not reach"};
}

}  // namespace gridsplit::acopf
