#pragma once

#include <memory>
#include <vector>

#include "core/monitor/metered_grid.h"

namespace gridsplit::monitoring {

/// Readings that fit the network equations, but not the scans before.
struct Attack {
    enum class Stage {
        Holds,
        TooOld,    ///< It has lasted so long that the true state is no longer known. It is not taken out any more.
        Reverted,  ///< It undoes an earlier jump amid false readings, so the scans between were the false ones.
    };

    std::vector<int> buses;
    double sizeMw = 0;  ///< Its largest change to an injection.
    double sizeMvar = 0;
    Stage stage = Stage::Holds;
};

/// Follows the estimated injections from scan to scan. Its memory is bounded.
class AttackSearch {
public:
    static constexpr int kLongestAttack = 120;  ///< Scans.

    AttackSearch();
    AttackSearch(AttackSearch&&) noexcept;
    AttackSearch& operator=(AttackSearch&&) noexcept;
    ~AttackSearch();

    /// False during the first scans, from which it learns how each bus usually moves.
    bool isReady() const;

    /// Takes the attacks that hold out of `voltages`, which are the estimate's. A change of topology is no attack.
    std::vector<Attack> search(const MeteredGrid& grid, const EstimateResult& estimate, bool hasNewTopology,
                               Phasors& voltages);

private:
    class Memory;
    std::unique_ptr<Memory> memory_;
};

}  // namespace gridsplit::monitoring
