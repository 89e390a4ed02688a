// A linear program in which each move is a rise less a fall. Most overloads are small and a few units cure them, so
// those that act most strongly are tried first.

#include "core/dispatch/ac/relief_program.h"

#include <algorithm>
#include <numeric>

#include "core/interior_point/solver.h"

namespace gridsplit::acopf {
namespace {

/// The cost of moving one per unit, and of one per unit of excess.
constexpr double kMoveCost = 1e-2;
constexpr double kExcessCost = 100;
/// The redispatch aims this share of an excess below the limit, so that curvature does not leave a rest.
constexpr double kOvershoot = 0.02;
constexpr int kUnitsEachWay = 8;
constexpr double kCured = 1e-7;

class ReliefProgram {
public:
    ReliefProgram(const Setup& setup, const State& state, const Loss& loss, const Moves& present,
                  std::span<const Sensitivity> excesses)
        : setup_(setup), state_(state), present_(present), excesses_(excesses) {
        for (int island = 0; island < setup.energisation.islands.size(); ++island) {
            std::ranges::copy_if(survivors(setup, loss, island), std::back_inserter(movable_),
                                 [&](int unit) { return !roomToMove(setup, state, unit).isPoint(); });
        }
    }

    const std::vector<int>& movable() const { return movable_; }

    /// Those that move already, and for each broken limit those that relieve it best by rising and by falling.
    std::vector<int> strongest() const {
        std::vector<int> chosen;
        std::ranges::copy_if(movable_, std::back_inserter(chosen), [&](int unit) { return present_[unit] != 0; });
        for (const Sensitivity& excess : excesses_) {
            for (const int way : {1, -1}) {
                std::vector<std::pair<double, int>> ranked;
                for (const int unit : excess.value > 0 ? std::span(movable_) : std::span<const int>()) {
                    const Range room = roomToMove(setup_, state_, unit);
                    if ((way > 0 ? room.upper : -room.lower) > setup_.controls[unit].reach / 10) {
                        ranked.emplace_back(way * slopeOf(excess, unit), unit);
                    }
                }
                const auto last = ranked.begin() + std::min(kUnitsEachWay, count(ranked));
                std::partial_sort(ranked.begin(), last, ranked.end());
                std::transform(ranked.begin(), last, std::back_inserter(chosen), [](auto each) { return each.second; });
            }
        }
        std::ranges::sort(chosen);
        chosen.erase(std::unique(chosen.begin(), chosen.end()), chosen.end());
        return chosen;
    }

    /// The moves of these units, and the excess that is left.
    std::pair<Moves, double> solveWith(const std::vector<int>& units) const {
        interior_point::QuadraticProgram program;
        std::vector<std::vector<Term>> balances(setup_.energisation.islands.size());
        std::vector<double> sums(balances.size(), 0);
        for (const int unit : units) {
            const Range room = roomToMove(setup_, state_, unit);
            const int island = setup_.islandOfUnit(setup_.controls[unit].generator);
            balances[island].push_back({program.addVariable({0, room.upper}, 0, {kMoveCost}), 1});
            balances[island].push_back({program.addVariable({0, -room.lower}, 0, {kMoveCost}), -1});
            sums[island] += present_[unit];
        }
        for (int island = 0; island < count(balances); ++island) {
            if (!balances[island].empty()) {
                program.addRow({sums[island], sums[island]}, balances[island]);
            }
        }
        for (const Sensitivity& excess : excesses_) {
            double unmoved = excess.value + kOvershoot * std::max(excess.value, 0.0);
            std::vector<Term> terms;
            for (int slot = 0; slot < count(units); ++slot) {
                const double slope = slopeOf(excess, units[slot]);
                terms.insert(terms.end(), {{2 * slot, slope}, {2 * slot + 1, -slope}});
                unmoved -= slope * present_[units[slot]];
            }
            terms.push_back({program.addVariable({0, kInfinity}, std::max(unmoved, 0.0), {kExcessCost}), -1});
            program.addRow({-kInfinity, -unmoved}, terms);
        }
        const std::vector<double> x = interior_point::Solver(program)
                                          .solve({program.start()}, {.firstBarrier = 1e-3, .maxIterations = 60})
                                          .point.x;
        Moves moves(present_.size(), 0);
        for (int slot = 0; slot < count(units); ++slot) {
            moves[units[slot]] = x[2 * slot] - x[2 * slot + 1];
        }
        return {moves, std::accumulate(x.begin() + 2 * count(units), x.end(), 0.0)};
    }

private:
    /// The units' MW lead the injections, in the order of the controls.
    double slopeOf(const Sensitivity& excess, int unit) const {
        const Injection& injection = setup_.injections[unit];
        return excess.by(setup_.busOfNode[injection.node], injection.share);
    }

    const Setup& setup_;
    const State& state_;
    const Moves& present_;
    std::span<const Sensitivity> excesses_;
    std::vector<int> movable_;
};

}  // namespace

Moves leastExcessMoves(const Setup& setup, const State& state, const Loss& loss, Moves present,
                       std::span<const Sensitivity> excesses) {
    present.resize(setup.controls.size(), 0);
    const ReliefProgram program(setup, state, loss, present, excesses);
    if (const std::vector<int> few = program.strongest(); 2 * few.size() < program.movable().size()) {
        if (auto [moves, left] = program.solveWith(few); left < kCured) {
            return std::move(moves);
        }
    }
    return program.solveWith(program.movable()).first;
}

}  // namespace gridsplit::acopf
