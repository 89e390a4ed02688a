#include "core/monitor/attacks/attack_search.h"

#include <algorithm>
#include <cmath>
#include <deque>
#include <functional>
#include <map>
#include <utility>

#include "core/base/median.h"
#include "core/monitor/attacks/decomposition.h"
#include "core/monitor/attacks/injection_history.h"

namespace gridsplit::monitoring {
namespace {

using Since = InjectionHistory::Since;

constexpr double kSuspectSigmas = 5;
constexpr int kMostSuspects = 200;
constexpr int kMostAttacks = 8;
/// An attack that is known goes on while it explains this much, and keeps this share of its last size.
constexpr double kLeastToGoOn = 20;
constexpr double kLeastShareToGoOn = 0.4;
constexpr double kEventSigmas = 7;
constexpr double kMovedSigmas = 3;

Injections injectionsOf(const MeteredGrid& grid, const Phasors& voltages) {
    Injections all(2 * voltages.size());
    for (int bus = 0; bus < count(voltages); ++bus) {
        const Complex power = grid.injectsNothing(bus) ? Complex(kUnknown, kUnknown) : grid.injection(bus, voltages);
        all.segment<2>(2L * bus) << power.real(), power.imag();
    }
    return all;
}

/// The sigma of each injection's meter, else that of the usual meter of power.
Eigen::VectorXd noiseOf(const EstimateResult& estimate) {
    std::vector<double> sigmas;
    Eigen::VectorXd noise = Eigen::VectorXd::Constant(2L * count(estimate.buses), kUnknown);
    for (const ReadingEstimate& entry : estimate.readings) {
        if (const Reading& reading = entry.reading; entry.used && isPower(reading.kind)) {
            sigmas.push_back(reading.sigma);
            if (reading.branch < 0) {
                noise[2 * reading.bus + (reading.kind == ReadingKind::Q ? 1 : 0)] = reading.sigma;
            }
        }
    }
    const double usual = sigmas.empty() ? defaultSigma(ReadingKind::P) : median(sigmas);
    return noise.array().isFinite().select(noise.cwiseMax(usual / 10), usual);
}

/// An attack with what it adds to the injections, in MW and Mvar.
struct Tracked {
    std::vector<int> buses;
    std::vector<int> rows;
    Eigen::VectorXd effect;
    int scans = 0;
};

/// A jump of the injections beside false readings, by row.
struct DoubtfulJump {
    int scan = 0;
    std::map<int, double> mw;
};

}  // namespace

class AttackSearch::Memory {
public:
    bool isReady() const { return history_ && history_->hasLearnt(); }

    std::vector<Attack> search(const MeteredGrid& grid, const EstimateResult& estimate, bool hasNewTopology,
                               Phasors& voltages) {
        grid_ = &grid;
        voltages_ = &voltages;
        now_ = injectionsOf(grid, voltages);
        found_.clear();
        settled_.clear();
        ++scans_;
        if (!history_) {
            history_.emplace(now_, noiseOf(estimate));
            return {};
        }
        const ScaledChange step = history_->changeSince(Since::LastScan, now_);
        for (const Tracked& known : std::exchange(tracked_, {})) {
            follow(known, step);
        }
        const bool searches = isReady() && !hasNewTopology;
        if (searches) {
            findNew(step);
        }
        history_->learn(Since::LastScan, step, now_);
        settleEvents(step, estimate, hasNewTopology);
        history_->settle(settled_, now_);

        const ScaledChange creep = history_->changeSince(Since::OlderScans, now_);
        if (searches) {
            findNew(creep);
        }
        history_->learn(Since::OlderScans, creep, now_);
        history_->settle(settled_, now_);
        history_->add(now_);
        return found_;
    }

private:
    Eigen::VectorXd restOf(const ScaledChange& scale) const { return scale.withoutDrift(scale.of(now_)); }

    FalseState fit(const std::vector<int>& buses, const ScaledChange& scale) const {
        return FalseStateTests(*grid_, *voltages_, scale.perMw, restOf(scale)).at(buses);
    }

    static Eigen::VectorXd inMw(const FalseState& state, const ScaledChange& scale) {
        const Eigen::VectorXd perMw = scale.perMw(state.rows);
        return (perMw.array() > 0).select(state.effect.cwiseQuotient(perMw), 0.0);
    }

    void report(const FalseState& state, const Eigen::VectorXd& effect, Attack::Stage stage) {
        const auto byBus = effect.reshaped(2, effect.size() / 2).cwiseAbs();
        found_.push_back({state.buses, byBus.row(0).maxCoeff(), byBus.row(1).maxCoeff(), stage});
    }

    void leaveAlone(const FalseState& state) { settled_.insert(settled_.end(), state.rows.begin(), state.rows.end()); }

    /// By Gauss–Newton steps, since a large attack is not linear.
    void takeOut(const FalseState& first, const ScaledChange& scale, int scans) {
        constexpr int kSteps = 3;
        const Eigen::VectorXd shown = now_(first.rows);
        for (int step = 0; step < kSteps; ++step) {
            const FalseState state = step == 0 ? first : fit(first.buses, scale);
            for (int place = 0; place < count(state.buses); ++place) {
                (*voltages_)[state.buses[place]] *=
                    std::exp(-Complex(state.offsets[2L * place + 1], state.offsets[2L * place]));
            }
            now_ = injectionsOf(*grid_, *voltages_);
        }
        const Eigen::VectorXd change = shown - now_(first.rows);
        const Eigen::VectorXd effect = change.array().isFinite().select(change, 0.0);
        tracked_.push_back({first.buses, first.rows, effect, scans + 1});
        report(first, effect, Attack::Stage::Holds);
        leaveAlone(first);
    }

    /// When an attack ends, what is left over is the drift of the loads that it covered.
    void follow(const Tracked& known, const ScaledChange& step) {
        const FalseState state = fit(known.buses, step);
        const Eigen::VectorXd effect = inMw(state, step);
        const bool goesOn =
            state.explained >= kLeastToGoOn &&
            (state.rows != known.rows || effect.dot(known.effect) >= kLeastShareToGoOn * known.effect.squaredNorm());
        if (goesOn && known.scans < kLongestAttack) {
            takeOut(state, step, known.scans);
            return;
        }
        if (goesOn) {
            report(state, effect, Attack::Stage::TooOld);
        }
        leaveAlone(state);
    }

    /// Any other bus's c is 0 at the optimum, or too small to pass the tests.
    std::vector<Signature> suspectsOf(const ScaledChange& scale, const Eigen::VectorXd& rest) const {
        const Adjacency& adjacency = grid_->adjacency();
        std::vector<std::pair<double, Signature>> ranked;
        for (int bus = 0; bus < count(*voltages_); ++bus) {
            double around = rest.segment<2>(2L * bus).squaredNorm();
            for (int slot = adjacency.start[bus]; slot < adjacency.start[bus + 1]; ++slot) {
                around += rest.segment<2>(2L * adjacency.farBuses[slot]).squaredNorm();
            }
            // A false state at a bus that injects nothing is plain false data.
            if (around < kSuspectSigmas * kSuspectSigmas || grid_->injectsNothing(bus)) {
                continue;
            }
            Signature signature(*grid_, bus, *voltages_, scale.perMw);
            const Eigen::VectorXd own = rest(signature.rows);
            const double pull = std::hypot(signature.columns.col(0).normalized().dot(own),
                                           signature.columns.col(1).normalized().dot(own));
            if (pull > kSuspectSigmas) {
                ranked.emplace_back(pull, std::move(signature));
            }
        }
        std::ranges::stable_sort(ranked, std::greater(), [](const auto& each) { return each.first; });
        std::vector<Signature> suspects;
        for (int rank = 0; rank < std::min(count(ranked), kMostSuspects); ++rank) {
            suspects.push_back(std::move(ranked[rank].second));
        }
        return suspects;
    }

    bool undoesAJump(const FalseState& state, const Eigen::VectorXd& effect) const {
        constexpr double kLeftShare = 0.4;
        return std::ranges::any_of(jumps_, [&](const DoubtfulJump& jump) {
            Eigen::VectorXd left = effect;
            for (int place = 0; place < count(state.rows); ++place) {
                const auto found = jump.mw.find(state.rows[place]);
                left[place] += found != jump.mw.end() ? found->second : 0;
            }
            return left.squaredNorm() < kLeftShare * effect.squaredNorm();
        });
    }

    void findNew(const ScaledChange& scale) {
        while (count(found_) < kMostAttacks) {
            Eigen::VectorXd change = scale.of(now_);
            Eigen::VectorXd rest = scale.withoutDrift(change);
            change(settled_) = (change(settled_) - rest(settled_)).eval();
            rest(settled_).setZero();
            const std::vector<Signature> suspects = suspectsOf(scale, rest);
            if (suspects.empty()) {
                return;
            }
            const Decomposition parts = decompose(change, scale.drift, suspects);
            rest = change - parts.drift;
            const std::optional<FalseState> attack =
                FalseStateTests(*grid_, *voltages_, scale.perMw, rest).strongestAttack(parts.falseBuses);
            if (!attack) {
                return;
            }
            if (const Eigen::VectorXd effect = inMw(*attack, scale); undoesAJump(*attack, effect)) {
                report(*attack, effect, Attack::Stage::Reverted);
                leaveAlone(*attack);
            } else {
                takeOut(*attack, scale, 0);
            }
        }
    }

    /// What a real event has moved must not count as creeping in the scans to come.
    void settleEvents(const ScaledChange& step, const EstimateResult& estimate, bool hasNewTopology) {
        while (!jumps_.empty() && jumps_.front().scan < scans_ - kLongestAttack) {
            jumps_.pop_front();
        }
        const Eigen::VectorXd rest = restOf(step);
        if (!hasNewTopology && rest.cwiseAbs().maxCoeff() < kEventSigmas) {
            return;
        }
        DoubtfulJump jump{scans_};
        bool isDoubtful = false;
        for (int row = 0; row < rest.size(); ++row) {
            if (std::abs(rest[row]) > kMovedSigmas) {
                settled_.push_back(row);
                jump.mw[row] = rest[row] / step.perMw[row];
                isDoubtful = isDoubtful || estimate.buses[row / 2].flagged;
            }
        }
        if (isDoubtful) {
            jumps_.push_back(std::move(jump));
        }
    }

    std::optional<InjectionHistory> history_;
    std::vector<Tracked> tracked_;
    std::deque<DoubtfulJump> jumps_;
    int scans_ = 0;

    // Of the scan in hand.
    const MeteredGrid* grid_ = nullptr;
    Phasors* voltages_ = nullptr;
    Injections now_;
    std::vector<int> settled_;  ///< Rows whose change is accounted for.
    std::vector<Attack> found_;
};

AttackSearch::AttackSearch() : memory_(std::make_unique<Memory>()) {}
AttackSearch::AttackSearch(AttackSearch&&) noexcept = default;
AttackSearch& AttackSearch::operator=(AttackSearch&&) noexcept = default;
AttackSearch::~AttackSearch() = default;

bool AttackSearch::isReady() const {
    return memory_->isReady();
}

std::vector<Attack> AttackSearch::search(const MeteredGrid& grid, const EstimateResult& estimate, bool hasNewTopology,
                                         Phasors& voltages) {
    return memory_->search(grid, estimate, hasNewTopology, voltages);
}

}  // namespace gridsplit::monitoring
