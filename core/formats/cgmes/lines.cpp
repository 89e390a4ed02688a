#include "core/formats/cgmes/context.h"

namespace gridsplit::cgmes {
namespace {

using Complex = std::complex<double>;

/// What a branch that is open at its other end draws at that side, in per unit.
Complex openCircuitAdmittance(const Branch& branch, Side side) {
    const double square = branch.ratio() * branch.ratio();
    const Complex inner =
        Complex(branch.fromConductance, branch.fromSusceptance) * square + Complex(0, branch.charging / 2);
    const Complex outer = Complex(branch.toConductance, branch.toSusceptance + branch.charging / 2);
    const auto through = [&](Complex far) { return far / (1.0 + Complex(branch.r, branch.x) * far); };
    return side == Side::From ? (inner + through(outer)) / square : outer + through(inner);
}

}  // namespace

void addBranch(Context& context, Object equipment, Object from, Object to, Branch branch) {
    branch.from = context.bus(from);
    branch.to = context.bus(to);
    branch.name = equipment.name();
    branch.fileId = equipment.id();
    const bool fromConnected = isConnected(equipment, from);
    const bool toConnected = isConnected(equipment, to);
    branch.inService = branch.inService && fromConnected && toConnected;
    if (branch.inService && branch.from == branch.to) {
        branch.inService = false;
        if (!isSwitch(equipment)) {
            context.builder.omit("branches with both ends on one bus",
                                 branch.tap == 0 ? Risk::None : Risk::CouldHideAlarm);
        }
    }
    const Complex draw = openCircuitAdmittance(branch, fromConnected ? Side::From : Side::To) * kPhysicalBaseMva;
    if (fromConnected != toConnected && draw != 0.0) {
        context.builder.note(
            "Branches that are open at one end are out of service, and leave their charging as a shunt");
        context.builder.add(Shunt{.bus = fromConnected ? branch.from : branch.to,
                                  .name = branch.name + " (open at one end)",
                                  .steps = {{draw.real(), draw.imag()}}});
    }
    context.branchOf[from.index()] = context.branchOf[to.index()] = count(context.network().branches);
    context.builder.add(std::move(branch));
}

void readLines(Context& context, const std::vector<Object>& retainedSwitches) {
    const auto read = [&](Object equipment, bool closed, Complex ohms, Complex siemens) {
        if (const std::span<const Object> ends = context.open(equipment, 2); !ends.empty()) {
            Branch branch =
                lineInOhms(context.baseKv(context.bus(ends[0])), context.baseKv(context.bus(ends[1])), ohms, siemens);
            branch.inService = closed;
            addBranch(context, equipment, ends[0], ends[1], std::move(branch));
        }
    };
    for (const Object line : context.model.all({"ACLineSegment", "SeriesCompensator", "EquivalentBranch"})) {
        const Complex ohms(line.number("r", 0), line.number("x"));
        read(line, true, ohms, {line.number("gch", 0), line.number("bch", 0)});
        if (std::abs(Complex(line.number("r21", ohms.real()), line.number("x21", ohms.imag())) - ohms) >
            1e-3 * std::abs(ohms)) {
            context.builder.omit("reverse impedances of equivalent branches", Risk::CouldHideAlarm);
        }
    }
    for (const Object aSwitch : retainedSwitches) {
        read(aSwitch, isClosed(aSwitch, context.terminals.of(aSwitch)), 0, 0);
    }
}

}  // namespace gridsplit::cgmes
