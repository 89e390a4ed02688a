#include "core/dispatch/ac/fields.h"

namespace gridsplit {
namespace {

void describeInsecure(Fields& fields, ContingencyResult& result, const Network& network) {
    describe(fields, result.contingency);
    bool collapses = result.outcome == ContingencyOutcome::Collapse;
    fields("collapse", collapses);
    if (fields.reading()) {
        result.outcome = collapses ? ContingencyOutcome::Collapse : ContingencyOutcome::Violations;
    }
    fields("load_shed_mw", result.loadShedMw);
    fields("surplus_mw", result.surplusMw);
    fields.list("overloads", result.overloads, [](Fields& item, Overload& overload) {
        item.index("branch", overload.branch);
        item("flow_mva", overload.flowMva);
        item("rating_mva", overload.ratingMva);
    });
    fields.list("voltages", result.voltages, [&](Fields& item, VoltageViolation& voltage) {
        describeBus(item, network, voltage.bus);
        item("vm_pu", voltage.vm);
        item("limit_pu", voltage.limit);
    });
    describeSupport(fields, result.support, network);
}

}  // namespace

void describeSupport(Fields& fields, std::vector<ReactiveSupport>& support, const Network& network) {
    fields.list("support", support, [&](Fields& item, ReactiveSupport& each) {
        describeBus(item, network, each.bus);
        item("mvar", each.mvar);
    });
}

void describe(Fields& fields, AcDispatch& dispatch, const Network& network) {
    fields("losses_mw", dispatch.state.lossesMw);
    fields("unserved_mw", dispatch.state.unservedMw);
    fields("penalty", dispatch.penalty);
    fields.list("unsolved", dispatch.unsolved, [](Fields& item, Contingency& each) { describe(item, each); });
    fields.list("reliefs", dispatch.reliefs, [&](Fields& item, Relief& relief) {
        item.index("generator", relief.generator);
        item("by_set_point", relief.bySetPoint);
        item.index("contingency_number", relief.contingency);
        item.index("branch", relief.branch);
        if (item.reading() ? item.has("bus") : relief.bus >= 0) {
            describeBus(item, network, relief.bus);
        }
    });
    fields("splitting_checked", dispatch.splittingChecked);
    fields.list("insecure", dispatch.insecure,
                [&](Fields& item, ContingencyResult& each) { describeInsecure(item, each, network); });
}

}  // namespace gridsplit
