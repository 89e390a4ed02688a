// A real event is sparse in the injections, and moves the state everywhere. An attack is sparse in the state, and so
// moves the injections by a few columns of the Jacobian. Each is a generalised likelihood ratio test.
#include "core/monitor/attacks/false_state.h"

#include <Eigen/Cholesky>
#include <algorithm>
#include <cmath>
#include <functional>
#include <iterator>
#include <numeric>
#include <utility>

namespace gridsplit::monitoring {
namespace {

constexpr double kLeastExplained = 50;
constexpr double kMoreForEachBus = 40;
constexpr double kLeadOverEvents = 15;
constexpr double kLeadShare = 0.02;
/// Of what is explained, the Jacobian may miss this share.
constexpr double kNonlinearShare = 0.02;
constexpr int kMostBuses = 4;
constexpr int kMostWidened = 4;

}  // namespace

Signature::Signature(const MeteredGrid& grid, int bus, const Phasors& voltages, const Eigen::VectorXd& perMw)
    : bus(bus) {
    const std::vector<MeteredGrid::Slopes> slopes = grid.slopesBy(bus, voltages);
    columns.resize(2L * count(slopes), 2);
    rows.reserve(2 * slopes.size());
    for (const auto& [at, power] : slopes) {
        const auto add = [&](int row, double byAngle, double byMagnitude) {
            const bool isSeen = perMw[row] > 0 && std::isfinite(byAngle + byMagnitude);
            columns.row(count(rows)) << (isSeen ? perMw[row] * byAngle : 0), (isSeen ? perMw[row] * byMagnitude : 0);
            rows.push_back(row);
        };
        add(2 * at, power.byAngle.real(), power.byLogMagnitude.real());
        add(2 * at + 1, power.byAngle.imag(), power.byLogMagnitude.imag());
    }
}

double FalseState::misfit() const {
    const double freedom = std::max(2.0, count(rows) - 2.0 * count(buses));
    return left / (freedom + 6 * std::sqrt(2 * freedom) + kNonlinearShare * explained);
}

bool FalseState::isAttack() const {
    return explained >= kLeastExplained + kMoreForEachBus * (count(buses) - 1) && misfit() <= 1 &&
           explained - byRealEvents >= kLeadOverEvents * count(buses) + kLeadShare * explained;
}

FalseState FalseStateTests::at(std::vector<int> buses) const {
    FalseState found{std::move(buses)};
    std::vector<Signature> signatures;
    for (const int bus : found.buses) {
        std::ranges::copy(signatures.emplace_back(grid_, bus, voltages_, perMw_).rows, std::back_inserter(found.rows));
    }
    std::ranges::sort(found.rows);
    found.rows.erase(std::unique(found.rows.begin(), found.rows.end()), found.rows.end());

    Eigen::MatrixXd jacobian = Eigen::MatrixXd::Zero(count(found.rows), 2L * count(signatures));
    for (int place = 0; place < count(signatures); ++place) {
        for (int entry = 0; entry < count(signatures[place].rows); ++entry) {
            const auto row = std::ranges::lower_bound(found.rows, signatures[place].rows[entry]) - found.rows.begin();
            jacobian.block<1, 2>(row, 2L * place) = signatures[place].columns.row(entry);
        }
    }
    const Eigen::VectorXd change = change_(found.rows);
    Eigen::MatrixXd gram = jacobian.transpose().lazyProduct(jacobian);
    gram.diagonal() *= 1 + 1e-12;
    found.offsets = gram.ldlt().solve(jacobian.transpose().lazyProduct(change));
    found.effect = jacobian.lazyProduct(found.offsets);
    found.left = (change - found.effect).squaredNorm();
    found.explained = change.squaredNorm() - found.left;

    // When a unit trips or takes a new set-point, the units around it answer in Mvar.
    const bool isAtAUnit = std::ranges::any_of(found.buses, [&](int bus) { return grid_.hasUnit(bus); });
    std::vector<double> events;
    for (Eigen::Index row = 0; row < change.size(); row += 2) {
        const double answer = isAtAUnit && grid_.hasUnit(found.rows[row] / 2) ? change[row + 1] * change[row + 1] : 0;
        found.byRealEvents += answer;
        events.push_back(change.segment<2>(row).squaredNorm() - answer);
    }
    std::ranges::sort(events, std::greater());
    found.byRealEvents += std::accumulate(events.begin(), events.begin() + count(found.buses), 0.0);
    return found;
}

/// With the neighbour that makes it fit best.
FalseState FalseStateTests::widened(const FalseState& narrow) const {
    FalseState best = narrow;
    for (const int row : narrow.rows) {
        if (row % 2 == 0 && std::ranges::count(narrow.buses, row / 2) == 0) {
            std::vector<int> buses = narrow.buses;
            buses.push_back(row / 2);
            if (FalseState wider = at(std::move(buses)); best.buses == narrow.buses || wider.misfit() < best.misfit()) {
                best = std::move(wider);
            }
        }
    }
    return best;
}

std::optional<FalseState> FalseStateTests::strongestAttack(const std::vector<int>& suspects) const {
    std::vector<FalseState> singles;
    singles.reserve(suspects.size());
    for (const int bus : suspects) {
        singles.push_back(at({bus}));
    }
    std::ranges::stable_sort(singles, std::greater(), &FalseState::explained);
    if (const auto attack = std::ranges::find_if(singles, &FalseState::isAttack); attack != singles.end()) {
        return *attack;
    }
    singles.resize(std::min(count(singles), kMostWidened));
    for (FalseState state : singles) {
        for (int buses = 1; buses < kMostBuses && state.explained >= kLeastExplained && state.misfit() > 1; ++buses) {
            if (state = widened(state); state.isAttack()) {
                return state;
            }
        }
    }
    return std::nullopt;
}

}  // namespace gridsplit::monitoring
