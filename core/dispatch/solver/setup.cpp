#include "core/dispatch/solver/setup.h"

namespace gridsplit::scopf {
namespace {

constexpr double kDefaultRampShare = 0.1;

double reachOf(const Generator& unit, const dc::CostCurve& cost, std::optional<double> ramp) {
    const double reach = ramp || unit.ramp10 <= 0 ? ramp.value_or(kDefaultRampShare) * cost.range() : unit.ramp10;
    return std::min(reach, cost.range());
}

}  // namespace

Setup::Setup(const Network& network, const DispatchOptions& options, const std::optional<ContingencyList>& given)
    : network(network),
      security(options.security),
      penalty(options.penalty),
      contingencies(chooseContingencies(network, options, given)),
      model(network),
      ptdfs(model, injectors),
      controlOfGenerator(network.generators.size(), -1),
      fixedInjections_(model.fixedInjections()),
      sheddingOfIsland_(model.islands().size(), -1),
      lostCost_(dc::CostCurve::ofMovement(0, 0, 0, 0)),
      sheddingCost_(dc::CostCurve::ofMovement(0, penalty, -dc::ampleMw(network), dc::ampleMw(network))) {
    const double ample = sheddingCost_.upper();
    for (int index = 0; index < count(network.generators); ++index) {
        if (const Generator& unit = network.generators[index]; network.isLive(unit)) {
            const dc::CostCurve cost = dc::generatorCurve(network, index, ample);
            controlOfGenerator[index] = controlCount();
            controls.push_back({Control::Kind::Generator, index, cost, reachOf(unit, cost, options.ramp)});
            injectors.push_back({{unit.bus}});
        }
    }
    for (int index = 0; index < count(network.dcLines); ++index) {
        if (network.isLive(network.dcLines[index])) {
            controls.push_back({Control::Kind::DcLine, index, dc::dcLineCurve(network, index, ample)});
            injectors.push_back(dc::injectorOf(network.dcLines[index]));
        }
    }
    if (security == Security::Corrective) {
        addShedding();
    }

    demand = model.islandTotals(fixedInjections_);
    std::transform(demand.begin(), demand.end(), demand.begin(), std::negate<>());
    idleFlows = model.flows(fixedInjections_);
}

/// One control for each island that may lose a unit, spread over its loads and held at zero in every other state.
void Setup::addShedding() {
    const std::vector<int>& islandOfBus = model.islands().ofBus;
    for (const Contingency& contingency : contingencies.secured) {
        for (const int unit : contingency.generators) {
            const int island = islandOfBus[network.generators[unit].bus];
            if (sheddingOfIsland_[island] >= 0) {
                continue;
            }
            sheddingOfIsland_[island] = controlCount();
            controls.push_back({Control::Kind::Shedding, island, lostCost_});
            dc::Injector& loads = injectors.emplace_back();
            double total = 0;
            for (int bus = 0; bus < count(network.buses); ++bus) {
                if (islandOfBus[bus] == island && network.buses[bus].loadMw > 0) {
                    loads.push_back({bus, network.buses[bus].loadMw});
                    total += network.buses[bus].loadMw;
                }
            }
            for (dc::Terminal& load : loads) {
                load.share /= total;
            }
        }
    }
}

std::vector<double> Setup::flowsAt(std::span<const double> mw) const {
    std::vector<double> injections = fixedInjections_;
    dc::addInjections(injectors, mw, injections);
    return model.flows(injections);
}

std::vector<double> Setup::flowChanges(std::span<const double> moves) const {
    std::vector<double> injections(network.buses.size(), 0);
    dc::addInjections(injectors, moves, injections);
    return model.flowChanges(injections);
}

double Setup::generationCost(std::span<const double> mw) const {
    double total = 0;
    for (int control = 0; control < controlCount(); ++control) {
        total += controls[control].cost.at(mw[control]);
    }
    return total;
}

void Setup::subtractSupply(std::span<const double> mw, std::span<double> byIsland) const {
    for (int control = 0; control < controlCount(); ++control) {
        for (const dc::Terminal& terminal : injectors[control]) {
            byIsland[model.islands().ofBus[terminal.bus]] -= terminal.share * mw[control];
        }
    }
}

std::vector<double> Setup::balanceRow(int island) const {
    std::vector<double> row(controls.size(), 0);
    for (int control = 0; control < controlCount(); ++control) {
        for (const dc::Terminal& terminal : injectors[control]) {
            row[control] += model.islands().ofBus[terminal.bus] == island ? terminal.share : 0;
        }
    }
    return row;
}

std::vector<Detached> Setup::detachedBy(int contingency) const {
    std::vector<Detached> detached;
    if (contingency == kIntact) {
        return detached;
    }
    for (const int unit : contingencies.secured[contingency].generators) {
        detached.push_back({controlOfGenerator[unit], &lostCost_});
        const int shedding = sheddingOfIsland_[model.islands().ofBus[network.generators[unit].bus]];
        if (std::none_of(detached.begin(), detached.end(),
                         [&](const Detached& known) { return known.control == shedding; })) {
            detached.push_back({shedding, &sheddingCost_});
        }
    }
    return detached;
}

}  // namespace gridsplit::scopf
