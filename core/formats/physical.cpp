#include "core/formats/physical.h"

#include <numbers>
#include <tuple>

#include "core/grid/topology.h"

namespace gridsplit {
namespace {

double baseOhms(double kv) {
    return kv * kv / kPhysicalBaseMva;
}

}  // namespace

Branch lineInOhms(double fromBaseKv, double toBaseKv, std::complex<double> ohms, std::complex<double> siemens) {
    return {.r = ohms.real() / baseOhms(toBaseKv),
            .x = ohms.imag() / baseOhms(toBaseKv),
            .charging = siemens.imag() * baseOhms(toBaseKv),
            .tap = fromBaseKv == toBaseKv ? 0 : toBaseKv / fromBaseKv,
            .fromConductance = siemens.real() / 2 * baseOhms(fromBaseKv),
            .toConductance = siemens.real() / 2 * baseOhms(toBaseKv)};
}

// Bus, t1:1, Z, 1:t2, bus is the same as bus, t1/t2:1, Z·t2², bus.
Branch transformerInOhms(const TransformerEnd& from, const TransformerEnd& to) {
    const double toRatio = to.ratedKv / to.baseKv;
    const std::complex<double> impedance =
        (from.ohms / baseOhms(from.ratedKv) + to.ohms / baseOhms(to.ratedKv)) * toRatio * toRatio;
    return {.r = impedance.real(),
            .x = impedance.imag(),
            .tap = from.ratedKv / from.baseKv / toRatio,
            .fromConductance = from.siemens.real() * baseOhms(from.baseKv),
            .fromSusceptance = from.siemens.imag() * baseOhms(from.baseKv),
            .toConductance = to.siemens.real() * baseOhms(to.baseKv),
            .toSusceptance = to.siemens.imag() * baseOhms(to.baseKv)};
}

void applyTap(TapChanger& changer, Side side, Branch& branch) {
    const double square = changer.steps[changer.position].ratio * changer.steps[changer.position].ratio;
    (side == Side::From ? branch.fromConductance : branch.toConductance) /= square;
    (side == Side::From ? branch.fromSusceptance : branch.toSusceptance) /= square;
    if (side == Side::To) {
        // Moved across the impedance, a ratio is inverted and scales it.
        for (TapChanger::Step& step : changer.steps) {
            const double scale = step.ratio * step.ratio;
            step = {1 / step.ratio, 0 - step.shiftDeg, step.resistance * scale, step.reactance * scale};
        }
    }
    const TapChanger::Step& step = changer.steps[changer.position];
    branch.tap *= step.ratio;
    branch.shiftDeg += step.shiftDeg;
    branch.r *= step.resistance;
    branch.x *= step.reactance;
}

double mvaOfCurrent(double amperes, double baseKv) {
    return std::numbers::sqrt3 * baseKv * amperes / 1000;
}

void chooseReferenceBuses(NetworkBuilder& builder, const std::vector<double>& merit) {
    Network& network = builder.network();
    const Islands islands = findIslands(network);
    const auto rank = [&](int row) {
        const Generator& unit = network.generators[row];
        return std::tuple(merit.empty() ? 0 : merit[row], network.buses[unit.bus].type, unit.pMax, unit.pMw);
    };
    std::vector<int> best(islands.size(), -1);
    for (int row = 0; row < count(network.generators); ++row) {
        if (network.isLive(network.generators[row])) {
            int& chosen = best[islands.ofBus[network.generators[row].bus]];
            chosen = chosen < 0 || rank(row) > rank(chosen) ? row : chosen;
        }
    }
    for (int island = 0; island < islands.size(); ++island) {
        if (best[island] >= 0 && network.buses[islands.reference[island]].type != BusType::Reference) {
            const Generator& unit = network.generators[best[island]];
            if (network.buses[unit.bus].type == BusType::Load) {
                builder.note("The slack holds its voltage, though the file does not have it regulate");
            }
            if (merit.empty() || merit[best[island]] <= 0) {
                builder.note("Where the file names no slack for an island, its largest unit is taken");
            }
            network.buses[unit.bus].type = BusType::Reference;
        }
    }
}

}  // namespace gridsplit
