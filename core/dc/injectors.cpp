// Rows of the PTDF matrix, each from one solve with the symmetric K of dc::Model.

#include "core/dc/injectors.h"

#include <algorithm>

#include "core/base/parallel.h"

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

std::vector<std::vector<double>> solvedForBranches(const Model& model, std::span<const int> branches) {
    thread_local std::vector<kernels::Lanes> x;
    model.solveForBranches(branches, x);
    std::vector<std::vector<double>> solutions(branches.size(), std::vector<double>(x.size()));
    for (int unknown = 0; unknown < count(x); ++unknown) {
        for (int lane = 0; lane < count(branches); ++lane) {
            solutions[lane][unknown] = x[unknown].of[lane];
        }
    }
    return solutions;
}

PtdfRows::PtdfRows(const Model& model, const std::vector<Injector>& injectors)
    : model_(model), injectors_(injectors), slots_(model.flowRows().size()) {}

const std::vector<double>& PtdfRows::of(int branch) const {
    if (!slots_[branch].isKnown) {
        keep(branch, solvedForBranches(model_, std::span(&branch, 1))[0]);
    }
    return slots_[branch].row;
}

void PtdfRows::keep(int branch, std::span<const double> x) const {
    Slot& slot = slots_[branch];
    std::call_once(slot.found, [&] {
        slot.row = fromSolution(x);
        slot.isKnown = true;
    });
}

void PtdfRows::prepare(std::vector<int> branches) const {
    using kernels::kLanes;
    std::erase_if(branches, [&](int branch) { return slots_[branch].isKnown.load(); });
    std::ranges::sort(branches);
    branches.erase(std::unique(branches.begin(), branches.end()), branches.end());
    parallelFor((count(branches) + kLanes - 1) / kLanes, [&](int batch) {
        const int first = batch * kLanes;
        const auto some = std::span(branches).subspan(first, std::min(kLanes, count(branches) - first));
        const std::vector<std::vector<double>> solutions = solvedForBranches(model_, some);
        for (int lane = 0; lane < count(some); ++lane) {
            keep(some[lane], solutions[lane]);
        }
    });
}

std::vector<double> PtdfRows::fromSolution(std::span<const double> x) const {
    return sumOverTerminals(injectors_, [&](int bus) { return x[model_.unknownOf(bus)]; });
}

}  // namespace gridsplit::dc
