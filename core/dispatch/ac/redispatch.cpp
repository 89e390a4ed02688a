#include "core/dispatch/ac/redispatch.h"

#include <algorithm>
#include <cmath>

namespace gridsplit::acopf {
namespace {

/// An interior point leaves no move at exactly zero.
constexpr double kLeastMove = 1e-6;
constexpr double kNegligible = 1e-10;

/// Moves these units by `lacking` in all, in proportion to their room. Returns what is left.
double spreadOver(const Setup& setup, const State& state, const std::vector<int>& units, double lacking, Moves& moves) {
    const auto roomOf = [&](int unit) {
        const Range room = roomToMove(setup, state, unit);
        return (lacking > 0 ? room.upper : room.lower) - moves[unit];
    };
    double room = 0;
    for (const int unit : units) {
        room += roomOf(unit);
    }
    if (std::abs(lacking) < kNegligible || room == 0) {
        return lacking;
    }
    const double share = std::min(1.0, lacking / room);
    for (const int unit : units) {
        moves[unit] += share * roomOf(unit);
    }
    return lacking - share * room;
}

}  // namespace

double Deficit::at(const State& state) const {
    double sum = constant;
    for (const Term& term : terms) {
        sum += term.coefficient * state[term.variable];
    }
    return sum;
}

Loss::Loss(const Setup& setup, const security::Aftermath& aftermath) {
    const Network& network = setup.network;
    const std::vector<int>& islandOf = setup.energisation.islands.ofBus;
    const auto deficitAt = [&](int bus) -> Deficit& {
        const auto found = std::ranges::find(deficits, islandOf[bus], &Deficit::island);
        return found != deficits.end() ? *found : deficits.emplace_back(Deficit{islandOf[bus]});
    };
    for (const int bus : std::span(aftermath.deadBuses).first(aftermath.busesCutOff)) {
        deficitAt(bus).constant -= (network.buses[bus].loadMw + network.buses[bus].shuntMw) / network.baseMva;
    }
    for (const int unit : aftermath.lostUnits) {
        controls.push_back(setup.controlOfGenerator[unit]);
        deficitAt(network.generators[unit].bus).terms.push_back({setup.controls[controls.back()].variable, 1});
    }
    for (const int index : aftermath.stoppedDcLines) {
        const DcLine& line = network.dcLines[index];
        const auto control = std::ranges::find(setup.controls, index, &Control::dcLine);
        controls.push_back(static_cast<int>(control - setup.controls.begin()));
        deficitAt(line.from).terms.push_back({control->variable, -1});
        deficitAt(line.to).terms.push_back({control->variable, 1 - line.lossShare});
        deficitAt(line.to).constant -= line.lossMw / network.baseMva;
    }
    std::ranges::sort(controls);
    for (const int bus : std::span(aftermath.deadBuses).subspan(aftermath.busesCutOff)) {
        std::erase_if(deficits, [&](const Deficit& deficit) { return deficit.island == islandOf[bus]; });
        auto blackout = std::ranges::find(blackouts, islandOf[bus], &Move::index);
        if (blackout == blackouts.end()) {
            blackout = blackouts.insert(blackout, {islandOf[bus]});
        }
        blackout->mw += std::max(0.0, network.buses[bus].loadMw);
    }
}

const Deficit* Loss::deficitOf(int island) const {
    const auto found = std::ranges::find(deficits, island, &Deficit::island);
    return found != deficits.end() ? &*found : nullptr;
}

std::vector<int> survivors(const Setup& setup, const Loss& loss, int island) {
    std::vector<int> units;
    for (int control = 0; control < count(setup.controls); ++control) {
        const int generator = setup.controls[control].generator;
        if (generator >= 0 && setup.islandOfUnit(generator) == island && !loss.takes(control)) {
            units.push_back(control);
        }
    }
    return units;
}

Range roomToMove(const Setup& setup, const State& state, int control) {
    const auto& [generator, dcLine, variable, cost, reach] = setup.controls[control];
    return {std::clamp(setup.ranges[variable].lower - state[variable], -reach, 0.0),
            std::clamp(setup.ranges[variable].upper - state[variable], 0.0, reach)};
}

Redispatch Cover::inMegawatts(const Setup& setup) const {
    Redispatch redispatch{std::vector<double>(moves.empty() ? 0 : setup.network.generators.size()), uncovered};
    for (int control = 0; control < count(moves); ++control) {
        if (const int generator = setup.controls[control].generator; generator >= 0) {
            redispatch.unitMw[generator] = moves[control] * setup.network.baseMva;
        }
    }
    for (double& shed : redispatch.sheddingMw) {
        shed = std::max(shed, 0.0) * setup.network.baseMva;
    }
    return redispatch;
}

Cover coverWith(const Setup& setup, const State& state, const Loss& loss, Moves wanted) {
    if (wanted.empty() && loss.deficits.empty()) {
        return {};
    }
    wanted.resize(setup.controls.size(), 0);
    Cover cover{Moves(wanted.size(), 0), std::vector<double>(setup.energisation.islands.size(), 0)};
    for (int island = 0; island < count(cover.uncovered); ++island) {
        const Deficit* deficit = loss.deficitOf(island);
        double lacking = deficit != nullptr ? deficit->at(state) : 0;
        const std::vector<int> units = survivors(setup, loss, island);
        std::vector<int> moving;
        for (const int unit : units) {
            if (std::abs(wanted[unit]) >= kLeastMove) {
                const Range room = roomToMove(setup, state, unit);
                lacking -= cover.moves[unit] = std::clamp(wanted[unit], room.lower, room.upper);
                moving.push_back(unit);
            }
        }
        lacking = spreadOver(setup, state, moving, lacking, cover.moves);
        lacking = spreadOver(setup, state, units, lacking, cover.moves);
        cover.uncovered[island] = std::abs(lacking) < kNegligible ? 0 : lacking;
    }
    return cover;
}

}  // namespace gridsplit::acopf
