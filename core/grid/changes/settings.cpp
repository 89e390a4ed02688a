// Set-points, taps and shunts. What is set by hand no longer regulates.

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "core/base/wording.h"
#include "core/grid/changes/levers.h"
#include "core/grid/controls.h"

namespace gridsplit::changes {
namespace {

using Element = Subject::Kind;

/// A voltage or a ratio beyond this is in other units than per unit.
void requirePerUnit(const Change& change, std::string_view what) {
    require(change.first >= 0.5 && change.first <= 1.5, change, fmt::format("{} in per unit, from 0.5 to 1.5", what));
}

/// The units of a bus hold one voltage.
void setVoltage(const Change& change, Network& network) {
    const Generator& chosen = network.generators[change.subject.index];
    const int bus = chosen.bus;
    requirePerUnit(change, "a voltage");
    require(network.isLive(chosen), change, "a unit that is in service");
    require(network.buses[bus].type != BusType::Load && !chosen.isDispatchableLoad(), change,
            "a unit that regulates its voltage, but this one keeps its Mvar");
    for (Generator& unit : network.generators) {
        if (unit.bus == bus) {
            unit.vmSet = change.first;
            unit.remote.reset();
        }
    }
    for (DcLine& line : network.dcLines) {
        line.vmFrom = line.from == bus ? change.first : line.vmFrom;
        line.vmTo = line.to == bus ? change.first : line.vmTo;
    }
}

std::string describeVoltage(const Change& change, const Network& /*network*/) {
    return fmt::format("set-point {} p.u.", formatNumber(change.first, 3));
}

void setTap(const Change& change, Network& network) {
    const bool isPhase = change.kind == Change::Kind::PhaseTap;
    const int index =
        tapChangerOf(network, change.subject.index, isPhase ? TapChanger::Kind::Phase : TapChanger::Kind::Ratio);
    require(
        index >= 0, change,
        fmt::format("a branch with such a tap changer; without one, use the change '{}'", isPhase ? "shift" : "ratio"));
    TapChanger& changer = network.tapChangers[index];
    const int last = changer.firstNumber + count(changer.steps) - 1;
    require(change.first == std::round(change.first) && change.first >= changer.firstNumber && change.first <= last,
            change, fmt::format("a whole position from {} to {}", changer.firstNumber, last));
    moveTap(network, index, static_cast<int>(change.first) - changer.firstNumber);
    changer.regulation.reset();
}

std::string describeTap(const Change& change, const Network& /*network*/) {
    return fmt::format("{} at position {:.0f}", change.kind == Change::Kind::PhaseTap ? "phase shifter" : "tap",
                       change.first);
}

void setWinding(const Change& change, Network& network) {
    Branch& branch = network.branches[change.subject.index];
    const bool isShift = change.kind == Change::Kind::Shift;
    require(branch.tap != 0 || branch.shiftDeg != 0, change, "a transformer, but this is a line");
    if (isShift) {
        require(std::abs(change.first) <= 180, change, "degrees from -180 to 180");
        branch.tap = branch.ratio();
        branch.shiftDeg = change.first;
    } else {
        requirePerUnit(change, "a ratio");
        branch.tap = change.first;
    }
    const int index =
        tapChangerOf(network, change.subject.index, isShift ? TapChanger::Kind::Phase : TapChanger::Kind::Ratio);
    if (index >= 0) {
        network.tapChangers[index].regulation.reset();
    }
}

std::string describeWinding(const Change& change, const Network& /*network*/) {
    return change.kind == Change::Kind::Shift ? fmt::format("phase shift {}°", formatNumber(change.first, 2))
                                              : fmt::format("ratio {}", formatNumber(change.first, 4));
}

void setInService(Shunt& bank, bool inService, Network& network) {
    const double sign = static_cast<int>(inService) - static_cast<int>(bank.inService);
    network.buses[bank.bus].shuntMw += sign * bank.steps[bank.position].mw;
    network.buses[bank.bus].shuntMvar += sign * bank.steps[bank.position].mvar;
    bank.inService = inService;
}

/// Takes the step with these Mvar, to the one decimal that a message shows. At 0 a bank with no such step is switched
/// out.
void setBank(const Change& change, int index, Network& network) {
    Shunt& bank = network.shunts[index];
    const auto distance = [&](const Shunt::Step& step) { return std::abs(step.mvar - change.first); };
    const auto nearest = std::ranges::min_element(bank.steps, {}, distance);
    require(nearest != bank.steps.end(), change, "a bank that has steps");
    const bool hasStep = distance(*nearest) <= 0.0501;
    require(hasStep || change.first == 0, change,
            fmt::format("0 or the Mvar of one of the bank's steps, of which the nearest is {}",
                        formatNumber(nearest->mvar, 1)));
    setInService(bank, hasStep, network);
    if (hasStep) {
        switchShunt(network, index, static_cast<int>(nearest - bank.steps.begin()));
    }
    bank.regulation.reset();
}

void setShunt(const Change& change, Network& network) {
    const std::vector<int> banks = shuntsAt(network, change.subject.index);
    if (banks.empty()) {
        require(change.second == 0, change, "no bank here, as the case lists none at this bus");
        network.buses[change.subject.index].shuntMvar = change.first;
        return;
    }
    const double place = change.second == 0 && banks.size() == 1 ? 1 : change.second;
    require(place >= 1 && place <= count(banks) && place == std::round(place), change,
            fmt::format("a bank from 1 to {} at this bus", banks.size()));
    setBank(change, banks[static_cast<int>(place) - 1], network);
}

std::string describeShunt(const Change& change, const Network& /*network*/) {
    const std::string which = change.second > 0 ? fmt::format("shunt bank {:.0f}", change.second) : "shunt";
    return change.first == 0 ? which + " switched out"
                             : fmt::format("{} at {} Mvar", which, formatNumber(change.first, 1));
}

}  // namespace

std::vector<Lever> settingLevers() {
    const std::string_view branch = "a branch of the case";
    return {
        {Change::Kind::SetPoint, "set_point", {Element::Generator}, "a unit of the case", setVoltage, describeVoltage},
        {Change::Kind::Tap, "tap", {Element::Branch}, branch, setTap, describeTap},
        {Change::Kind::PhaseTap, "phase_tap", {Element::Branch}, branch, setTap, describeTap},
        {Change::Kind::Ratio, "ratio", {Element::Branch}, branch, setWinding, describeWinding},
        {Change::Kind::Shift, "shift", {Element::Branch}, branch, setWinding, describeWinding},
        {Change::Kind::Shunt, "shunt", {Element::Bus}, "a bus of the case", setShunt, describeShunt},
    };
}

}  // namespace gridsplit::changes
