#include <nlohmann/json.hpp>

#include "core/ac/fields.h"

namespace gridsplit {
namespace {

void describe(Fields& fields, AcViolation& violation, std::string_view valueKey, std::string_view limitKey) {
    fields.index("row", violation.element);
    if (fields.includes(violation.contingencies > 0)) {
        fields("contingency", violation.contingency);
    } else {
        fields.show("contingency", std::optional<std::string>());
    }
    fields(valueKey, violation.value);
    fields(limitKey, violation.limit);
    fields("contingencies", violation.contingencies);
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
}

void describe(Fields& fields, AcCheckResult& result, const Network& network) {
    fields.show("secure", result.secure());
    fields("cancelled", result.cancelled);
    fields("intact_converged", result.intactConverged);
    fields("contingencies", result.contingencies);
    fields("checked", result.checked);
    fields("insecure", result.insecure);
    fields("losses_mw", result.lossesMw);
    fields("seconds", result.seconds);
    fields.list("overloads", result.overloads, [&](Fields& item, AcViolation& overload) {
        showCircuit(item, network, overload.element);
        describe(item, overload, "flow_mva", "rating_mva");
    });
    fields.list("voltage_violations", result.voltages, [&](Fields& item, AcViolation& voltage) {
        showBus(item, "bus", network, voltage.element);
        describe(item, voltage, "vm_pu", "limit_pu");
    });
    fields("not_converged", result.notConverged);
}

Json toJson(const PowerFlowResult& result, const Network& network) {
    return writeJson(writerOf(result, network));
}

PowerFlowResult powerFlowResultFromJson(const Json& json) {
    return readResult<PowerFlowResult>(json);
}

Json toJson(const AcCheckResult& result, const Network& network) {
    return writeJson(writerOf(result, network));
}

AcCheckResult acCheckResultFromJson(const Json& json) {
    return readResult<AcCheckResult>(json);
}

}  // namespace gridsplit
