#include <algorithm>
#include <cmath>
#include <map>

#include "core/ac/limits.h"
#include "core/base/wording.h"
#include "core/grid/interfaces.h"
#include "core/grid/labels.h"
#include "core/security/wording.h"

namespace gridsplit {
namespace {

using Kind = Subject::Kind;

Cell ifAny(double mw) {
    return mw > 0 ? Cell(mw) : Cell();
}

/// The figure comes first, where a narrow column does not hide it.
std::string worstCell(const SecurityResult& result, int place, const Network& network) {
    const ContingencyResult& each = result.contingencies[place];
    if (each.loadShedMw > ac::kMvaMargin || (each.overloads.empty() && each.voltages.empty())) {
        return security::troubleOf(each, network, result.model);
    }
    if (const Subject worst = security::worstSubjectOf(result, place); worst.kind == Kind::Bus) {
        return formatNumber(each.voltages[0].vm, 4) + " p.u. at bus " + busLabel(network, worst.index);
    }
    const double percent = 100 * each.overloads[0].loading();
    return formatNumber(percent, percent < 100.1 ? 3 : 1) + "% on " + branchLabel(network, each.overloads[0].branch);
}

Table contingencyTable(const SecurityResult& result, const Network& network, const std::vector<int>& places) {
    Table table{
        "contingencies",
        "Contingencies",
        {{"Contingency"}, {"Outcome"}, {"Worst"}, {"Limits broken"}, {"Load lost", "MW"}, {"Output lost", "MW"}}};
    for (const int place : places) {
        const ContingencyResult& each = result.contingencies[place];
        const bool isSecure = each.outcome == ContingencyOutcome::Secure;
        const char* outcome = each.outcome == ContingencyOutcome::Collapse ? "Collapse"
                              : isSecure                                   ? "Secure"
                                                                           : "Insecure";
        const auto broken =
            static_cast<std::int64_t>(each.overloads.size() + each.voltages.size() + each.interfaces.size());
        table.rows.push_back(
            {{each.contingency.name, outcome, worstCell(result, place, network), broken > 0 ? Cell(broken) : Cell(),
              ifAny(each.loadLostMw + each.loadShedMw), ifAny(each.generationLostMw)},
             security::worstSubjectOf(result, place),
             isSecure ? Severity::Normal : Severity::Alarm});
    }
    return table;
}

/// One limit of one element, in the state where it is broken most.
struct Worst {
    Subject subject;
    const char* limitName = "";
    double value = 0;
    double limit = 0;
    std::int64_t contingencies = 0;

    double excess() const { return std::abs(value / limit - 1); }
};

/// The intact state's come first.
std::vector<Worst> worstByElement(const SecurityResult& result) {
    std::vector<Worst> all;
    std::map<std::tuple<Kind, int, bool>, int> placeOf;
    const auto add = [&](const Worst& found) {
        if (found.subject.contingency < 0) {
            return all.push_back(found);
        }
        const auto [entry, isNew] =
            placeOf.try_emplace({found.subject.kind, found.subject.index, found.value > found.limit}, count(all));
        Worst& worst = isNew ? all.emplace_back(found) : all[entry->second];
        const std::int64_t times = worst.contingencies + 1;
        worst = found.excess() > worst.excess() ? found : worst;
        worst.contingencies = times;
    };
    const auto addState = [&](const auto& state, int contingency) {
        for (const Overload& each : state.overloads) {
            add({{Kind::Branch, each.branch, contingency},
                 result.model == GridModel::Ac ? "Rating (MVA)" : "Rating (MW)",
                 each.flowMva,
                 each.ratingMva});
        }
        for (const VoltageViolation& each : state.voltages) {
            add({{Kind::Bus, each.bus, contingency},
                 each.vm > each.limit ? "Highest voltage (p.u.)" : "Lowest voltage (p.u.)",
                 each.vm,
                 each.limit});
        }
    };
    addState(result, -1);
    for (int place = 0; place < count(result.contingencies); ++place) {
        addState(result.contingencies[place], place);
    }
    std::ranges::stable_sort(all, std::greater(),
                             [](const Worst& each) { return std::pair(each.subject.contingency < 0, each.excess()); });
    return all;
}

/// Each interface on the intact grid, and after the contingency that breaks its limits most.
void addInterfaces(const SecurityResult& result, const Network& network, Table& table, std::vector<Mark>& marks) {
    const auto add = [&](const InterfaceFlow& flow, int contingency, Cell times) {
        const Subject subject = subjectOf(flow, network, contingency);
        table.rows.push_back({{network.interfaces[flow.index].name,
                               contingency < 0 ? "Intact grid" : result.contingencies[contingency].contingency.name,
                               "Interface (MW)", flow.flowMw, flow.limitMw,
                               flow.limitMw != 0 ? Cell(100 * flow.flowMw / flow.limitMw) : Cell(), std::move(times)},
                              subject,
                              Severity::Alarm});
        for (const Interface::Term& term : network.interfaces[flow.index].terms) {
            marks.push_back({{Kind::Branch, term.branch, contingency}, Severity::Alarm, "Interface over its limit"});
        }
    };
    for (const InterfaceFlow& intact : result.interfaces) {
        if (intact.excessMw > 0) {
            add(intact, -1, {});
        }
        std::pair<InterfaceFlow, int> worst;
        std::int64_t times = 0;
        for (int place = 0; place < count(result.contingencies); ++place) {
            const std::vector<InterfaceFlow>& broken = result.contingencies[place].interfaces;
            if (const auto flow = std::ranges::find(broken, intact.index, &InterfaceFlow::index);
                flow != broken.end()) {
                ++times;
                worst = flow->excessMw > worst.first.excessMw ? std::pair(*flow, place) : worst;
            }
        }
        if (times > 0) {
            add(worst.first, worst.second, times);
        }
    }
}

Table violationTable(const SecurityResult& result, const Network& network, std::vector<Mark>& marks) {
    Table table{"violations",
                "Violated elements",
                {{"Element"},
                 {"Worst state"},
                 {"Limit broken"},
                 {"Value", "", -4},
                 {"Limit", "", -4},
                 {"Of the limit", "%"},
                 {"Contingencies"}}};
    for (const OutputViolation& each : security::intactViolationsOf(result, network).outputs) {
        const int index = each.subject.index;
        table.rows.push_back(
            {{each.subject.kind == Kind::DcLine ? dcLineLabel(network, index) : generatorLabel(network, index),
              "Intact grid", each.isReactive ? "Output (Mvar)" : "Output (MW)", each.output, each.limit, Cell(),
              Cell()},
             each.subject,
             Severity::Alarm});
        marks.push_back({each.subject, Severity::Alarm, "Outside its limits"});
    }
    addInterfaces(result, network, table, marks);
    for (const Worst& each : worstByElement(result)) {
        const auto [kind, index, contingency, ofAcCheck] = each.subject;
        const bool isNow = contingency < 0;
        table.rows.push_back(
            {{kind == Kind::Bus ? busLabel(network, index) : branchLabel(network, index),
              isNow ? "Intact grid" : result.contingencies[contingency].contingency.name, each.limitName, each.value,
              each.limit, 100 * each.value / each.limit, isNow ? Cell() : Cell(each.contingencies)},
             each.subject,
             Severity::Alarm});
        const std::string meaning = kind == Kind::Bus ? "Voltage out of limits" : "Overloaded";
        marks.push_back({each.subject, Severity::Alarm, meaning + (isNow ? "" : " after a contingency")});
    }
    return table;
}

Table supportTable(const SecurityResult& result, const Network& network, const std::vector<int>& places,
                   std::vector<Mark>& marks) {
    Table table{"support", "Reactive power lacking", {{"Contingency"}, {"Bus"}, {"Support", "Mvar"}}};
    for (const int place : places) {
        const ContingencyResult& each = result.contingencies[place];
        for (const ReactiveSupport& bus : each.support) {
            table.rows.push_back({{each.contingency.name, busLabel(network, bus.bus), bus.mvar},
                                  {Kind::Bus, bus.bus, place},
                                  Severity::Alarm});
        }
        if (!each.support.empty()) {
            marks.push_back(
                {security::worstSubjectOf(result, place), Severity::Alarm, "Collapses after a contingency"});
        }
    }
    return table;
}

}  // namespace

Findings findingsOf(const SecurityResult& result, const Network& network) {
    Findings findings = security::judgementOf(result, network);
    const std::vector<int> places = security::worstFirst(result);
    findings.tables.push_back(contingencyTable(result, network, places));
    findings.tables.push_back(violationTable(result, network, findings.marks));
    if (Table support = supportTable(result, network, places, findings.marks); !support.rows.empty()) {
        findings.tables.push_back(std::move(support));
    }
    if (!result.interfaces.empty()) {
        findings.tables.push_back(interfaceTable(result.interfaces, network));
    }
    for (Table& table : findingsOf(result.intact, network).tables) {
        if (result.model == GridModel::Ac || table.id != "buses") {
            table.detail = true;
            findings.tables.push_back(std::move(table));
        }
    }
    return findings;
}

}  // namespace gridsplit
