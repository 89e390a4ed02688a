#pragma once

#include <deque>
#include <functional>
#include <map>
#include <memory>
#include <mutex>
#include <optional>
#include <span>
#include <vector>

#include "core/dispatch/solver/limit.h"
#include "core/schedule/planned_outages.h"
#include "core/security/dc/screener.h"

namespace gridsplit::scheduling {

struct Day;
class PeriodGrid;

inline constexpr int kIntact = scopf::kIntact;

/// A flow, numbered as in scopf::Limit, on the intact grid or after one of a PeriodGrid's secured contingencies.
struct LimitKey {
    int contingency = kIntact;
    int flow = 0;

    auto operator<=>(const LimitKey&) const = default;
};

/// A soft limit on  offsetMw + Σ weight·(an intact flow) + Σ weight·(a device's power).
struct Limit {
    static constexpr int kSum = -1;  ///< The `flow` of a sum of limits.

    const PeriodGrid* grid = nullptr;
    LimitKey key;
    dc::Window window;
    std::vector<dc::Term> branchTerms;
    std::vector<dc::Term> deviceTerms;
    double offsetMw = 0;

    /// Its change for one MW of each movable device. Found when first needed.
    const std::vector<double>& row() const;

    mutable std::once_flag rowFound;
    mutable std::vector<double> ownRow;
};

/// A limit with its multiplier in $/MWh, which is positive at the upper end and within ±penalty.
struct PricedLimit {
    const Limit* limit = nullptr;
    double multiplier = 0;
};

/// The network of the periods that have the same planned outages, with its contingencies as a preventive dispatch has
/// them. Safe to share among threads. Its limits live as long as it does.
class PeriodGrid {
public:
    /// Keeps a reference to the day, which need not have its devices yet.
    PeriodGrid(const Day& day, PeriodOutages outages);

    const PeriodOutages& outages() const { return outages_; }
    const scopf::Setup& setup() const { return setup_; }
    const dc::Model& model() const { return setup_.model; }
    const dc::FlowLimits& limits() const { return setup_.limits; }
    const std::vector<Contingency>& secured() const { return setup_.contingencies.secured; }
    const dc::PtdfRows& ptdfs() const { return ptdfs_; }
    const Day& day() const { return day_; }

    const Limit& limit(LimitKey key) const;
    /// The sum of the excesses over these limits, each on the side of its multiplier, as one limit at 0. It never
    /// exceeds the sum of their overloads, and equals that while all are overloaded.
    const Limit& sumOf(std::span<const PricedLimit> members) const;

    /// Must come once before screen(), and on its own. `flows` are typical ones.
    void prepareScreening(const std::vector<double>& flows, const admm::ConvergenceTest& convergence) const {
        screener_.prepare(flows, convergence);
    }
    /// All overloads after contingencies, of which `listedPerFlow` are listed for each flow besides the held ones.
    /// `deviceMw` has every device's power.
    dc::Screening screen(const std::vector<double>& flows, std::span<const double> deviceMw, int listedPerFlow,
                         const dc::IsHeld& isHeld) const;

private:
    int deviceOf(int control) const;

    const Day& day_;
    PeriodOutages outages_;
    std::unique_ptr<Network> altered_;  ///< Null without outages.
    std::optional<dc::LiveGrid> alteredGrid_;
    scopf::Setup setup_;
    dc::PtdfRows ptdfs_;
    std::vector<scopf::Limit> unscreened_;  ///< Of interfaces and of spare capacity.
    mutable dc::Screener screener_;
    mutable std::mutex mutex_;
    mutable std::map<LimitKey, Limit> limits_;
    mutable std::deque<Limit> sums_;
};

}  // namespace gridsplit::scheduling
