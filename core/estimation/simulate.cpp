#include "core/estimation/simulate.h"

#include <fmt/core.h>

#include <algorithm>
#include <nlohmann/json.hpp>

#include "core/ac/model.h"
#include "core/estimation/random.h"

namespace gridsplit {
namespace {

using estimation::Random;
using estimation::rounded;

void checkShare(double share, std::string_view what) {
    if (!(share >= 0 && share <= 1)) {
        throw InputError(fmt::format("the share of {} is {}, and must lie between 0 and 1", what, share));
    }
}

std::vector<ac::Complex> injectionsOf(const Network& network, const PowerFlowResult& flow) {
    std::vector<ac::Complex> injections;
    injections.reserve(network.buses.size());
    for (int bus = 0; bus < count(network.buses); ++bus) {
        const double vm = flow.buses[bus].vm;
        injections.push_back(vm * vm * ac::Complex(network.buses[bus].shuntMw, -network.buses[bus].shuntMvar));
    }
    for (int branch = 0; branch < count(network.branches); ++branch) {
        const BranchFlow& carried = flow.branches[branch];
        injections[network.branches[branch].from] += ac::Complex(carried.fromMw, carried.fromMvar);
        injections[network.branches[branch].to] += ac::Complex(carried.toMw, carried.toMvar);
    }
    return injections;
}

std::vector<Reading> exactReadings(const Network& network, const PowerFlowResult& flow,
                                   const std::vector<bool>& hasPmu) {
    std::vector<Reading> readings;
    const double powerScale = std::min(1.0, network.baseMva / 100);  // feeders have finer meters
    const auto meter = [&](ReadingKind kind, int bus, int branch, double value) {
        if (!std::isnan(flow.buses[bus].vm)) {
            readings.push_back({fmt::format("m{}", readings.size() + 1), kind, bus, branch, value,
                                defaultSigma(kind) * (isPower(kind) ? powerScale : 1), count(readings) + 2});
        }
    };
    const std::vector<ac::Complex> injections = injectionsOf(network, flow);
    for (int bus = 0; bus < count(network.buses); ++bus) {
        meter(ReadingKind::Vm, bus, -1, flow.buses[bus].vm);
        if (hasPmu[bus]) {
            meter(ReadingKind::Va, bus, -1, std::remainder(flow.buses[bus].vaDeg, 360));
        }
        meter(ReadingKind::P, bus, -1, injections[bus].real());
        meter(ReadingKind::Q, bus, -1, injections[bus].imag());
    }
    const auto meterEnd = [&](int bus, int branch, ac::Complex power) {
        meter(ReadingKind::P, bus, branch, power.real());
        meter(ReadingKind::Q, bus, branch, power.imag());
        if (const BusVoltage& voltage = flow.buses[bus]; hasPmu[bus]) {
            meter(ReadingKind::Im, bus, branch, std::abs(power) / network.baseMva / voltage.vm);
            meter(ReadingKind::Ia, bus, branch,
                  std::remainder(voltage.vaDeg - std::arg(power) / kRadiansPerDegree, 360));
        }
    };
    for (int index = 0; index < count(network.branches); ++index) {
        if (const Branch& branch = network.branches[index]; network.isLive(branch)) {
            meterEnd(branch.from, index, {flow.branches[index].fromMw, flow.branches[index].fromMvar});
            meterEnd(branch.to, index, {flow.branches[index].toMw, flow.branches[index].toMvar});
        }
    }
    return readings;
}

}  // namespace

Simulation simulate(const Network& network, const SimulateOptions& options) {
    checkShare(options.badShare, "bad readings");
    checkShare(options.pmuShare, "buses with a PMU");
    std::vector<bool> attacked(network.buses.size(), false);
    for (const int number : options.attack) {
        const auto bus = std::ranges::find(network.buses, number, &Bus::number);
        const bool known = bus != network.buses.end();
        if (!known || !bus->inService()) {
            throw InputError(
                fmt::format("the attack names bus {}, which is not {}", number, known ? "in service" : "in the case"));
        }
        attacked[bus - network.buses.begin()] = true;
    }

    PowerFlowResult flow = powerFlow(network);
    if (flow.summary.status != Status::Solved) {
        // Stored outputs are often far from meeting the load, and one bus cannot make up for that.
        if (PowerFlowResult spread = powerFlow(network, {.spreadSlack = true});
            spread.summary.status == Status::Solved) {
            flow = std::move(spread);
            flow.summary.warnings.emplace_back(
                "The case's outputs have no power flow, so the scan is of one in which all units share the imbalance.");
        }
    }
    Simulation simulation{flow.summary};
    if (flow.summary.status != Status::Solved) {
        return simulation;
    }
    Random random(options.seed);
    std::vector<Reading>& readings = simulation.scan.readings;
    readings = exactReadings(network, flow, random.choose(count(network.buses), options.pmuShare));
    if (options.noise) {
        for (Reading& reading : readings) {
            reading.value = rounded(reading.value + reading.sigma * random.normal(), reading.sigma);
        }
    }
    const std::vector<bool> bad = random.choose(count(readings), options.badShare);
    for (int index = 0; index < count(readings); ++index) {
        if (Reading& reading = readings[index]; bad[index] || attacked[reading.bus]) {
            const double size = rounded(reading.sigma * (10 + 90 * random.uniform()), reading.sigma);
            const double error = random.uniform() < 0.5 ? -size : size;
            reading.value = rounded(reading.value + error, reading.sigma);
            simulation.truth.falseReadings.push_back({reading.id, error});
        }
    }
    simulation.truth.buses = flow.buses;
    for (int bus = 0; bus < count(attacked); ++bus) {
        if (attacked[bus]) {
            simulation.truth.attackedBuses.push_back(bus);
        }
    }
    return simulation;
}

Json toJson(const Simulation& simulation) {
    Json json = toJson(simulation.summary);
    json["readings"] = simulation.scan.readings.size();
    json["false_readings"] = simulation.truth.falseReadings.size();
    return json;
}

}  // namespace gridsplit
