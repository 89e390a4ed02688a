#include "core/grid/labels.h"

#include <fmt/core.h>

namespace gridsplit {

std::string busLabel(const Network& network, int bus) {
    const Bus& named = network.buses[bus];
    return named.name.empty() ? std::to_string(named.number) : fmt::format("{} ({})", named.name, named.number);
}

std::string branchLabel(const Network& network, int branch) {
    const Branch& named = network.branches[branch];
    if (!named.name.empty()) {
        return named.name;
    }
    const std::string circuit = named.circuit.empty() || named.circuit == "1" ? "" : " #" + named.circuit;
    return fmt::format("{} – {}{}", busLabel(network, named.from), busLabel(network, named.to), circuit);
}

std::string generatorLabel(const Network& network, int generator) {
    const Generator& unit = network.generators[generator];
    if (!unit.name.empty()) {
        return unit.name;
    }
    const char* word = network.buses[unit.bus].name.empty() ? "bus " : "";
    return fmt::format("Unit {} at {}{}", generator + 1, word, busLabel(network, unit.bus));
}

std::string dcLineLabel(const Network& network, int line) {
    const DcLine& named = network.dcLines[line];
    if (!named.name.empty()) {
        return named.name;
    }
    return fmt::format("DC line {} – {}", busLabel(network, named.from), busLabel(network, named.to));
}

std::string interfaceLabel(const Network& network, int index) {
    return network.interfaces[index].name;
}

}  // namespace gridsplit
