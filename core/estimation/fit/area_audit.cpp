// The largest normalised residual test (Handschin, Schweppe, Kohlas and Fiechter, 1975), in each neighbourhood at once.
// A row's claim is its normalised residual where that exceeds the threshold.
#include <algorithm>
#include <set>

#include "core/estimation/fit/area.h"

namespace gridsplit::estimation {
namespace {

/// Below this, even an error of 100 sigmas leaves a normalised residual of about 3.
constexpr double kLeastRedundancy = 1e-3;
/// A reading that was cleared this often stays flagged the next time, which ends any cycle.
constexpr int kMostClearings = 2;

/// Readings that check only each other have equal normalised residuals, and one alone may go. This parts them by
/// more than rounding, and in the same way for every partition.
double tieBreaker(const Meter& meter) {
    return 1 + 1e-3 * static_cast<double>(scramble(meter.reading) >> 11) * 0x1p-53;
}

}  // namespace

bool Area::Row::isCritical() const {
    return redundancy() < kLeastRedundancy;
}

// The residual that the row would have if it were left out, over that residual's standard deviation. With the
// variance K this is r/√(1 − K) for a row of weight 1, and r/√(1 + K) for one of weight 0.
double Area::Row::normalisedResidual() const {
    return isCritical() ? 0 : residual / std::sqrt(redundancy() * (redundancy() + variance));
}

void Area::flagOutliers(double threshold) {
    std::set<std::pair<int, ReadingKind>> strained;
    for (int index = 0; index < count(rows_); ++index) {
        const Meter& meter = plan_.meters[index];
        if (std::abs(rows_[index].residual) > threshold) {
            rows_[index].flagged = meter.origin == Meter::Origin::Reading;
            if (meter.origin == Meter::Origin::ZeroInjection && std::abs(rows_[index].residual) > 2 * threshold) {
                strained.emplace(meter.bus, meter.kind);
            }
        }
    }
    // False data nearby strains a zero injection too. The bus's own meter, if it has one, must bear the fit out.
    for (int index = 0; index < count(rows_); ++index) {
        const Meter& meter = plan_.meters[index];
        if (meter.origin == Meter::Origin::Reading && meter.isInjection() && rows_[index].flagged) {
            strained.erase({meter.bus, meter.kind});
        }
    }
    for (const auto& [bus, kind] : strained) {
        doubtful_.push_back(bus);
    }
}

void Area::findVariances(std::span<const Tile> sharedCovariance) {
    const std::vector<Tile> covariance = gain_.inverse(sharedCovariance);
    for (int index = 0; index < count(rows_); ++index) {
        const Pair* slopes = &slopes_[rows_[index].firstSlope];
        const int* slot = &slots_[firstSlot_[equations_.siteOf(index)]];
        double variance = 0;
        for (int i = 0; i < count(busesOf(index)); ++i) {
            Pair sum;
            for (int k = 0; k < i; ++k) {
                sum += covariance[*slot++] * slopes[k];
            }
            variance += 2 * dot(slopes[i], sum) + dot(slopes[i], covariance[*slot++] * slopes[i]);
        }
        rows_[index].variance = std::max(variance, 0.0);
    }
}

std::vector<double> Area::claims(double threshold) {
    highestClaims_.assign(buses_.size(), 0);
    for (int index = 0; index < count(rows_); ++index) {
        Row& row = rows_[index];
        row.claim = 0;
        if (plan_.meters[index].origin == Meter::Origin::Reading && !row.flagged &&
            std::abs(row.normalisedResidual()) > threshold) {
            row.claim = std::abs(row.normalisedResidual()) * tieBreaker(plan_.meters[index]);
            for (const int bus : busesOf(index)) {
                highestClaims_[bus] = std::max(highestClaims_[bus], row.claim);
            }
        }
    }
    return {highestClaims_.begin() + innerCount(), highestClaims_.end()};
}

int Area::settleClaims(std::span<const double> boundaryClaims, double threshold) {
    for (int shared = 0; shared < count(plan_.shared); ++shared) {
        highestClaims_[innerCount() + shared] = boundaryClaims[plan_.shared[shared]];
    }
    int changes = 0;
    for (int index = 0; index < count(rows_); ++index) {
        Row& row = rows_[index];
        if (row.flagged && row.clearings < kMostClearings && std::abs(row.normalisedResidual()) <= threshold) {
            row.flagged = false;
            ++row.clearings;
            ++changes;
        } else if (row.claim > 0 &&
                   std::ranges::all_of(busesOf(index), [&](int bus) { return highestClaims_[bus] == row.claim; })) {
            row.flagged = true;
            ++changes;
        }
    }
    return changes;
}

std::vector<RowOutcome> Area::rowOutcomes() const {
    std::vector<RowOutcome> outcomes;
    outcomes.reserve(rows_.size());
    for (int index = 0; index < count(rows_); ++index) {
        const Row& row = rows_[index];
        outcomes.push_back({plan_.meters[index].reading, row.weight > 0, row.flagged, row.isCritical(), false,
                            equations_.measurementFunction(index, state_),
                            row.isCritical() ? kUnknown : row.normalisedResidual()});
    }
    return outcomes;
}

void Area::markAmbiguous(std::vector<RowOutcome>& outcomes) const {
    for (int index = 0; index < count(rows_); ++index) {
        const Row& row = rows_[index];
        // Well clear of the line, so that a reading which was all but critical anyway is not named.
        outcomes[index].ambiguous = outcomes[index].critical && row.redundancy() > 10 * kLeastRedundancy;
    }
}

}  // namespace gridsplit::estimation
