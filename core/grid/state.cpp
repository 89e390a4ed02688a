#include "core/grid/state.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "core/grid/controls.h"

namespace gridsplit {
namespace {

template <class Line>
State::OfBranch linkOf(const Line& line, const Network& network) {
    return {network.buses[line.from].number, network.buses[line.to].number, line.inService};
}

template <class Row, class Same>
void checkRows(std::string_view what, const std::vector<Row>& given, const std::vector<Row>& own, const Same& same) {
    if (given.size() != own.size()) {
        throw InputError(fmt::format("the state is of another grid: it has {} {}, and the case has {}", given.size(),
                                     what, own.size()));
    }
    if (const auto odd = std::ranges::mismatch(given, own, same).in1; odd != given.end()) {
        throw InputError(
            fmt::format("the state is of another grid: its {} differ at row {}", what, odd - given.begin() + 1));
    }
}

template <class Control>
void checkPositions(std::string_view what, const std::vector<int>& positions, const std::vector<Control>& controls) {
    const auto fits = [](int position, const Control& control) {
        return position == control.position || (position >= 0 && position < count(control.steps));
    };
    if (!std::ranges::equal(positions, controls, fits)) {
        throw InputError(fmt::format("the state is of another grid: its {} are not those of the case", what));
    }
}

void checkFit(const State& state, const Network& network) {
    const State own = stateOf(network);
    const auto sameEnds = [](const State::OfBranch& one, const State::OfBranch& other) {
        return one.fromBus == other.fromBus && one.toBus == other.toBus;
    };
    checkRows("buses", state.buses, own.buses, [](auto& one, auto& other) { return one.number == other.number; });
    checkRows("units", state.generators, own.generators, [](auto& one, auto& other) { return one.bus == other.bus; });
    checkRows("branches", state.branches, own.branches, sameEnds);
    checkRows("DC lines", state.dcLines, own.dcLines,
              [&](auto& one, auto& other) { return sameEnds(one.link, other.link); });
    checkPositions("tap changers", state.tapPositions, network.tapChangers);
    checkPositions("shunts", state.shuntPositions, network.shunts);
}

void applyToBuses(const State& state, Network& network) {
    std::vector<BusLoad> loads;
    for (int row = 0; row < count(network.buses); ++row) {
        const State::AtBus& given = state.buses[row];
        Bus& bus = network.buses[row];
        bus.type = given.type;
        bus.vm = given.vm;
        bus.vaDeg = given.vaDeg;
        loads.push_back({row, given.loadMw, given.loadMvar});
    }
    setBusLoads(loads, network);
}

void applyToUnit(const State::OfUnit& given, Generator& unit) {
    unit.inService = given.inService;
    unit.pMw = given.pMw;
    unit.qMvar = given.qMvar;
    unit.vmSet = given.vmSet;
    unit.pMax = std::fmin(unit.pMax, given.availableMw);
    unit.pMin = std::fmin(unit.pMin, given.availableMw);
}

void applyToDcLine(const State::OfDcLine& given, DcLine& line) {
    line.inService = given.link.inService;
    line.pMw = given.pMw;
    line.qFromMvar = given.qFromMvar;
    line.qToMvar = given.qToMvar;
    line.vmFrom = given.vmFrom;
    line.vmTo = given.vmTo;
}

}  // namespace

State stateOf(const Network& network) {
    State state;
    for (const Bus& bus : network.buses) {
        state.buses.push_back({bus.number, bus.type, bus.loadMw, bus.loadMvar, bus.vm, bus.vaDeg});
    }
    for (const Generator& unit : network.generators) {
        state.generators.push_back({network.buses[unit.bus].number, unit.inService, unit.pMw, unit.qMvar, unit.vmSet});
    }
    for (const Branch& branch : network.branches) {
        state.branches.push_back(linkOf(branch, network));
    }
    for (const DcLine& line : network.dcLines) {
        state.dcLines.push_back(
            {linkOf(line, network), line.pMw, line.qFromMvar, line.qToMvar, line.vmFrom, line.vmTo});
    }
    for (const TapChanger& changer : network.tapChangers) {
        state.tapPositions.push_back(changer.position);
    }
    for (const Shunt& shunt : network.shunts) {
        state.shuntPositions.push_back(shunt.position);
    }
    return state;
}

void applyState(const State& state, Network& network) {
    checkFit(state, network);
    for (const Change& change : state.changes) {
        applyChange(change, network);
    }
    applyToBuses(state, network);
    for (int row = 0; row < count(network.generators); ++row) {
        applyToUnit(state.generators[row], network.generators[row]);
    }
    for (int row = 0; row < count(network.branches); ++row) {
        network.branches[row].inService = state.branches[row].inService;
    }
    for (int row = 0; row < count(network.dcLines); ++row) {
        applyToDcLine(state.dcLines[row], network.dcLines[row]);
    }
    for (int row = 0; row < count(network.tapChangers); ++row) {
        if (state.tapPositions[row] != network.tapChangers[row].position) {
            moveTap(network, row, state.tapPositions[row]);
        }
    }
    for (int row = 0; row < count(network.shunts); ++row) {
        if (state.shuntPositions[row] != network.shunts[row].position) {
            switchShunt(network, row, state.shuntPositions[row]);
        }
    }
}

void excuseUnits(const State& state, Network& network) {
    for (int row = 0; row < count(network.generators); ++row) {
        const State::OfUnit& given = state.generators[row];
        Generator& unit = network.generators[row];
        unit.pMin -= given.pMw < unit.pMin ? given.excusedMw : 0;
        unit.pMax += given.pMw > unit.pMax ? given.excusedMw : 0;
        unit.qMin -= given.excusedMvar;
        unit.qMax += given.excusedMvar;
    }
}

}  // namespace gridsplit
