// The polar AC optimal power flow of PGLib-OPF (Babaeinejadsarookolaee and others, 2019), with soft ratings.
// An end that may carry a = rating + overload has the row (|S|²/a − a)/2 ≤ 0, which is convex in S and a, and has the
// slope of |S| − a where it binds. For a current, |S| is divided by the end's voltage.

#include "core/dispatch/ac/intact_problem.h"

#include <algorithm>
#include <cmath>

namespace gridsplit::acopf {
namespace {

using interior_point::Entry;

/// No equation sees a common turn of an island's angles. This curvature at its reference bus picks one.
constexpr double kAnglePin = 1e3;
/// Shares Mvar among the sources of one bus where no limit does.
constexpr double kBoundlessMvarCurvature = 1e-7;
constexpr double kShortfallPrice = 10;
/// As of a switch, in per unit.
constexpr double kSteepAdmittance = 2e5;

double squaredFlow(const ac::EndExpansion& end, double vm, bool isCurrent) {
    return std::norm(end.power()) / (isCurrent ? vm * vm : 1);
}

/// A rating's row to second order, by the end's three coordinates and by a.
struct RatingExpansion {
    RatingExpansion(const ac::EndExpansion& end, double vm, double allowed, bool isCurrent) {
        const std::array<Complex, 3> flowSlopes = end.slopes();
        const double scale = (isCurrent ? 1 / (vm * vm) : 1) / allowed;
        const double half = scale * std::norm(end.power()) / 2;
        hessian = end.hessian(scale * end.power());
#pragma GCC unroll 4
        for (int row = 0; row < 3; ++row) {
            slopes[row] = scale * ac::along(end.power(), flowSlopes[row]);
#pragma GCC unroll 4
            for (int column = 0; column < 3; ++column) {
                hessian[row][column] += scale * ac::along(flowSlopes[row], flowSlopes[column]);
            }
        }
        if (isCurrent) {
            for (int other = 0; other < 3; ++other) {
                hessian[1][other] -= 2 * slopes[other] / vm;
                hessian[other][1] -= 2 * slopes[other] / vm;
            }
            hessian[1][1] += 6 * half / (vm * vm);
            slopes[1] -= 2 * half / vm;
        }
        byAllowed = -half / allowed - 0.5;
        byAllowedTwice = 2 * half / (allowed * allowed);
    }

    std::array<double, 3> slopes{};
    ac::BranchHessian hessian{};
    double byAllowed = 0;
    double byAllowedTwice = 0;  ///< The mixed derivatives are −slopes/a.
};

/// A link's angles and voltages as one of its ends sees them: near angle, far angle, near voltage, far voltage.
std::array<int, 4> variablesAt(const Link& link, int end) {
    const auto [near, far] = end == 0 ? std::pair(link.from, link.to) : std::pair(link.to, link.from);
    return {Setup::angleOf(near), Setup::angleOf(far), Setup::voltageOf(near), Setup::voltageOf(far)};
}

}  // namespace

/// Where the next link's values go. Entries within one node are gathered at the head of each list: four for the
/// Jacobian and three for the Hessian.
struct IntactProblem::Cursor {
    double* nodeJacobian;
    double* nodeHessian;
    double* jacobian;
    double* hessian;
};

IntactProblem::IntactProblem(const Setup& setup, const State& start, Aim aim)
    : setup_(setup),
      ratings_(setup.links.size()),
      meterings_(setup.links.size()),
      interfaceRows_(setup.network.interfaces.size(), -1),
      voltages_(setup.nodes()),
      ends_(setup.links.size()) {
    for (int variable = 0; variable < count(start); ++variable) {
        addVariable(setup.ranges[variable], start[variable]);
    }
    for (int node = 0; node < setup.nodes(); ++node) {
        for (const double demand : {setup.demand[node].real(), setup.demand[node].imag()}) {
            structure_.rows.push_back({-demand, -demand});
        }
        structure_.pairings.push_back(
            {{Setup::angleOf(node), Setup::voltageOf(node)}, {mwRowOf(node), mvarRowOf(node)}});
    }
    if (aim == Aim::LeastCost) {
        addRatings();
        addInterfaceRows();
    }
    addNetworkEntries();
    softenInterfaces();
    for (const Injection& injection : setup.injections) {
        if (injection.share.real() != 0) {
            addTerm(mwRowOf(injection.node), {injection.variable, -injection.share.real()});
        } else if (const Range& range = setup.ranges[injection.variable]; std::isinf(range.upper - range.lower)) {
            addCost(injection.variable, {0, kBoundlessMvarCurvature});
        }
        if (injection.share.imag() != 0) {
            addTerm(mvarRowOf(injection.node), {injection.variable, -injection.share.imag()});
        }
    }
    for (const int bus : setup.energisation.islands.reference) {
        if (const int node = setup.nodeOfBus[bus]; node >= 0) {
            addCost(Setup::angleOf(node), {0, kAnglePin, setup.network.buses[bus].vaDeg * kRadiansPerDegree});
        }
    }
    addAngleLimits();
    aim == Aim::LeastCost ? addCosts() : addShortfalls();
}

void IntactProblem::addRatings() {
    expandAt(start());
    for (int index = 0; index < count(setup_.links); ++index) {
        const Link& link = setup_.links[index];
        const Branch& branch = setup_.network.branches[link.branch];
        if (const double limit = branch.normalRating() / setup_.network.baseMva; std::isfinite(limit)) {
            const double flow =
                std::sqrt(std::max(std::norm(ends_[index][0].power()), std::norm(ends_[index][1].power())));
            const int overload =
                addVariable({0, kInfinity}, std::max(0.0, flow - limit), {setup_.scaled(setup_.options.penalty)});
            ratings_[index] = {count(structure_.rows), overload, limit, branch.ratedByCurrent};
            structure_.rows.insert(structure_.rows.end(), 2, {-kInfinity, 0});
            if (std::abs(link.pi.series) > kSteepAdmittance) {
                const int row = ratings_[index].firstRow;
                structure_.steepRows.insert(structure_.steepRows.end(), {row, row + 1});
            }
        }
    }
}

void IntactProblem::addInterfaceRows() {
    const double base = setup_.network.baseMva;
    for (int index = 0; index < count(interfaceRows_); ++index) {
        const Interface& corridor = setup_.network.interfaces[index];
        if (std::isinf(corridor.minMw) && std::isinf(corridor.maxMw)) {
            continue;
        }
        interfaceRows_[index] = count(structure_.rows);
        structure_.rows.push_back({corridor.minMw / base, corridor.maxMw / base});
        for (const auto& [branch, weight, atFrom] : corridor.terms) {
            const auto link = std::ranges::lower_bound(setup_.links, branch, {}, &Link::branch);
            if (link != setup_.links.end() && link->branch == branch) {
                meterings_[link - setup_.links.begin()].push_back({atFrom ? 0 : 1, interfaceRows_[index], weight});
            }
        }
    }
}

void IntactProblem::softenInterfaces() {
    for (const int row : interfaceRows_) {
        for (const double sign : {-1, 1}) {
            if (row >= 0) {
                addTerm(row, {addVariable({0, kInfinity}, 0, {setup_.scaled(setup_.options.penalty)}), sign});
            }
        }
    }
}

/// In the order in which differentiate() writes them.
void IntactProblem::addNetworkEntries() {
    std::vector<Entry>& jacobian = structure_.jacobian;
    std::vector<Entry>& hessian = structure_.hessian;
    nodeHessian_ = count(hessian);
    for (int node = 0; node < setup_.nodes(); ++node) {
        const int angle = Setup::angleOf(node);
        const int voltage = Setup::voltageOf(node);
        jacobian.insert(
            jacobian.end(),
            {{mwRowOf(node), angle}, {mvarRowOf(node), angle}, {mwRowOf(node), voltage}, {mvarRowOf(node), voltage}});
        hessian.insert(hessian.end(), {{angle, angle}, {voltage, angle}, {voltage, voltage}});
    }
    for (int index = 0; index < count(setup_.links); ++index) {
        const Link& link = setup_.links[index];
        const Rating& rating = ratings_[index];
        for (int end = 0; end < 2; ++end) {
            const std::array<int, 4> variables = variablesAt(link, end);
            const int node = end == 0 ? link.from : link.to;
            for (const int far : {variables[1], variables[3]}) {
                jacobian.insert(jacobian.end(), {{mwRowOf(node), far}, {mvarRowOf(node), far}});
            }
            if (rating.overload >= 0) {
                for (const int variable : {variables[0], variables[1], variables[2], variables[3], rating.overload}) {
                    jacobian.push_back({rating.firstRow + end, variable});
                }
            }
        }
        for (const Metering& metering : meterings_[index]) {
            for (const int variable : variablesAt(link, metering.end)) {
                jacobian.push_back({metering.row, variable});
            }
        }
        const auto [fromAngle, toAngle, fromVoltage, toVoltage] = variablesAt(link, 0);
        hessian.insert(
            hessian.end(),
            {{fromAngle, toAngle}, {fromAngle, toVoltage}, {fromVoltage, toAngle}, {fromVoltage, toVoltage}});
        if (rating.overload >= 0) {
            for (const int variable : {fromAngle, toAngle, fromVoltage, toVoltage, rating.overload}) {
                hessian.push_back({rating.overload, variable});
            }
        }
    }
}

void IntactProblem::addAngleLimits() {
    for (const Link& link : setup_.links) {
        const Branch& branch = setup_.network.branches[link.branch];
        const Range range{branch.angleMinDeg <= -360 ? -kInfinity : branch.angleMinDeg * kRadiansPerDegree,
                          branch.angleMaxDeg >= 360 ? kInfinity : branch.angleMaxDeg * kRadiansPerDegree};
        if ((range.lower != 0 || range.upper != 0) && (std::isfinite(range.lower) || std::isfinite(range.upper))) {
            addRow(range, {{Setup::angleOf(link.from), 1}, {Setup::angleOf(link.to), -1}});
        }
    }
}

/// A curve is its first piece throughout, and for each knee the rise in price on the MW beyond it.
void IntactProblem::addCosts() {
    const double base = setup_.network.baseMva;
    for (const Control& control : setup_.controls) {
        const std::vector<dc::CostCurve::Piece>& pieces = control.cost.pieces();
        const dc::CostCurve::Piece& first = pieces.front();
        const double centre = std::clamp(0.0, first.from, first.to);
        fixedCost_ += control.cost.at(centre);
        addCost(control.variable,
                {setup_.scaled(first.marginalAt(centre)), setup_.scaled(first.curvature) * base, centre / base});
        for (int piece = 1; piece < count(pieces); ++piece) {
            const double knee = pieces[piece].from / base;
            if (const double rise = pieces[piece].marginal - pieces[piece - 1].marginal; rise > 0) {
                const int beyond =
                    addVariable({0, kInfinity}, std::max(0.0, start()[control.variable] - knee), {setup_.scaled(rise)});
                addRow({-kInfinity, knee}, {{control.variable, 1}, {beyond, -1}});
            }
        }
    }
}

void IntactProblem::addShortfalls() {
    firstShortfall_ = count(start());
    for (int row = 0; row < 2 * setup_.nodes(); ++row) {
        for (const double sign : {-1, 1}) {
            addTerm(row, {addVariable({0, kInfinity}, 0, {kShortfallPrice}), sign});
        }
    }
}

Complex IntactProblem::shortfall(int node, std::span<const double> x) const {
    const auto lack = [&](int row) { return x[firstShortfall_ + 2 * row] - x[firstShortfall_ + 2 * row + 1]; };
    return {lack(mwRowOf(node)), lack(mvarRowOf(node))};
}

double IntactProblem::ratingMultiplier(int link, std::span<const double> y) const {
    const int row = ratings_[link].firstRow;
    return row < 0 ? 0 : y[row] + y[row + 1];
}

double IntactProblem::interfaceMultiplier(int index, std::span<const double> y) const {
    return interfaceRows_[index] < 0 ? 0 : std::abs(y[interfaceRows_[index]]);
}

void IntactProblem::expandAt(std::span<const double> x) {
    for (int node = 0; node < setup_.nodes(); ++node) {
        voltages_[node] = ac::phasor(x[Setup::voltageOf(node)], x[Setup::angleOf(node)]);
    }
    for (int index = 0; index < count(ends_); ++index) {
        const auto& [branch, from, to, pi] = setup_.links[index];
        const double vmFrom = x[Setup::voltageOf(from)];
        const double vmTo = x[Setup::voltageOf(to)];
        ends_[index] = {ac::EndExpansion(pi.fromFrom, pi.fromTo, voltages_[from], voltages_[to], vmFrom, vmTo),
                        ac::EndExpansion(pi.toTo, pi.toFrom, voltages_[to], voltages_[from], vmTo, vmFrom)};
    }
}

double IntactProblem::evaluate(std::span<const double> x, std::span<double> rows) {
    const double objective = QuadraticProgram::evaluate(x, rows);
    expandAt(x);
    const auto draw = [&](int node, Complex power) {
        rows[mwRowOf(node)] += power.real();
        rows[mvarRowOf(node)] += power.imag();
    };
    for (int node = 0; node < setup_.nodes(); ++node) {
        draw(node, std::norm(voltages_[node]) * std::conj(setup_.shunts[node]));
    }
    for (int index = 0; index < count(ends_); ++index) {
        const Rating& rating = ratings_[index];
        for (const auto& [end, row, weight] : meterings_[index]) {
            rows[row] += weight * ends_[index][end].power().real();
        }
        for (int end = 0; end < 2; ++end) {
            const int node = end == 0 ? setup_.links[index].from : setup_.links[index].to;
            draw(node, ends_[index][end].power());
            if (rating.overload >= 0) {
                const double allowed = rating.limit + x[rating.overload];
                const double squared = squaredFlow(ends_[index][end], x[Setup::voltageOf(node)], rating.isCurrent);
                rows[rating.firstRow + end] = (squared / allowed - allowed) / 2;
            }
        }
    }
    return objective;
}

void IntactProblem::differentiate(std::span<const double> x, std::span<const double> y,
                                  const interior_point::Derivatives& out) {
    QuadraticProgram::differentiate(x, y, out);
    double* nodeHessian = out.hessian.data() + nodeHessian_;
    Cursor cursor{out.jacobian.data(), nodeHessian, out.jacobian.data() + 4 * setup_.nodes(),
                  nodeHessian + 3 * setup_.nodes()};
    for (int node = 0; node < setup_.nodes(); ++node) {
        const Complex twice = 2.0 * std::conj(setup_.shunts[node]);
        const Complex slope = twice * x[Setup::voltageOf(node)];
        std::ranges::copy(std::array{0.0, 0.0, slope.real(), slope.imag()}, cursor.nodeJacobian + 4 * node);
        std::ranges::copy(std::array{0.0, 0.0, ac::along({y[mwRowOf(node)], y[mvarRowOf(node)]}, twice)},
                          cursor.nodeHessian + 3 * node);
    }
    for (int index = 0; index < count(ends_); ++index) {
        differentiateLink(index, x, y, cursor);
    }
}

void IntactProblem::differentiateLink(int index, std::span<const double> x, std::span<const double> y,
                                      Cursor& cursor) const {
    const Link& link = setup_.links[index];
    const Rating& rating = ratings_[index];
    const auto put = [](double*& place, auto... values) { ((*place++ = values), ...); };
    std::array<ac::BranchHessian, 2> curvature{};
    std::array<std::array<double, 3>, 2> withOverload{};
    double byOverloadTwice = 0;
    std::array<double, 2> meteredPrices{};
    for (const auto& [end, row, weight] : meterings_[index]) {
        meteredPrices[end] += weight * y[row];
    }
#pragma GCC unroll 4
    for (int end = 0; end < 2; ++end) {
        const int node = end == 0 ? link.from : link.to;
        const auto [byAngle, byNear, byFar] = ends_[index][end].slopes();
        double* own = cursor.nodeJacobian + 4 * node;
        own[0] += byAngle.real();
        own[1] += byAngle.imag();
        own[2] += byNear.real();
        own[3] += byNear.imag();
        put(cursor.jacobian, -byAngle.real(), -byAngle.imag(), byFar.real(), byFar.imag());
        curvature[end] = ends_[index][end].hessian({y[mwRowOf(node)] + meteredPrices[end], y[mvarRowOf(node)]});
        if (rating.overload >= 0) {
            const double allowed = rating.limit + x[rating.overload];
            const double weight = y[rating.firstRow + end];
            const RatingExpansion row(ends_[index][end], x[Setup::voltageOf(node)], allowed, rating.isCurrent);
            put(cursor.jacobian, row.slopes[0], -row.slopes[0], row.slopes[1], row.slopes[2], row.byAllowed);
#pragma GCC unroll 4
            for (int first = 0; first < 3; ++first) {
                withOverload[end][first] = -weight * row.slopes[first] / allowed;
#pragma GCC unroll 4
                for (int second = 0; second < 3; ++second) {
                    curvature[end][first][second] += weight * row.hessian[first][second];
                }
            }
            byOverloadTwice += weight * row.byAllowedTwice;
        }
    }
    for (const auto& [end, row, weight] : meterings_[index]) {
        const auto [byAngle, byNear, byFar] = ends_[index][end].slopes();
        put(cursor.jacobian, weight * byAngle.real(), -weight * byAngle.real(), weight * byNear.real(),
            weight * byFar.real());
    }
    // The to end sees the angle reversed and the voltages exchanged.
    const auto& [from, to] = curvature;
    const double angleTwice = from[0][0] + to[0][0];
    const double angleAndFrom = from[0][1] - to[0][2];
    const double angleAndTo = from[0][2] - to[0][1];
    const auto addAt = [&](int node, double angleAndVoltage, double voltageTwice) {
        double* own = cursor.nodeHessian + 3 * node;
        own[0] += angleTwice;
        own[1] += angleAndVoltage;
        own[2] += voltageTwice;
    };
    addAt(link.from, angleAndFrom, from[1][1] + to[2][2]);
    addAt(link.to, -angleAndTo, from[2][2] + to[1][1]);
    // A branch with both ends on one bus puts two entries on the diagonal, where none is mirrored.
    const double mirrored = link.from == link.to ? 2 : 1;
    put(cursor.hessian, -mirrored * angleTwice, angleAndTo, -angleAndFrom, mirrored * (from[1][2] + to[1][2]));
    if (rating.overload >= 0) {
        const double byAngle = withOverload[0][0] - withOverload[1][0];
        put(cursor.hessian, byAngle, -byAngle, withOverload[0][1] + withOverload[1][2],
            withOverload[0][2] + withOverload[1][1], byOverloadTwice);
    }
}

}  // namespace gridsplit::acopf
