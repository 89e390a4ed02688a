#pragma once

#include <vector>

#include "core/estimation/fit/fit.h"

namespace gridsplit::estimation {

/// 1 p.u. everywhere. A group with PMUs starts from the mean direction of their angles, which may lie anywhere on the
/// circle; any other, from 0.
Start flatStart(const Observability& observability, const Plan& plan, const std::vector<Reading>& readings,
                Cluster& cluster);

/// A solved fit's voltages, to start the next from.
class LastState {
public:
    /// `flat` is the flat start of the scan that was fitted.
    LastState(const Observability& observability, const Start& flat, const FitOutcome& fit);

    /// Whether the same buses are fitted, with their angles counted from the same places.
    bool suits(const Observability& observability) const;
    /// Turned as the flat start has: PMU angles drift together when the frequency is off nominal.
    Start warmStart(const Start& flat) const;

private:
    std::vector<int> groupOf_;
    std::vector<Group> groups_;
    std::vector<Pair> fromFlat_;
};

}  // namespace gridsplit::estimation
