#pragma once

#include <functional>
#include <memory>
#include <vector>

#include "core/admm/convergence.h"
#include "core/estimation/estimate.h"
#include "core/estimation/fit/area.h"
#include "core/estimation/fit/boundary.h"

namespace gridsplit::estimation {

/// The lists cover all areas, and are empty unless the fit is solved.
struct FitOutcome {
    /// Why the fit gave up, where neither a limit nor the user stopped it.
    enum class Failure { None, Unsettled, NoStateFits, NothingObservable, NothingLeft };

    Status status = Status::Solved;
    Failure failure = Failure::None;
    int linearisations = 0;
    double costWithAll = kUnknown;
    double costWithoutFlagged = kUnknown;
    std::vector<BusOutcome> buses;
    std::vector<RowOutcome> rows;
    std::vector<int> doubtfulZeroInjections;
};

/// The voltages that a fit starts from.
struct Start {
    std::vector<Pair> logs;  ///< For each bus.
    bool warm = false;       ///< They are near enough for the AC model.
};

/// The estimate's outer loop. Each step linearises and reweighs in every area, and lets the areas agree by ADMM.
/// It starts on the linear model, fits Huber's loss on the AC model, then refits without the readings found false.
/// Every decision rests on figures that are summed in the order of the areas, so all ranks make the same ones.
class Fit {
public:
    /// Orders the areas that this rank owns, once for any number of scans of these meters.
    Fit(const Incidence& incidence, const Plan& plan, const std::vector<Reading>& readings,
        const EstimateOptions& options, const Cluster& cluster);

    FitOutcome run(const std::vector<Reading>& readings, const Start& from, admm::ConvergenceTest& convergence);

private:
    bool startCold();
    bool startWarm();
    bool fitRobustly();
    bool refit();
    void conclude();

    /// Finds a step, and leaves the state where it is. False once the run must end.
    bool findStep(const Weighting& weighting, double tolerance);
    /// Finds a step and takes as much of it as helps; `trial_` tells how it went.
    bool step(Weighting weighting, double tolerance);
    Trial tryStep(double fraction);
    void findVariances();
    /// Returns how many flags changed.
    int reviseFlags();
    void forEachArea(const std::function<void(int, Area&)>& task);
    ByArea fromEachArea(const std::function<std::vector<double>(Area&)>& task);

    const Plan& plan_;
    const EstimateOptions& options_;
    admm::ConvergenceTest* convergence_ = nullptr;  ///< Of the run under way.
    std::vector<std::unique_ptr<Area>> areas_;      ///< Null where another rank owns the area.
    Boundary boundary_;
    Trial trial_;
    double damping_ = 0;  ///< For the next step.
    FitOutcome outcome_;
};

}  // namespace gridsplit::estimation
