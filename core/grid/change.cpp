#include "core/grid/change.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <unordered_map>

#include "core/base/input.h"
#include "core/base/wording.h"
#include "core/grid/labels.h"

namespace gridsplit {
namespace {

using Element = Subject::Kind;

constexpr std::array<std::string_view, 5> kChangeNames = {"take_out", "put_back", "load", "rating", "scale_loads"};

template <class AnyNetwork>
auto& serviceFlag(const Subject& subject, AnyNetwork& network) {
    if (subject.kind == Element::Branch) {
        return network.branches[subject.index].inService;
    }
    return subject.kind == Element::Generator ? network.generators[subject.index].inService
                                              : network.dcLines[subject.index].inService;
}

bool isRowOf(const Subject& subject, const Network& network) {
    const int rows = subject.kind == Element::Bus         ? count(network.buses)
                     : subject.kind == Element::Branch    ? count(network.branches)
                     : subject.kind == Element::Generator ? count(network.generators)
                     : subject.kind == Element::DcLine    ? count(network.dcLines)
                                                          : 0;
    return subject.index >= 0 && subject.index < rows;
}

void require(bool holds, const Change& change, std::string_view need) {
    if (!holds) {
        throw InputError(fmt::format("{} needs {}", changeName(change.kind), need));
    }
}

void scaleLoads(double factor, Network& network) {
    for (Bus& bus : network.buses) {
        bus.loadMw *= factor;
        bus.loadMvar *= factor;
    }
    for (Load& load : network.loads) {
        load.mw *= factor;
        load.mvar *= factor;
    }
}

void share(double difference, std::span<Load* const> loads, double Load::*power) {
    double size = 0;
    for (const Load* load : loads) {
        size += std::abs(load->*power);
    }
    for (Load* load : loads) {
        load->*power += difference * (size > 0 ? std::abs(load->*power) / size : 1.0 / count(loads));
    }
}

}  // namespace

std::string_view changeName(Change::Kind kind) {
    return kChangeNames.at(static_cast<size_t>(kind));
}

Change::Kind changeNamed(std::string_view name) {
    const auto found = std::ranges::find(kChangeNames, name);
    if (found == kChangeNames.end()) {
        std::string known;
        for (const std::string_view each : kChangeNames) {
            known += fmt::format("{}{}", known.empty() ? "" : ", ", each);
        }
        throw InputError(fmt::format("the change is '{}', but must be one of {}", name, known));
    }
    return static_cast<Change::Kind>(found - kChangeNames.begin());
}

void applyChange(const Change& change, Network& network) {
    const Subject& subject = change.subject;
    const bool exists = isRowOf(subject, network);
    require(std::isfinite(change.first) && std::isfinite(change.second), change, "finite numbers");
    switch (change.kind) {
        case Change::Kind::TakeOut:
        case Change::Kind::PutBack:
            require(exists && subject.kind != Element::Bus, change, "a branch, a unit or a DC line of the case");
            serviceFlag(subject, network) = change.kind == Change::Kind::PutBack;
            break;
        case Change::Kind::Load:
            require(exists && subject.kind == Element::Bus, change, "a bus of the case");
            setBusLoads(std::array{BusLoad{subject.index, change.first, change.second}}, network);
            break;
        case Change::Kind::Rating: {
            require(exists && subject.kind == Element::Branch, change, "a branch of the case");
            require(change.first >= 0 && change.second >= 0, change, "ratings of 0 or more");
            Branch& branch = network.branches[subject.index];
            branch.rateA = change.first;
            branch.rateB = branch.rateC = change.second;
            break;
        }
        case Change::Kind::ScaleLoads:
            require(subject.kind == Element::None, change, "no element: it scales every load");
            require(change.first >= 0, change, "a factor of 0 or more");
            scaleLoads(change.first, network);
            break;
    }
}

std::string describeChange(const Change& change, const Network& network) {
    const std::string label = subjectLabel(change.subject, network);
    const std::string first = formatNumber(change.first, 1);
    const std::string second = formatNumber(change.second, 1);
    switch (change.kind) {
        case Change::Kind::TakeOut:
            return label + ": out of service";
        case Change::Kind::PutBack:
            return label + ": back in service";
        case Change::Kind::Load:
            return fmt::format("{}: load {} MW, {} Mvar", label, first, second);
        case Change::Kind::Rating:
            return fmt::format("{}: {}{}", label, change.first > 0 ? "rated " + first + " MVA" : "no normal rating",
                               change.second > 0 ? ", " + second + " MVA in an emergency" : "");
        case Change::Kind::ScaleLoads:
            return fmt::format("All loads at {:g}%", change.first * 100);
    }
    return {};
}

bool isInService(const Subject& subject, const Network& network) {
    return serviceFlag(subject, network);
}

std::string subjectLabel(const Subject& subject, const Network& network) {
    if (!isRowOf(subject, network)) {
        return {};
    }
    const auto label = subject.kind == Element::Bus         ? busLabel
                       : subject.kind == Element::Branch    ? branchLabel
                       : subject.kind == Element::Generator ? generatorLabel
                                                            : dcLineLabel;
    return label(network, subject.index);
}

void setBusLoads(std::span<const BusLoad> totals, Network& network) {
    std::unordered_map<int, std::vector<Load*>> consumers;
    for (const BusLoad& total : totals) {
        consumers[total.bus];
    }
    for (Load& load : network.loads) {
        if (const auto found = consumers.find(load.bus); found != consumers.end() && load.inService) {
            found->second.push_back(&load);
        }
    }
    std::vector<Load> added;
    for (const BusLoad& total : totals) {
        Bus& bus = network.buses[total.bus];
        const double mw = total.mw - bus.loadMw;
        const double mvar = total.mvar - bus.loadMvar;
        const std::vector<Load*>& loads = consumers[total.bus];
        share(mw, loads, &Load::mw);
        share(mvar, loads, &Load::mvar);
        if (loads.empty() && !network.loads.empty() && (mw != 0 || mvar != 0)) {
            added.push_back({.bus = total.bus, .id = "added", .mw = mw, .mvar = mvar});
        }
        bus.loadMw = total.mw;
        bus.loadMvar = total.mvar;
    }
    network.loads.insert(network.loads.end(), added.begin(), added.end());
}

}  // namespace gridsplit
