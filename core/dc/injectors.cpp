// Rows of the PTDF matrix, each from one solve with the symmetric K of dc::Model.

#include "core/dc/injectors.h"

namespace gridsplit::dc {
namespace {

template <class ValueAt>
std::vector<double> sumOverTerminals(std::span<const Injector> injectors, ValueAt valueAt) {
    std::vector<double> values(injectors.size(), 0);
    for (int index = 0; index < count(injectors); ++index) {
        for (const Terminal& terminal : injectors[index]) {
            values[index] += terminal.share * valueAt(terminal.bus);
        }
    }
    return values;
}

}  // namespace

Injector injectorOf(const DcLine& line) {
    return {{line.from, -1}, {line.to, 1 - line.lossShare}};
}

void addInjections(std::span<const Injector> injectors, std::span<const double> mw, std::span<double> injections) {
    for (int index = 0; index < count(injectors); ++index) {
        if (mw[index] != 0) {
            for (const Terminal& terminal : injectors[index]) {
                injections[terminal.bus] += terminal.share * mw[index];
            }
        }
    }
}

std::vector<double> valuesAtInjectors(std::span<const Injector> injectors, std::span<const double> byBus) {
    return sumOverTerminals(injectors, [&](int bus) { return byBus[bus]; });
}

std::vector<double> solvedForBranch(const Model& model, int branch) {
    std::vector<double> x(model.unknowns(), 0);
    const kernels::Difference& row = model.flowRows()[branch];
    x[row.plus] += row.gain;
    x[row.minus] -= row.gain;
    model.solve(x);
    return x;
}

PtdfRows::PtdfRows(const Model& model, const std::vector<Injector>& injectors)
    : model_(model), injectors_(injectors), slots_(model.flowRows().size()) {}

const std::vector<double>& PtdfRows::of(int branch) const {
    Slot& slot = slots_[branch];
    std::call_once(slot.found, [&] { slot.row = fromSolution(solvedForBranch(model_, branch)); });
    return slot.row;
}

std::vector<double> PtdfRows::fromSolution(std::span<const double> x) const {
    return sumOverTerminals(injectors_, [&](int bus) { return x[model_.unknownOf(bus)]; });
}

}  // namespace gridsplit::dc
