#include <algorithm>
#include <array>

#include "core/base/fields.h"
#include "core/grid/state.h"

namespace gridsplit {
namespace {

constexpr std::array<std::string_view, 5> kElementNames = {"", "bus", "branch", "generator", "dc_line"};

constexpr std::array<std::string_view, 5> kBusTypeNames = {"", "pq", "pv", "reference", "isolated"};

template <class Enum, const auto& kNames>
std::string_view nameOf(Enum value) {
    return kNames.at(static_cast<size_t>(value));
}

template <class Enum, const auto& kNames>
Enum named(std::string_view name) {
    const auto found = std::ranges::find(kNames, name);
    if (found == kNames.end()) {
        throw InputError("unknown name '" + std::string(name) + "'");
    }
    return static_cast<Enum>(found - kNames.begin());
}

void describeLink(Fields& fields, State::OfBranch& link) {
    fields("from_bus", link.fromBus);
    fields("to_bus", link.toBus);
    fields("in_service", link.inService);
}

void describe(Fields& fields, State& state) {
    fields.require({"buses", "generators", "branches"});
    fields("origin", state.origin);
    fields("lossless", state.lossless);
    fields("not_checked", state.notChecked);
    fields.list("changes", state.changes, [](Fields& item, Change& change) {
        item.choice("change", change.kind, changeName, changeNamed);
        item.choice("kind", change.subject.kind, nameOf<Subject::Kind, kElementNames>,
                    named<Subject::Kind, kElementNames>);
        item.index("row", change.subject.index);
        item("first", change.first);
        item("second", change.second);
    });
    fields.list("buses", state.buses, [](Fields& item, State::AtBus& bus) {
        item("bus", bus.number);
        item.choice("type", bus.type, nameOf<BusType, kBusTypeNames>, named<BusType, kBusTypeNames>);
        item("load_mw", bus.loadMw);
        item("load_mvar", bus.loadMvar);
        item("vm_pu", bus.vm);
        item("va_deg", bus.vaDeg);
    });
    fields.list("generators", state.generators, [](Fields& item, State::OfUnit& unit) {
        item("bus", unit.bus);
        item("in_service", unit.inService);
        item("p_mw", unit.pMw);
        item("q_mvar", unit.qMvar);
        item("vm_set_pu", unit.vmSet);
        item("available_mw", unit.availableMw);
        item("excused_mw", unit.excusedMw);
        item("excused_mvar", unit.excusedMvar);
    });
    fields.list("branches", state.branches, describeLink);
    fields.list("dc_lines", state.dcLines, [](Fields& item, State::OfDcLine& line) {
        describeLink(item, line.link);
        item("p_mw", line.pMw);
        item("from_mvar", line.qFromMvar);
        item("to_mvar", line.qToMvar);
        item("from_vm_pu", line.vmFrom);
        item("to_vm_pu", line.vmTo);
    });
    fields("tap_positions", state.tapPositions);
    fields("shunt_positions", state.shuntPositions);
}

}  // namespace

std::string writeState(const State& state) {
    return writeJsonText([&](Fields& fields) { describe(fields, forWriting(state)); });
}

State readState(const InputFile& file) {
    State state;
    try {
        readJsonText(file.bytes, [&](Fields& fields) { describe(fields, state); });
    } catch (const InputError& error) {
        throw InputError(file.name, 0, "this is not a state: " + error.cause());
    }
    return state;
}

}  // namespace gridsplit
