#pragma once

#include <atomic>
#include <memory>
#include <mutex>
#include <span>
#include <vector>

#include "core/dc/model.h"

namespace gridsplit::dc {

struct Terminal {
    int bus = 0;
    double share = 1;  ///< MW into the bus for each MW of the injector.
};

/// A controllable MW: a unit or a device with one terminal, or a DC line with two.
using Injector = std::vector<Terminal>;

Injector injectorOf(const DcLine& line);

/// injections ← injections + each injector's terminals times its MW
void addInjections(std::span<const Injector> injectors, std::span<const double> mw, std::span<double> injections);

/// Each injector's worth, given a value per MW at each bus.
std::vector<double> valuesAtInjectors(std::span<const Injector> injectors, std::span<const double> byBus);

/// Power transfer distribution factors: a branch's change of flow for one MW of each injector, found when first needed
/// and then kept.
/// Safe to share between threads. Keeps references to its arguments.
class PtdfRows {
public:
    PtdfRows(const Model& model, const std::vector<Injector>& injectors);

    const std::vector<double>& of(int branch) const;
    /// Finds those that are not yet known, eight to a solve and side by side.
    void prepare(std::vector<int> branches) const;
    /// Keeps a row that the caller has from solvedForBranches().
    void keep(int branch, std::span<const double> x) const;
    /// A row from K⁻¹ times the branch's row of G, for a caller that has it; nothing is kept.
    std::vector<double> fromSolution(std::span<const double> x) const;

private:
    struct Slot {
        std::once_flag found;
        std::atomic<bool> isKnown = false;
        std::vector<double> row;
    };
    const Model& model_;
    const std::vector<Injector>& injectors_;
    mutable std::vector<Slot> slots_;
};

/// K⁻¹ times the branch's row of G.
std::vector<double> solvedForBranch(const Model& model, int branch);
/// The same for up to eight branches at once. Each solution is the same to the last bit in any company.
std::vector<std::vector<double>> solvedForBranches(const Model& model, std::span<const int> branches);

}  // namespace gridsplit::dc
