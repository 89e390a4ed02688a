#include "core/formats/network_builder.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "core/base/input.h"
#include "core/base/wording.h"
#include "core/formats/files.h"
#include "core/formats/ids.h"
#include "core/formats/limits.h"
#include "core/formats/text.h"

namespace gridsplit {
namespace {

/// Exporters write the largest double, or the like, for no limit.
void openHugeLimits(double& lower, double& upper) {
    lower = lower <= -kLargestFigure ? -kInfinity : lower;
    upper = upper >= kLargestFigure ? kInfinity : upper;
}

void tidy(std::string& name) {
    if (!name.empty()) {
        name = std::string(trimmed(onOneLine(name)));
    }
}

}  // namespace

bool isStandInLimit(double mw) {
    const double size = std::abs(mw);
    return (size >= 9999 && size <= 10'000) || size >= 99'999;
}

NetworkBuilder::NetworkBuilder(std::string fileName) : file_(std::move(fileName)) {
    network_.name = asUtf8(fileStem(file_));
}

void NetworkBuilder::moveTo(int line, std::string_view table, int row) {
    line_ = line;
    table_ = table;
    row_ = row;
}

void NetworkBuilder::moveToFile(const std::string& fileName, int line) {
    file_ = fileName;
    moveTo(line);
}

void NetworkBuilder::omit(std::string_view what, Risk risk, std::string_view sentence) {
    std::vector<Omission>& omissions = network_.omissions;
    auto found =
        std::find_if(omissions.begin(), omissions.end(), [&](const Omission& one) { return one.what == what; });
    if (found == omissions.end()) {
        found = omissions.insert(found, {std::string(what), 0, false});
    }
    ++found->count;
    found->couldHideAlarm = found->couldHideAlarm || risk == Risk::CouldHideAlarm;
    std::string words = sentence.empty() ? std::string(what) + " are not modelled" : std::string(sentence);
    words[0] = static_cast<char>(words[0] >= 'a' && words[0] <= 'z' ? words[0] - 'a' + 'A' : words[0]);
    note(words);
}

void NetworkBuilder::fail(const std::string& cause) const {
    throw InputError(file_, line_, table_.empty() ? cause : fmt::format("{} ({} row {})", cause, table_, row_));
}

double NetworkBuilder::finite(double value, std::string_view what) const {
    if (!(std::abs(value) < kLargestFigure)) {
        fail(std::isnan(value) ? fmt::format("{} is not a number", what)
                               : fmt::format("{} is too large: {}", what, value));
    }
    return value;
}

int NetworkBuilder::whole(double value, std::string_view what) const {
    const std::optional<int> number = wholeNumber(value);
    if (!number) {
        fail(fmt::format("{} must be a whole number below 2^31, but is {}", what, value));
    }
    return *number;
}

void NetworkBuilder::checkLimits(double lower, double upper, std::string_view what, bool inForce) const {
    if (std::isnan(lower) || std::isnan(upper)) {
        fail(fmt::format("{}{} is not a number", what, std::isnan(lower) ? "min" : "max"));
    }
    if (inForce && lower > upper) {
        fail(fmt::format("{0}min, {1}, is above {0}max, {2}", what, lower, upper));
    }
    if (inForce && (lower >= kLargestFigure || upper <= -kLargestFigure)) {
        fail(fmt::format("{0}min, {1}, and {0}max, {2}, leave no finite value", what, lower, upper));
    }
}

void NetworkBuilder::checkRoom(std::size_t held, int limit, std::string_view what) const {
    if (held >= static_cast<std::size_t>(limit)) {
        fail(fmt::format("the case has more than the limit of {} {}", formatNumber(limit, 0), what));
    }
}

void NetworkBuilder::checkEnds(int from, int to, bool live) const {
    if (from == to && live) {
        fail(fmt::format("both ends are at bus {}", network_.buses[from].number));
    }
}

void NetworkBuilder::setBaseMva(double baseMva) {
    if (finite(baseMva, "the base MVA") <= 0) {
        fail(fmt::format("the base MVA must be above 0, but is {}", baseMva));
    }
    network_.baseMva = baseMva;
}

std::optional<int> NetworkBuilder::findBus(int number) const {
    const auto found = buses_.find(number);
    return found == buses_.end() ? std::nullopt : std::optional(found->second);
}

int NetworkBuilder::busNumbered(double number) const {
    const std::optional<int> bus = findBus(whole(number, "a bus number"));
    if (!bus) {
        fail(fmt::format("the case has no bus {}", number));
    }
    return *bus;
}

int NetworkBuilder::add(Bus bus) {
    checkRoom(network_.buses.size(), kMaxBuses, "buses");
    if (bus.number < 0) {
        fail(fmt::format("the bus number {} is negative", bus.number));
    }
    if (!buses_.try_emplace(bus.number, count(network_.buses)).second) {
        fail(fmt::format("bus {} is defined twice", bus.number));
    }
    if (bus.type < BusType::Load || bus.type > BusType::Isolated) {
        fail(fmt::format("the bus type must be 1, 2, 3 or 4, but is {}", static_cast<int>(bus.type)));
    }
    finite(bus.loadMw, "the load Pd");
    finite(bus.loadMvar, "the load Qd");
    finite(bus.shuntMw, "the shunt Gs");
    finite(bus.shuntMvar, "the shunt Bs");
    finite(bus.vaDeg, "the voltage angle");
    if (finite(bus.baseKv, "the base kV") < 0) {
        fail("the base kV is negative");
    }
    if (finite(bus.vm, "the voltage") <= 0 && bus.inService()) {
        bus.vm = 1;
        ++missingVoltages_;
    }
    checkLimits(bus.vmMin, bus.vmMax, "V", false);
    tidy(bus.name);
    highestBusNumber_ = std::max(highestBusNumber_, bus.number);
    network_.buses.push_back(std::move(bus));
    return count(network_.buses) - 1;
}

void NetworkBuilder::add(Generator unit) {
    checkRoom(network_.generators.size(), kMaxElements, "units");
    const bool live = network_.isLive(unit);
    finite(unit.pMw, "the output Pg");
    finite(unit.qMvar, "the output Qg");
    checkLimits(unit.pMin, unit.pMax, "P", live);
    checkLimits(unit.qMin, unit.qMax, "Q", false);
    openHugeLimits(unit.pMin, unit.pMax);
    openHugeLimits(unit.qMin, unit.qMax);
    crossedReactiveLimits_ += live && unit.qMin > unit.qMax ? 1 : 0;
    if (finite(unit.vmSet, "the voltage set point") <= 0 && live) {
        unit.vmSet = 1;
        ++missingVoltages_;
    }
    if (!(unit.ramp10 >= 0 && unit.ramp30 >= 0)) {
        fail("a ramp rate is negative or not a number");
    }
    // No study uses the machine base, and some exporters leave it as NaN.
    unit.baseMva = std::isfinite(unit.baseMva) ? unit.baseMva : network_.baseMva;
    tidy(unit.id);
    tidy(unit.name);
    tidy(unit.fuel);
    network_.generators.push_back(std::move(unit));
}

void NetworkBuilder::add(Branch branch) {
    checkRoom(network_.branches.size(), kMaxElements, "branches");
    const bool live = network_.isLive(branch);
    checkEnds(branch.from, branch.to, live);
    finite(branch.r, "the resistance");
    finite(branch.x, "the reactance");
    finite(branch.charging, "the charging susceptance");
    finite(branch.shiftDeg, "the phase shift");
    if (finite(branch.tap, "the tap ratio") < 0) {
        fail("the tap ratio is negative");
    }
    if (!(branch.rateA >= 0 && branch.rateB >= 0 && branch.rateC >= 0)) {
        fail("a rating is negative or not a number; 0 means no limit");
    }
    for (double* rating : {&branch.rateA, &branch.rateB, &branch.rateC}) {
        *rating = *rating >= kLargestFigure ? kInfinity : *rating;
    }
    for (const double part :
         {branch.fromConductance, branch.fromSusceptance, branch.toConductance, branch.toSusceptance}) {
        finite(part, "an admittance to ground");
    }
    checkLimits(branch.angleMinDeg, branch.angleMaxDeg, "ang", live);
    tidy(branch.circuit);
    tidy(branch.name);
    network_.branches.push_back(std::move(branch));
}

void NetworkBuilder::add(DcLine line) {
    checkRoom(network_.dcLines.size(), kMaxElements, "DC lines");
    const bool live = network_.isLive(line);
    checkEnds(line.from, line.to, live);
    for (const double figure : {line.pMw, line.qFromMvar, line.qToMvar, line.vmFrom, line.vmTo, line.lossMw}) {
        finite(figure, "a power or voltage of the DC line");
    }
    if (std::abs(finite(line.lossShare, "the DC line's loss")) >= 1 && live) {
        fail("the DC line's loss factor must be a share below 1");
    }
    checkLimits(line.pMin, line.pMax, "P", live);
    checkLimits(line.qFromMin, line.qFromMax, "Q", false);
    checkLimits(line.qToMin, line.qToMax, "Q", false);
    openHugeLimits(line.pMin, line.pMax);
    openHugeLimits(line.qFromMin, line.qFromMax);
    openHugeLimits(line.qToMin, line.qToMax);
    tidy(line.name);
    network_.dcLines.push_back(std::move(line));
}

Network NetworkBuilder::finish() {
    moveTo(0);
    if (std::none_of(network_.buses.begin(), network_.buses.end(), [](const Bus& bus) { return bus.inService(); })) {
        fail("the case has no bus in service");
    }
    for (const auto& [sentence, times] : notes_) {
        warn(fmt::format("{} ({} in this case).", sentence, formatNumber(times, 0)));
    }
    if (missingVoltages_ > 0) {
        warn(fmt::format("1 p.u. stands in for {} of 0 or less.", counted(missingVoltages_, "stored voltage")));
    }
    if (crossedReactiveLimits_ > 0) {
        warn(fmt::format("Qmin is above Qmax at {}.", counted(crossedReactiveLimits_, "unit")));
    }
    if (const int repeats = completeIds(network_); repeats > 0) {
        warn(fmt::format(
            "Units or parallel circuits that repeat an id are given the next free number ({} in this case).",
            formatNumber(repeats, 0)));
    }
    tidy(network_.name);
    for (Load& load : network_.loads) {
        tidy(load.name);
    }
    for (Shunt& shunt : network_.shunts) {
        tidy(shunt.name);
    }
    for (ThreeWindingTransformer& transformer : network_.threeWindingTransformers) {
        tidy(transformer.name);
    }
    return std::move(network_);
}

}  // namespace gridsplit
