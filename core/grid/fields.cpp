#include "core/grid/fields.h"

namespace gridsplit {

void showBus(Fields& fields, std::string_view key, const Network& network, int bus) {
    if (fields.writing()) {
        fields.show(key, network.buses[bus].number);
    }
}

void showUnitBus(Fields& fields, const Network& network, int unit) {
    if (fields.writing()) {
        showBus(fields, "bus", network, network.generators[unit].bus);
    }
}

void showBranchEnds(Fields& fields, const Network& network, int branch) {
    if (fields.writing()) {
        showBus(fields, "from_bus", network, network.branches[branch].from);
        showBus(fields, "to_bus", network, network.branches[branch].to);
    }
}

void showDcLineEnds(Fields& fields, const Network& network, int line) {
    if (fields.writing()) {
        showBus(fields, "from_bus", network, network.dcLines[line].from);
        showBus(fields, "to_bus", network, network.dcLines[line].to);
    }
}

void showCircuit(Fields& fields, const Network& network, int branch) {
    if (fields.writing()) {
        showBranchEnds(fields, network, branch);
        fields.show("circuit", network.branches[branch].circuit);
    }
}

void showLabel(Fields& fields, std::string_view key, std::string (*label)(const Network&, int), const Network& network,
               int row) {
    if (fields.writing()) {
        fields.show(key, label(network, row));
    }
}

void describeBus(Fields& fields, const Network& network, int& bus) {
    showBus(fields, "bus", network, bus);
    fields.index("bus_row", bus);
}

void describe(Fields& fields, Contingency& contingency) {
    fields("name", contingency.name);
    fields.indices("branches", contingency.branches);
    fields.indices("generators", contingency.generators);
}

}  // namespace gridsplit
