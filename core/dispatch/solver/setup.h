#pragma once

#include <algorithm>

#include "core/dc/cost_curve.h"
#include "core/dc/injectors.h"
#include "core/dc/live_grid.h"
#include "core/dispatch/solver/contingency_set.h"
#include "core/security/dc/flow_limits.h"

namespace gridsplit::scopf {

/// Stands for the intact grid where a contingency's number would.
inline constexpr int kIntact = -1;
using dc::kNegligibleMw;
using dc::Term;

/// A MW that the dispatch chooses.
struct Control {
    enum class Kind { Generator, DcLine, Shedding };
    Kind kind;
    int index;  ///< Of the generator, the DC line or the island.
    dc::CostCurve cost;
    double reach = 0;  ///< How far it may move after a contingency.

    dc::Window windowAround(double mw) const {
        return {std::max(cost.lower(), mw - reach), std::min(cost.upper(), mw + reach)};
    }
};

/// A control that a contingency frees from its earlier MW: a lost unit or DC line, or the shedding that may cover it.
struct Detached {
    int control;
    const dc::CostCurve* cost;
};

/// A dispatch problem as numbers. It does not change during a solve.
class Setup {
public:
    /// The grid must outlive the setup.
    Setup(const dc::LiveGrid& grid, const DispatchOptions& options, const std::optional<ContingencyList>& given,
          const dc::StandIn& standIn);
    Setup(const Setup&) = delete;
    Setup& operator=(const Setup&) = delete;

    int controlCount() const { return count(controls); }
    std::vector<double> flowsAt(std::span<const double> mw) const;
    std::vector<double> flowChanges(std::span<const double> moves) const;
    double generationCost(std::span<const double> mw) const;
    /// Takes what these outputs bring to each island from `byIsland`.
    void subtractSupply(std::span<const double> mw, std::span<double> byIsland) const;
    /// By control, the MW that it brings to this island.
    std::vector<double> balanceRow(int island) const;
    /// For a corrective dispatch; nothing for the intact grid.
    std::vector<Detached> detachedBy(int contingency) const;
    /// By island, less what the contingency cuts off.
    std::vector<double> demandAfter(int contingency) const;
    bool takesPower(int contingency) const {
        return contingency != kIntact && contingencies.losses[contingency].takesPower();
    }
    std::vector<int> lostControls(const Loss& loss) const;
    /// How one MW of shedding spreads over the island's loads that are not cut off.
    dc::Injector sheddingPattern(int island, std::span<const int> cutOff) const;
    int sheddingOf(int island) const { return sheddingOfIsland_[island]; }
    /// The island's number among those of the whole case, dead ones included.
    int caseIsland(int island) const { return grid.energisation().islands.ofBus[model.islands().reference[island]]; }

    const dc::LiveGrid& grid;
    const Network& network;  ///< The grid's energised part.
    const dc::StandIn standIn;
    const Security security;
    const double penalty;
    const double priceUnit = dc::priceUnitOf(network);
    const dc::Model model;
    const ContingencySet contingencies;
    const dc::FlowLimits limits{model};
    std::vector<Control> controls;
    std::vector<dc::Injector> injectors;  ///< One for each control.
    const dc::PtdfRows ptdfs;
    std::vector<int> controlOfGenerator;  ///< -1 when not live.
    std::vector<int> controlOfDcLine;
    std::vector<double> demand;     ///< By island.
    std::vector<double> idleFlows;  ///< With every control at zero.

private:
    void addShedding();

    std::vector<double> fixedInjections_;
    std::vector<int> sheddingOfIsland_;
    dc::CostCurve lostCost_;
    dc::CostCurve sheddingCost_;
};

}  // namespace gridsplit::scopf
