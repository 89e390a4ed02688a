#pragma once

#include <vector>

#include "core/estimation/estimate.h"
#include "core/estimation/fit/plan.h"
#include "core/grid/energisation.h"

namespace gridsplit::estimation {

/// The readings of all areas as one rank knows them. With a scan for each area it knows where every meter stands,
/// but the ids and values only of the areas that it owns, until reveal().
class GatheredScan {
public:
    /// Throws the same InputError on every rank.
    GatheredScan(const Network& network, const Energisation& energisation, const Partition& partition,
                 const EstimateInputs& inputs, Cluster& cluster);

    const std::vector<Reading>& readings() const { return inputs_.scanOfArea ? joined_ : inputs_.scan.readings; }
    const std::vector<bool>& usable() const { return usable_; }
    const std::vector<std::string>& warnings() const { return warnings_; }
    const std::vector<std::string>& notChecked() const { return notChecked_; }
    /// Exchanges the ids and values, for the result.
    void reveal();

private:
    std::vector<Scan> loadOwnScans(const Network& network, const Partition& partition);

    const EstimateInputs& inputs_;
    Cluster& cluster_;
    std::vector<Reading> joined_;
    std::vector<int> starts_{0};  ///< Of each area's readings in `joined_`.
    std::vector<bool> usable_;
    std::vector<std::string> warnings_;
    std::vector<std::string> notChecked_;
};

}  // namespace gridsplit::estimation
