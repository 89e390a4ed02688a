#include <nlohmann/json.hpp>

#include "core/ac/fields.h"
#include "core/base/input.h"

namespace gridsplit {
namespace {

constexpr std::array<std::string_view, 5> kControlNames = {"tap_changer", "shunt", "unit_set_point",
                                                           "from_converter_set_point", "to_converter_set_point"};

std::string_view controlName(ControlMove::Kind kind) {
    return kControlNames.at(static_cast<size_t>(kind));
}

ControlMove::Kind controlNamed(std::string_view name) {
    const auto found = std::ranges::find(kControlNames, name);
    if (found == kControlNames.end()) {
        throw InputError("unknown kind of control '" + std::string(name) + "'");
    }
    return static_cast<ControlMove::Kind>(found - kControlNames.begin());
}

void describe(Fields& fields, ControlMove& move, const Network& network) {
    fields.choice("kind", move.kind, controlName, controlNamed);
    fields.index("row", move.index);
    fields("before", move.before);
    fields("after", move.after);
    if (fields.writing() && move.kind == ControlMove::Kind::TapChanger) {
        const TapChanger& changer = network.tapChangers[move.index];
        fields.show("branch", changer.branch + 1);
        fields.show("tap", static_cast<int>(move.after) + changer.firstNumber);
    } else if (fields.writing() && move.kind == ControlMove::Kind::Shunt) {
        const Shunt& shunt = network.shunts[move.index];
        showBus(fields, "bus", network, shunt.bus);
        fields.show("mvar", shunt.steps[static_cast<size_t>(move.after)].mvar);
    }
}

}  // namespace

void describe(Fields& fields, PowerFlowResult& result, const Network& network) {
    describe(fields, result.summary);
    describeFlows(fields, result, network);
}

void describeFlows(Fields& fields, PowerFlowResult& result, const Network& network) {
    fields.require({"buses", "branches", "generators"});
    fields("losses_mw", result.lossesMw);
    fields("unserved_mw", result.unservedMw);
    fields.list("buses", result.buses, [&](Fields& item, BusVoltage& voltage, int bus) {
        showBus(item, "bus", network, bus);
        item("vm_pu", voltage.vm);
        item("va_deg", voltage.vaDeg);
        if (item.writing()) {
            item.show("base_kv", network.buses[bus].baseKv);
            item.show("name", network.buses[bus].name);
            item.show("id", network.buses[bus].fileId);
        }
    });
    fields.list("branches", result.branches, [&](Fields& item, BranchFlow& flow, int branch) {
        showCircuit(item, network, branch);
        item("flow_mw", flow.fromMw);
        item("flow_mvar", flow.fromMvar);
        item("to_mw", flow.toMw);
        item("to_mvar", flow.toMvar);
    });
    fields.list("generators", result.generators, [&](Fields& item, UnitOutput& output, int unit) {
        showUnitBus(item, network, unit);
        item("p_mw", output.mw);
        item("q_mvar", output.mvar);
        item("at_q_limit", output.atReactiveLimit);
    });
    fields("spread_slack", result.spreadSlack);
    fields.ifAny("dc_line_mw", result.dcLineMw);
    fields.list("controls", result.controlMoves,
                [&](Fields& item, ControlMove& move) { describe(item, move, network); });
}

Json toJson(const PowerFlowResult& result, const Network& network) {
    return writeJson(writerOf(result, network));
}

PowerFlowResult powerFlowResultFromJson(const Json& json) {
    return readResult<PowerFlowResult>(json);
}

}  // namespace gridsplit
