#include "core/dispatch/solver/contingency_set.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "core/dc/outage.h"
#include "core/security/contingency_list.h"
#include "core/security/dc/aftermath_flows.h"

namespace gridsplit::scopf {
namespace {

/// A branch that leaves less than this share of a transfer between its ends to other paths gets an exact look.
constexpr double kDoubtfulShare = 1e-7;

bool makesNoPower(const Generator& unit) {
    return unit.pMin == 0 && unit.pMax == 0;
}

/// Only negative reactances, or vast ones, can leave a connected grid without a unique flow.
bool hasOddReactances(const Network& network) {
    constexpr double kVastReactance = 1e3;  // p.u.
    return std::ranges::any_of(network.branches, [&](const Branch& branch) {
        return network.isLive(branch) && (branch.x < 0 || branch.x > kVastReactance);
    });
}

class Sorter {
public:
    Sorter(const dc::Model& model, bool islanding)
        : model_(model),
          network_(model.network()),
          islanding_(islanding),
          finder_(network_),
          adjacency_(network_),
          isBridge_(network_.branches.size(), false),
          ownResponses_(hasOddReactances(network_) ? model.roughOwnResponses() : std::vector<double>()) {
        for (const Bridge& bridge : findBridges(network_, std::vector<double>(network_.generators.size()))) {
            isBridge_[bridge.branch] = true;
        }
    }

    void sort(Contingency contingency, ContingencySet& set) const {
        const bool isOneBranch = contingency.branches.size() == 1 && contingency.generators.empty();
        if (isOneBranch && isBridge_[contingency.branches[0]] && !islanding_) {
            set.islanding.push_back(std::move(contingency));
            return;
        }
        Loss loss = lossOf(contingency);
        if (leavesNoUniqueFlow(loss.opened)) {
            const std::string_view cause = model_.causeOfSingularity();
            set.warnings.push_back(fmt::format("Contingency '{}' is left out: it leaves no unique DC flow, as {}.",
                                               contingency.name, cause));
            set.notChecked.push_back(fmt::format("contingency '{}', after which {}", contingency.name, cause));
        } else if (loss.cutOff.empty() || islanding_ || (contingency.branches.size() > 1 && cutsOffNothing(loss))) {
            set.secured.push_back(std::move(contingency));
            set.losses.push_back(std::move(loss));
        } else {
            set.islanding.push_back(std::move(contingency));
        }
    }

private:
    Loss lossOf(const Contingency& contingency) const {
        const security::Aftermath aftermath = finder_.after(contingency);
        Loss loss{dc::branchesToOpen(network_, contingency, !aftermath.deadBuses.empty()),
                  {aftermath.deadBuses.begin(), aftermath.deadBuses.begin() + aftermath.busesCutOff},
                  {},
                  aftermath.lostUnits,
                  aftermath.stoppedDcLines};
        for (const int bus : aftermath.deadBuses) {
            loss.deadBranches.insert(loss.deadBranches.end(), adjacency_.branches.begin() + adjacency_.start[bus],
                                     adjacency_.branches.begin() + adjacency_.start[bus + 1]);
        }
        for (std::vector<int>* list : {&loss.cutOff, &loss.deadBranches, &loss.units}) {
            std::ranges::sort(*list);
        }
        std::set<int> islands;
        const auto upset = [&](int bus, double fixedMw = 0) {
            islands.insert(model_.islands().ofBus[bus]);
            if (fixedMw != 0) {
                loss.fixedChanges.push_back({bus, fixedMw});
            }
        };
        for (const int bus : loss.cutOff) {
            if (const double mw = network_.buses[bus].loadMw + network_.buses[bus].shuntMw; mw != 0) {
                upset(bus, mw);
            }
        }
        for (const int unit : loss.units) {
            upset(network_.generators[unit].bus);
        }
        for (const int line : loss.dcLines) {
            upset(network_.dcLines[line].from);
            upset(network_.dcLines[line].to, network_.dcLines[line].lossMw);
        }
        loss.islands.assign(islands.begin(), islands.end());
        return loss;
    }

    bool cutsOffNothing(const Loss& loss) const {
        return std::ranges::all_of(loss.cutOff, [&](int bus) { return network_.buses[bus].loadMw == 0; }) &&
               std::ranges::all_of(loss.units, [&](int index) {
                   const Generator& unit = network_.generators[index];
                   return makesNoPower(unit) || !std::ranges::binary_search(loss.cutOff, unit.bus);
               });
    }

    bool leavesNoUniqueFlow(const std::vector<int>& opened) const {
        if (ownResponses_.empty() || opened.empty()) {
            return false;
        }
        const double elsewhere = 1 - ownResponses_[opened[0]] / model_.shiftGain(opened[0]);
        return (opened.size() > 1 || !(std::abs(elsewhere) > kDoubtfulShare)) &&
               dc::Outage(model_, opened).isSingular();
    }

    const dc::Model& model_;
    const Network& network_;
    bool islanding_;
    security::AftermathFinder finder_;
    Adjacency adjacency_;
    std::vector<bool> isBridge_;
    std::vector<double> ownResponses_;  ///< Empty where no outage can be singular.
};

}  // namespace

ContingencySet chooseContingencies(const dc::Model& model, const DispatchOptions& options,
                                   const std::optional<ContingencyList>& given) {
    if (options.security == Security::None) {
        ContingencySet set;
        if (given || options.generatorOutages || options.islanding) {
            set.warnings.emplace_back("The contingencies are not used, because the security is 'none'.");
        }
        return set;
    }
    const Network& network = model.network();
    ContingencyList list = security::listContingencies(network, given, options.generatorOutages);
    ContingencySet set{.warnings = std::move(list.warnings), .notChecked = std::move(list.notChecked)};
    const Sorter sorter(model, options.islanding);
    for (Contingency& contingency : list.contingencies) {
        // The DC model does not see the loss of a synchronous condenser.
        const bool changesNothing = options.generatorOutages && contingency.branches.empty() &&
                                    contingency.generators.size() == 1 &&
                                    makesNoPower(network.generators[contingency.generators[0]]);
        if (!changesNothing) {
            sorter.sort(std::move(contingency), set);
        }
    }
    return set;
}

}  // namespace gridsplit::scopf
