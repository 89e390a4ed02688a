#include <nlohmann/json.hpp>

#include "core/base/input.h"
#include "core/grid/interfaces.h"
#include "core/security/fields.h"

namespace gridsplit {
namespace {

constexpr std::array<std::string_view, 3> kOutcomeNames = {"secure", "violations", "collapse"};

std::string_view outcomeName(ContingencyOutcome outcome) {
    return kOutcomeNames.at(static_cast<size_t>(outcome));
}

ContingencyOutcome outcomeNamed(std::string_view name) {
    const auto found = std::ranges::find(kOutcomeNames, name);
    if (found == kOutcomeNames.end()) {
        throw InputError("unknown outcome '" + std::string(name) + "'");
    }
    return static_cast<ContingencyOutcome>(found - kOutcomeNames.begin());
}

void describeBus(Fields& fields, int& bus, const Network& network) {
    showBus(fields, "bus", network, bus);
    fields.index("row", bus);
}

void describeViolations(Fields& fields, std::vector<Overload>& overloads, std::vector<VoltageViolation>& voltages,
                        const Network& network) {
    fields.list("overloads", overloads, [](Fields& item, Overload& overload) {
        item.index("branch", overload.branch);
        item("flow_mva", overload.flowMva);
        item("rating_mva", overload.ratingMva);
    });
    fields.list("voltages", voltages, [&](Fields& item, VoltageViolation& voltage) {
        describeBus(item, voltage.bus, network);
        item("vm_pu", voltage.vm);
        item("limit_pu", voltage.limit);
    });
}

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

void describe(Fields& fields, ContingencyResult& result, const Network& network) {
    fields("name", result.contingency.name);
    fields.indices("branches", result.contingency.branches);
    fields.indices("generators", result.contingency.generators);
    fields.choice("outcome", result.outcome, outcomeName, outcomeNamed);
    fields("buses_lost", result.busesLost);
    fields("load_lost_mw", result.loadLostMw);
    fields("generation_lost_mw", result.generationLostMw);
    fields("load_shed_mw", result.loadShedMw);
    fields("surplus_mw", result.surplusMw);
    describeViolations(fields, result.overloads, result.voltages, network);
    describe(fields, result.interfaces, network);
    fields.list("support", result.support, [&](Fields& item, ReactiveSupport& support) {
        describeBus(item, support.bus, network);
        item("mvar", support.mvar);
    });
}

void describe(Fields& fields, SecurityResult& result, const Network& network) {
    describe(fields, result.summary);
    fields.choice("model", result.model, gridModelName, gridModelNamed);
    fields("q_limits", result.qLimits);
    describeFlows(fields, result.intact, network);
    describeViolations(fields, result.overloads, result.voltages, network);
    describe(fields, result.interfaces, network);
    fields("contingencies_listed", result.contingenciesListed);
    fields.list("contingencies", result.contingencies,
                [&](Fields& item, ContingencyResult& each) { describe(item, each, network); });
    if (fields.reading() && std::isnan(result.intact.lossesMw)) {
        result.intact.summary = result.summary;
    }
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
    fields.object("analysis", result.analysis,
                  [&](Fields& item, SecurityResult& analysis) { describe(item, analysis, network); });
}

Json toJson(const SecurityResult& result, const Network& network) {
    return writeJson(writerOf(result, network));
}

SecurityResult securityResultFromJson(const Json& json) {
    return readResult<SecurityResult>(json);
}

Json toJson(const AcCheckResult& result, const Network& network) {
    return writeJson(writerOf(result, network));
}

AcCheckResult acCheckResultFromJson(const Json& json) {
    return readResult<AcCheckResult>(json);
}

}  // namespace gridsplit
