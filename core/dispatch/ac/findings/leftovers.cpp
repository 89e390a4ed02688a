#include "core/dispatch/ac/findings/leftovers.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "core/base/wording.h"
#include "core/dispatch/advice.h"
#include "core/grid/labels.h"

namespace gridsplit::acopf {
namespace {

using Kind = Leftover::Kind;

class Collector {
public:
    void in(const Contingency* after, int contingency, bool isOutsideObjective = false) {
        state_ = {.after = after, .contingency = contingency, .isOutsideObjective = isOutsideObjective};
    }

    void add(Kind kind, int element, double amount) {
        if (amount == 0 && kind != Kind::Collapse) {
            return;
        }
        Leftover found = state_;
        std::tie(found.kind, found.element, found.amount) = std::tuple(kind, element, amount);
        const auto [place, isNew] = worst_.try_emplace({kind, element, found.isOutsideObjective}, found);
        if (!isNew) {
            found.states = ++place->second.states;
            place->second = std::abs(amount) > std::abs(place->second.amount) ? found : place->second;
        }
    }

    std::vector<Leftover> sorted() const {
        std::vector<Leftover> all;
        all.reserve(worst_.size());
        for (const auto& entry : worst_) {
            all.push_back(entry.second);
        }
        std::ranges::stable_sort(all, {},
                                 [](const Leftover& each) { return std::pair(each.kind, -std::abs(each.amount)); });
        return all;
    }

private:
    Leftover state_;
    std::map<std::tuple<Kind, int, bool>, Leftover> worst_;
};

void addAnalysed(Collector& collector, const DispatchResult& result, const ContingencyResult& found) {
    const auto splitting = std::ranges::find_if(result.islanding, [&](const IslandingReport& report) {
        return !report.inObjective && report.contingency.branches == found.contingency.branches &&
               report.contingency.generators == found.contingency.generators;
    });
    const bool splits = splitting != result.islanding.end();
    collector.in(&found.contingency,
                 splits ? count(result.contingencies) + static_cast<int>(splitting - result.islanding.begin()) : -1,
                 splits);
    if (found.outcome == ContingencyOutcome::Collapse) {
        collector.add(Kind::Collapse, -1, 0);
    }
    collector.add(Kind::Shedding, -1, found.loadShedMw);
    collector.add(Kind::Surplus, -1, found.surplusMw);
    for (const Overload& overload : found.overloads) {
        collector.add(Kind::Overload, overload.branch, overload.flowMva - overload.ratingMva);
    }
    for (const InterfaceFlow& flow : found.interfaces) {
        collector.add(Kind::Interface, flow.index, flow.excessMw);
    }
    for (const VoltageViolation& voltage : found.voltages) {
        collector.add(Kind::Voltage, voltage.bus, voltage.vm - voltage.limit);
    }
    for (const ReactiveSupport& support : found.support) {
        collector.add(Kind::Support, support.bus, support.mvar);
    }
}

}  // namespace

Subject Leftover::subject() const {
    if (kind == Kind::Interface) {
        return {Subject::Kind::Interface, element, contingency};
    }
    if (element >= 0) {
        return {kind == Kind::Overload ? Subject::Kind::Branch : Subject::Kind::Bus, element, contingency};
    }
    return after->branches.empty() ? Subject{Subject::Kind::Generator, after->generators.front(), contingency}
                                   : Subject{Subject::Kind::Branch, after->branches.front(), contingency};
}

std::string Leftover::unit() const {
    constexpr std::array kUnits{"", "MW", "MW", "MVA", "MW", "Mvar", "p.u."};
    return kUnits.at(static_cast<size_t>(kind));
}

std::string Leftover::describe(const Network& network) const {
    const double size = std::abs(amount);
    const std::string figure = formatNumber(size, kind == Kind::Voltage ? 4 : size < 0.1 ? 3 : 1) + " " + unit();
    const std::string when = whenOf(after);
    switch (kind) {
        case Kind::Collapse:
            return "there is no power flow " + when;
        case Kind::Shedding:
            return fmt::format("{} of load are shed {}", figure, when);
        case Kind::Surplus:
            return fmt::format("the units cannot give up {} {}", figure, when);
        case Kind::Overload:
            return fmt::format("branch {} is {} over its rating {}", branchLabel(network, element), figure, when);
        case Kind::Interface:
            return fmt::format("interface {} is {} beyond its limit {}", network.interfaces[element].name, figure,
                               when);
        case Kind::Support:
            return fmt::format("bus {} needs {} {} to hold its voltage {}", busLabel(network, element), figure,
                               amount > 0 ? "of support" : "absorbed", when);
        case Kind::Voltage:
            return fmt::format("bus {} is {} {} its limit {}", busLabel(network, element), figure,
                               amount > 0 ? "above" : "below", when);
    }
    return {};
}

std::vector<Leftover> leftoversOf(const DispatchResult& result) {
    Collector collector;
    for (const Contingency& contingency : result.ac.unsolved) {
        collector.in(&contingency, -1);
        collector.add(Kind::Collapse, -1, 0);
    }
    for (const LimitReport& limit : result.violated) {
        collector.in(limit.contingency < 0 ? nullptr : &result.contingencies[limit.contingency].contingency,
                     limit.contingency);
        const bool isBranch = limit.interfaceIndex < 0;
        collector.add(isBranch ? Kind::Overload : Kind::Interface, isBranch ? limit.branch : limit.interfaceIndex,
                      limit.overloadMw);
    }
    for (int index = 0; index < count(result.contingencies); ++index) {
        const ContingencyReport& report = result.contingencies[index];
        collector.in(&report.contingency, index);
        for (const Move& shed : report.islandShedding) {
            collector.add(shed.mw > 0 ? Kind::Shedding : Kind::Surplus, -1, std::abs(shed.mw));
        }
        for (const ReactiveSupport& support : report.support) {
            collector.add(Kind::Support, support.bus, support.mvar);
        }
    }
    for (const ContingencyResult& found : result.ac.insecure) {
        addAnalysed(collector, result, found);
    }
    return collector.sorted();
}

}  // namespace gridsplit::acopf
