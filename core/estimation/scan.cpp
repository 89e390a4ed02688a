#include "core/estimation/scan.h"

#include <fmt/core.h>

#include <array>
#include <cmath>

#include "core/grid/labels.h"

namespace gridsplit {
namespace {

struct KindInfo {
    std::string_view name;
    std::string_view unit;
    std::string_view title;
    double sigma;
};

constexpr std::array<KindInfo, 6> kKinds = {{{"vm", "p.u.", "Voltage", 0.004},
                                             {"va", "deg", "Voltage angle", 0.05},
                                             {"p", "MW", "MW", 1},
                                             {"q", "Mvar", "Mvar", 1},
                                             {"im", "p.u.", "Current", 0.002},
                                             {"ia", "deg", "Current angle", 0.1}}};

const KindInfo& infoOf(ReadingKind kind) {
    return kKinds.at(static_cast<size_t>(kind));
}

}  // namespace

std::string_view kindName(ReadingKind kind) {
    return infoOf(kind).name;
}

ReadingKind kindNamed(std::string_view name) {
    for (int kind = 0; kind < count(kKinds); ++kind) {
        if (kKinds[kind].name == name) {
            return static_cast<ReadingKind>(kind);
        }
    }
    throw InputError(fmt::format("unknown kind of reading '{}'", name));
}

std::string_view unitOf(ReadingKind kind) {
    return infoOf(kind).unit;
}

double defaultSigma(ReadingKind kind) {
    return infoOf(kind).sigma;
}

int farBus(const Reading& reading, const Network& network) {
    const Branch& branch = network.branches[reading.branch];
    return branch.from == reading.bus ? branch.to : branch.from;
}

bool isUsable(const Reading& reading, const Network& network) {
    return std::isfinite(reading.value) && !reading.markedBad &&
           (reading.branch < 0 ? network.buses[reading.bus].inService()
                               : network.isLive(network.branches[reading.branch]));
}

std::string readingLabel(const Reading& reading, const Network& network) {
    std::string label(infoOf(reading.kind).title);
    if (isPower(reading.kind)) {
        label += reading.branch < 0 ? " injection" : " flow";
    }
    label += " at " + busLabel(network, reading.bus);
    if (reading.branch >= 0) {
        label += " towards " + busLabel(network, farBus(reading, network));
        if (const std::string& circuit = network.branches[reading.branch].circuit; !circuit.empty() && circuit != "1") {
            label += ", circuit " + circuit;
        }
    }
    return label;
}

}  // namespace gridsplit
