#include "core/dispatch/solver/setup.h"
#include "core/dispatch/present_balance.h"

namespace gridsplit::scopf {
namespace {

constexpr double kDefaultRampShare = 0.1;

double reachOf(const Generator& unit, const dc::CostCurve& cost, std::optional<double> ramp) {
    if (ramp == 0.0) {
        return 0;
    }
    const double reach =
        ramp || unit.ramp10 <= 0 ? ramp.value_or(kDefaultRampShare) * (unit.pMax - unit.pMin) : unit.ramp10;
    return std::min(reach, cost.range());
}

}  // namespace

Setup::Setup(const dc::LiveGrid& grid, const DispatchOptions& options, const std::optional<ContingencyList>& given,
             const dc::StandIn& standIn)
    : grid(grid),
      network(grid.network()),
      standIn(standIn),
      security(options.security),
      penalty(options.penalty),
      model(network),
      contingencies(chooseContingencies(model, options, given)),
      ptdfs(model, injectors),
      controlOfGenerator(network.generators.size(), -1),
      controlOfDcLine(network.dcLines.size(), -1),
      fixedInjections_(model.fixedInjections()),
      sheddingOfIsland_(model.islands().size(), -1),
      lostCost_(dc::CostCurve::ofMovement(0, 0, 0, 0)),
      sheddingCost_(lostCost_) {
    // Without costs the present state is the aim, and what it spends on losses is no move.
    const std::vector<double> lossesMw =
        network.hasCosts ? std::vector<double>(network.generators.size()) : presentBalanceOf(network).unitLossesMw;
    for (int index = 0; index < count(network.generators); ++index) {
        if (const Generator& unit = network.generators[index]; network.isLive(unit)) {
            const dc::CostCurve cost = dc::generatorCurve(network, index, standIn, unit.pMw - lossesMw[index]);
            controlOfGenerator[index] = controlCount();
            controls.push_back({Control::Kind::Generator, index, cost, reachOf(unit, cost, options.ramp)});
            injectors.push_back({{unit.bus}});
        }
    }
    for (int index = 0; index < count(network.dcLines); ++index) {
        if (network.isLive(network.dcLines[index])) {
            controlOfDcLine[index] = controlCount();
            controls.push_back({Control::Kind::DcLine, index, dc::dcLineCurve(network, index, standIn)});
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

/// One control for each island that may lose power, spread over its loads and held at zero in every other state.
void Setup::addShedding() {
    double mostMw = standIn.mw();
    for (const Control& control : controls) {
        mostMw += std::max(control.cost.upper(), -control.cost.lower()) >= standIn.mw() ? standIn.mw() : 0;
    }
    sheddingCost_ = dc::CostCurve::ofMovement(0, penalty, -mostMw, mostMw);
    for (const Loss& loss : contingencies.losses) {
        for (const int island : loss.islands) {
            if (sheddingOfIsland_[island] < 0) {
                sheddingOfIsland_[island] = controlCount();
                controls.push_back({Control::Kind::Shedding, island, lostCost_});
                injectors.push_back(sheddingPattern(island, {}));
            }
        }
    }
}

dc::Injector Setup::sheddingPattern(int island, std::span<const int> cutOff) const {
    dc::Injector loads;
    double total = 0;
    int anyBus = 0;
    for (int bus = 0; bus < count(network.buses); ++bus) {
        if (model.islands().ofBus[bus] == island && !std::ranges::binary_search(cutOff, bus)) {
            anyBus = bus;
            if (network.buses[bus].loadMw > 0) {
                loads.push_back({bus, network.buses[bus].loadMw});
                total += network.buses[bus].loadMw;
            }
        }
    }
    for (dc::Terminal& load : loads) {
        load.share /= total;
    }
    return loads.empty() ? dc::Injector{{anyBus}} : loads;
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
    const Loss& loss = contingencies.losses[contingency];
    for (const int control : lostControls(loss)) {
        detached.push_back({control, &lostCost_});
    }
    for (const int island : loss.islands) {
        detached.push_back({sheddingOfIsland_[island], &sheddingCost_});
    }
    return detached;
}

std::vector<int> Setup::lostControls(const Loss& loss) const {
    std::vector<int> lost;
    lost.reserve(loss.units.size() + loss.dcLines.size());
    for (const int unit : loss.units) {
        lost.push_back(controlOfGenerator[unit]);
    }
    for (const int line : loss.dcLines) {
        lost.push_back(controlOfDcLine[line]);
    }
    return lost;
}

std::vector<double> Setup::demandAfter(int contingency) const {
    std::vector<double> left = demand;
    if (contingency != kIntact) {
        for (const auto& [bus, mw] : contingencies.losses[contingency].fixedChanges) {
            left[model.islands().ofBus[bus]] -= mw;
        }
    }
    return left;
}

}  // namespace gridsplit::scopf
