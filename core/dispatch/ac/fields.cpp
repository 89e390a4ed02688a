#include "core/dispatch/ac/fields.h"

#include "core/grid/interfaces.h"
#include "core/security/fields.h"

namespace gridsplit {

void describeSupport(Fields& fields, std::vector<ReactiveSupport>& support, const Network& network) {
    fields.list("support", support, [&](Fields& item, ReactiveSupport& each) {
        describeBus(item, network, each.bus);
        item("mvar", each.mvar);
    });
}

void describe(Fields& fields, AcDispatch& dispatch, const Network& network) {
    fields("losses_mw", dispatch.state.lossesMw);
    fields("unserved_mw", dispatch.state.unservedMw);
    fields.list("unsolved", dispatch.unsolved, [](Fields& item, Contingency& each) { describe(item, each); });
    fields.list("reliefs", dispatch.reliefs, [&](Fields& item, Relief& relief) {
        item.index("generator", relief.generator);
        item("by_set_point", relief.bySetPoint);
        item.index("contingency_number", relief.contingency);
        item.index("branch", relief.branch);
        describeInterface(item, relief.interfaceIndex, network);
        if (item.reading() ? item.has("bus") : relief.bus >= 0) {
            describeBus(item, network, relief.bus);
        }
    });
    fields("splitting_checked", dispatch.splittingChecked);
    fields.list("insecure", dispatch.insecure,
                [&](Fields& item, ContingencyResult& each) { describe(item, each, network); });
}

}  // namespace gridsplit
