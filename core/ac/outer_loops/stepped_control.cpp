#include "core/ac/outer_loops/stepped_control.h"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "core/ac/limits.h"
#include "core/base/wording.h"

namespace gridsplit::ac {
namespace {

using Quantity = Regulation::Quantity;

constexpr int kMostReversals = 3;

double marginOf(const Regulation& regulation) {
    return regulation.quantity == Quantity::Voltage ? kVoltageMargin : kMvaMargin;
}

/// After `changes` of (θ, ln|V|), if there are any.
double measured(const Island& island, const Regulation& regulation, const std::vector<Complex>& changes = {}) {
    const auto voltageAt = [&](int bus) {
        const int node = island.newton.nodeOf(bus);
        const Complex change = changes.empty() ? 0 : changes[node];
        return island.voltage(node) * phasor(std::exp(change.imag()), change.real());
    };
    if (regulation.quantity == Quantity::Voltage) {
        return std::abs(voltageAt(regulation.bus));
    }
    const Branch& branch = island.network.branches[regulation.branch];
    const auto [sent, returned] =
        powersInto(piModelOf(branch, kSwitchReactance), voltageAt(branch.from), voltageAt(branch.to));
    const Complex power = (branch.from == regulation.bus ? sent : returned) * island.network.baseMva;
    return regulation.quantity == Quantity::ActivePower ? power.real() : power.imag();
}

double distanceFromBand(const Regulation& regulation, double value) {
    return std::max({0.0, regulation.low - value, value - regulation.high});
}

bool isOutOfBand(const Island& island, const Regulation& regulation) {
    return distanceFromBand(regulation, measured(island, regulation)) > marginOf(regulation);
}

/// A unit that holds a remote bus moves its own voltage to undo what `changes` do there. That is how the tap changer of
/// its transformer has a hold on its terminals.
void addAnswerOfRemoteUnit(Island& island, int bus, std::vector<Complex>& changes) {
    const auto source = std::ranges::find_if(island.sources, [&](const Source& one) {
        return one.bus == bus && one.regulates && one.generator >= 0 && island.network.generators[one.generator].remote;
    });
    const int node = island.newton.nodeOf(bus);
    if (source == island.sources.end() || !island.state.nodes[node].holdsVoltage) {
        return;
    }
    const int remote = island.newton.nodeOf(island.network.generators[source->generator].remote->bus);
    std::vector<Complex> answer(changes.size());
    answer[node] = {0, 1};
    island.newton.respond(island.state, answer);
    if (remote >= 0 && answer[remote].imag() >= kLeastRemoteSensitivity) {
        const double size = -changes[remote].imag() / answer[remote].imag();
        std::ranges::transform(changes, answer, changes.begin(),
                               [&](Complex own, Complex unit) { return own + size * unit; });
    }
}

}  // namespace

void SteppedControl::add(const Island& island, int index, int position, int positions,
                         const std::optional<Regulation>& regulation) {
    if (!regulation || positions < 2 || island.newton.nodeOf(regulation->bus) < 0) {
        return;
    }
    if (regulation->quantity == Quantity::Voltage ||
        (regulation->branch >= 0 && island.network.isLive(island.network.branches[regulation->branch]))) {
        devices_.push_back({index, positions, *regulation, position, position});
    }
}

// For a step up. At the top, that is the step down, reversed.
double SteppedControl::effectOfStep(Island& island, const Device& device) const {
    const int direction = device.position + 1 < device.positions ? 1 : -1;
    const double before = measured(island, device.regulation);
    std::vector<Complex> changes(island.state.nodes.size());
    addDraw(island, device.index, 1, changes);
    move(*island.adjustable, device.index, device.position + direction);
    addDraw(island, device.index, -1, changes);
    for (int node = 0; node < count(changes); ++node) {
        changes[node].imag(island.state.nodes[node].holdsVoltage ? 0 : changes[node].imag());
    }
    island.newton.respond(island.state, changes);
    if (device.regulation.quantity == Quantity::Voltage) {
        addAnswerOfRemoteUnit(island, device.regulation.bus, changes);
    }
    const double after = measured(island, device.regulation, changes);
    move(*island.adjustable, device.index, device.position);
    return direction * (after - before);
}

// Half of the way to the band at a time, since neighbours act at once. The last step is taken only if it comes nearer.
int SteppedControl::nextPosition(Island& island, const Device& device) const {
    Regulation band = device.regulation;
    if (device.seeksTarget) {
        band.low = band.high = (band.low + band.high) / 2;
    }
    const double value = measured(island, band);
    const double effect = effectOfStep(island, device);
    // The linear answer is itself off by a small part of a step's flow, which must not pass for a hold on the flow.
    const double leastEffect = band.quantity == Quantity::Voltage ? kVoltageMargin / 10 : 10 * kMvaMargin;
    if (!(std::abs(effect) > leastEffect)) {
        return device.position;
    }
    const double steps = ((value < band.low ? band.low : band.high) - value) / effect;
    const int direction = steps > 0 ? 1 : -1;
    if (distanceFromBand(band, value + direction * effect) >= distanceFromBand(band, value)) {
        return device.position;
    }
    const int taken = static_cast<int>(std::clamp(std::abs(steps) / 2, 1.0, static_cast<double>(device.positions)));
    return std::clamp(device.position + direction * taken, 0, device.positions - 1);
}

bool SteppedControl::adjust(Island& island) {
    std::vector<Device*> due;
    for (Device& device : devices_) {
        const bool isOut = isOutOfBand(island, device.regulation);
        device.seeksTarget |= isOut && kind_ == ControlMove::Kind::TapChanger &&
                              std::isfinite(device.regulation.high - device.regulation.low);
        if (device.reversals < kMostReversals && (isOut || device.seeksTarget)) {
            due.push_back(&device);
        }
    }
    if (due.empty() || !island.newton.linearise(island.state)) {
        return false;
    }
    std::vector<int> positions(due.size());
    std::ranges::transform(due, positions.begin(), [&](const Device* device) { return nextPosition(island, *device); });
    bool moved = false;
    for (int index = 0; index < count(due); ++index) {
        Device& device = *due[index];
        if (positions[index] != device.position) {
            const int direction = positions[index] > device.position ? 1 : -1;
            device.reversals += direction == -std::exchange(device.lastDirection, direction) ? 1 : 0;
            device.position = positions[index];
            move(*island.adjustable, device.index, device.position);
            moved = true;
        } else {
            device.seeksTarget = false;
        }
    }
    if (moved) {
        island.newton.load(island.network);
        for (Regulator& regulator : island.regulators) {
            regulator.releases = 0;
        }
    }
    return moved;
}

void SteppedControl::report(Island& island, std::vector<ControlMove>& moves) {
    std::vector<int> hunting;
    std::vector<int> outOfBand;
    for (const Device& device : devices_) {
        if (device.position != device.first) {
            moves.push_back(
                {kind_, device.index, static_cast<double>(device.first), static_cast<double>(device.position)});
        }
        if (isOutOfBand(island, device.regulation)) {
            (device.reversals == kMostReversals ? hunting : outOfBand).push_back(device.index);
        }
    }
    const auto warn = [&](const std::vector<int>& devices, std::string_view trouble) {
        if (!devices.empty()) {
            const std::string others = devices.size() > 1 ? " and " + counted(count(devices) - 1, "other") : "";
            island.warnings.push_back(fmt::format("{}{}: {}.", label(island.network, devices[0]), others, trouble));
        }
    };
    warn(hunting, "stopped outside the band, to end hunting");
    warn(outOfBand, "no step reaches the band");
}

}  // namespace gridsplit::ac
