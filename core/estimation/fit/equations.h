#pragma once

#include <span>
#include <vector>

#include "core/ac/model.h"
#include "core/estimation/fit/meter.h"
#include "core/estimation/fit/tile_cholesky.h"

namespace gridsplit::estimation {

/// The estimate gives a closed switch this reactance. A smaller one would cost the gain matrix its precision.
inline constexpr double kLeastImpedance = 1e-5;

/// Linear is each branch's tangent at the point where it carries nothing. It needs no state to start from, and holds
/// across any phase shift or tap.
enum class Model { Linear, Ac };

/// The voltages of an area's buses.
struct State {
    std::vector<Pair> logs;
    std::vector<ac::Complex> phasors;

    void updatePhasors();
};

/// What each of an area's meters should show, as a function of the state.
class Equations {
public:
    /// `localOf` numbers the buses that the meters depend on. Only these meters' readings are looked at.
    Equations(const Incidence& incidence, std::span<const Meter> meters, const std::vector<Reading>& readings,
              const std::vector<int>& localOf);

    /// Takes the values of another scan of the same meters.
    void setValues(std::span<const Meter> meters, const std::vector<Reading>& readings);

    int size() const { return count(rows_); }
    /// The buses of each site, which is a place where meters stand: a bus's voltage, its injection or a branch's end.
    const Cliques& sites() const { return sites_; }
    int siteOf(int row) const { return rows_[row].site; }
    /// Gives each bus the factor's position as its number, and sorts each site's buses.
    void renumber(const TileCholesky& factor);

    /// A row that is not fitted can still be checked against the others.
    bool isFitted(int row, Model model) const;
    /// A value so far out that it would spoil even a start.
    bool isAbsurd(int row) const;
    /// (m − h)/σ. Unless `slopes` is null, it receives the derivatives of h/σ by each bus of the row's site.
    double residual(int row, const State& state, Model model, Pair* slopes) const;
    /// h, in the unit of the reading.
    double measurementFunction(int row, const State& state) const;

private:
    /// A site's current is Σ admittance·V, or constant + Σ series·ln V in the linear model.
    struct Term {
        ac::Complex admittance;
        ac::Complex series;
    };
    struct Site {
        int bus = 0;
        ac::Complex constant;
    };
    /// In per unit and radians.
    struct Row {
        ReadingKind kind = ReadingKind::Vm;
        int site = 0;
        double value = 0;
        double precision = 1;       ///< 1/σ
        double asPower = kUnknown;  ///< A PMU's current as the P or Q of the linear model.
        double bearing = kUnknown;  ///< The metered angle of a PMU's current.
        double meteredMagnitude = 0;
    };

    void addSite(const Incidence& incidence, const Meter& meter, const std::vector<int>& localOf);
    double unitSize(ReadingKind kind) const;
    ac::Complex current(int site, const State& state) const;
    double linearResidual(const Row& row, const State& state, Pair* slopes) const;
    double powerResidual(const Row& row, const State& state, Pair* slopes) const;
    double currentResidual(const Row& row, const State& state, Pair* slopes) const;

    double baseMva_;
    Cliques sites_;
    std::vector<Site> details_;
    std::vector<Term> terms_;  ///< Beside the members of `sites_`.
    std::vector<Row> rows_;
};

}  // namespace gridsplit::estimation
