// The measurement functions h and their Jacobian in the angles and the logarithms of the magnitudes (Abur and Gómez
// Expósito, Power System State Estimation, 2004). The derivatives of powers are those of core/ac/power_equations.h.
#include "core/estimation/fit/equations.h"

#include <algorithm>
#include <numbers>

#include "core/ac/power_equations.h"

namespace gridsplit::estimation {
namespace {

using ac::Complex;
using Kind = ReadingKind;

constexpr Complex kJ(0, 1);
/// Keeps the square of any residual finite.
constexpr double kLargestValue = 1e12;
/// |I| has a kink at zero. Within this many sigmas of it, a PMU's current is fitted along its metered direction, and
/// a current without one is only checked.
constexpr double kSmallCurrentSigmas = 20;
/// The least error that a current's angle stands for, in per unit across its direction.
constexpr double kLeastCrossError = 2e-4;

double wrapped(double radians) {
    return std::remainder(radians, 2 * std::numbers::pi);
}

/// The derivatives of Re(z·e^u) by the imaginary and the real part of u, at u = 0.
Pair slopeOf(Complex z) {
    return {-z.imag(), z.real()};
}

}  // namespace

void State::updatePhasors() {
    phasors.resize(logs.size());
    std::transform(logs.begin(), logs.end(), phasors.begin(),
                   [](const Pair& log) { return ac::phasor(std::exp(log.logMagnitude), log.angle); });
}

Equations::Equations(const Incidence& incidence, std::span<const Meter> meters, const std::vector<Reading>& readings,
                     const std::vector<int>& localOf)
    : baseMva_(incidence.network().baseMva) {
    const Network& network = incidence.network();
    std::vector<int> siteAt(2 * (network.buses.size() + network.branches.size()), -1);
    rows_.reserve(meters.size());
    for (const Meter& meter : meters) {
        const int place = meter.branch < 0 ? 2 * meter.bus + (meter.isInjection() ? 1 : 0)
                                           : 2 * (count(network.buses) + meter.branch) +
                                                 (network.branches[meter.branch].from == meter.bus ? 1 : 0);
        if (siteAt[place] < 0) {
            siteAt[place] = sites_.size();
            addSite(incidence, meter, localOf);
        }
        rows_.push_back({meter.kind, siteAt[place], 0, unitSize(meter.kind) / meter.sigma});
    }
    setValues(meters, readings);
}

void Equations::setValues(std::span<const Meter> meters, const std::vector<Reading>& readings) {
    const auto valueOf = [&](int reading) {
        const double value = reading < 0 ? 0 : readings[reading].value / unitSize(readings[reading].kind);
        return std::clamp(value, -kLargestValue, kLargestValue);
    };
    for (int index = 0; index < count(meters); ++index) {
        const Meter& meter = meters[index];
        Row& row = rows_[index];
        row.value = valueOf(meter.reading);
        if (meter.partner >= 0) {
            const bool isMagnitude = meter.kind == Kind::Im;
            row.bearing = valueOf(isMagnitude ? meter.partner : meter.reading);
            const Complex power =
                ac::phasor(valueOf(isMagnitude ? meter.reading : meter.partner), valueOf(meter.pmu) - row.bearing);
            row.meteredMagnitude = std::abs(power);
            row.asPower = isMagnitude ? power.imag() : power.real();
        }
    }
}

double Equations::unitSize(Kind kind) const {
    return isPower(kind) ? baseMva_ : isAngle(kind) ? 1 / kRadiansPerDegree : 1;
}

void Equations::addSite(const Incidence& incidence, const Meter& meter, const std::vector<int>& localOf) {
    const Network& network = incidence.network();
    const Complex shunt = meter.isInjection() ? ac::shuntAdmittance(network.buses[meter.bus], baseMva_) : 0;
    Site site{localOf[meter.bus], shunt};
    std::vector<int>& buses = sites_.members;
    const auto add = [&](int bus, Complex admittance, Complex series) {
        const auto at = std::find(buses.begin() + sites_.starts.back(), buses.end(), localOf[bus]) - buses.begin();
        if (at == count(buses)) {
            buses.push_back(localOf[bus]);
            terms_.emplace_back();
        }
        terms_[at].admittance += admittance;
        terms_[at].series += series;
    };
    add(meter.bus, shunt, 0);
    incidence.forEachLink(meter, [&](const Incidence::Link& link) {
        const Branch& branch = network.branches[link.branch];
        const ac::PiModel pi = ac::piModelOf(branch, kLeastImpedance);
        const bool atFrom = branch.from == meter.bus;
        add(meter.bus, atFrom ? pi.fromFrom : pi.toTo, pi.series);
        add(link.farBus, atFrom ? pi.fromTo : pi.toFrom, -pi.series);
        const Complex logRatio = std::log(Complex(branch.ratio())) + kJ * branch.shiftDeg * kRadiansPerDegree;
        site.constant += kJ * (branch.charging / 2) + pi.series * (atFrom ? -logRatio : logRatio);
    });
    sites_.close();
    details_.push_back(site);
}

void Equations::renumber(const TileCholesky& factor) {
    std::vector<int>& buses = sites_.members;
    for (int site = 0; site < sites_.size(); ++site) {
        details_[site].bus = factor.positionOf(details_[site].bus);
        for (int next = sites_.starts[site]; next < sites_.starts[site + 1]; ++next) {
            buses[next] = factor.positionOf(buses[next]);
            for (int at = next; at > sites_.starts[site] && buses[at - 1] > buses[at]; --at) {
                std::swap(buses[at - 1], buses[at]);
                std::swap(terms_[at - 1], terms_[at]);
            }
        }
    }
}

bool Equations::isFitted(int index, Model model) const {
    const Row& row = rows_[index];
    if (!isCurrent(row.kind) || !std::isnan(row.bearing)) {
        return true;
    }
    return model == Model::Ac && (row.kind == Kind::Ia || row.value * row.precision >= kSmallCurrentSigmas);
}

bool Equations::isAbsurd(int index) const {
    const Row& row = rows_[index];
    if (row.kind == Kind::Vm) {
        return row.value < 0.5 || row.value > 1.5;
    }
    return std::abs(std::isnan(row.asPower) ? row.value : row.asPower) * baseMva_ > 5e4;
}

Complex Equations::current(int site, const State& state) const {
    Complex sum = 0;
    for (int at = sites_.starts[site]; at < sites_.starts[site + 1]; ++at) {
        sum += ac::times(terms_[at].admittance, state.phasors[sites_.members[at]]);
    }
    return sum;
}

double Equations::linearResidual(const Row& row, const State& state, Pair* slopes) const {
    const bool isPmu = isCurrent(row.kind);
    const double precision = isPmu ? baseMva_ / defaultSigma(Kind::P) : row.precision;
    const Complex turn = precision * (row.kind == Kind::P || row.kind == Kind::Ia ? 1 : kJ);
    double shown = (turn * details_[row.site].constant).real();
    for (int at = sites_.starts[row.site]; at < sites_.starts[row.site + 1]; ++at) {
        const Pair slope = slopeOf(turn * terms_[at].series);
        shown += dot(slope, state.logs[sites_.members[at]]);
        if (slopes != nullptr) {
            *slopes++ = slope;
        }
    }
    const double value = isPmu ? row.asPower : row.value;
    return std::isnan(value) ? 0 : value * precision - shown;
}

double Equations::powerResidual(const Row& row, const State& state, Pair* slopes) const {
    const auto scaled = [&row](Complex power) {
        return row.precision * (row.kind == Kind::P ? power.real() : power.imag());
    };
    const auto asPair = [&](const ac::PowerSlopes& both) {
        return Pair{scaled(both.byAngle), scaled(both.byLogMagnitude)};
    };
    const int bus = details_[row.site].bus;
    const Complex voltage = state.phasors[bus];
    const Complex power = ac::times(voltage, std::conj(current(row.site, state)));
    for (int at = sites_.starts[row.site]; slopes != nullptr && at < sites_.starts[row.site + 1]; ++at, ++slopes) {
        const int member = sites_.members[at];
        *slopes =
            asPair(ac::slopesThroughCurrent(ac::powerTerm(voltage, terms_[at].admittance, state.phasors[member])));
        if (member == bus) {
            *slopes += asPair(ac::slopesThroughVoltage(power));
        }
    }
    return row.value * row.precision - scaled(power);
}

double Equations::residual(int index, const State& state, Model model, Pair* slopes) const {
    const Row& row = rows_[index];
    const int bus = details_[row.site].bus;
    if (row.kind == Kind::Va || row.kind == Kind::Vm) {
        const Pair& log = state.logs[bus];
        const bool linear = model == Model::Linear;
        const double vm = linear ? 1 + log.logMagnitude : std::exp(log.logMagnitude);
        if (slopes != nullptr) {
            *slopes = row.precision * (row.kind == Kind::Va ? Pair{1, 0} : Pair{0, linear ? 1 : vm});
        }
        return row.precision * (row.kind == Kind::Va ? wrapped(row.value - log.angle) : row.value - vm);
    }
    if (model == Model::Linear) {
        return linearResidual(row, state, slopes);
    }
    return isPower(row.kind) ? powerResidual(row, state, slopes) : currentResidual(row, state, slopes);
}

// Near the present state, a current's magnitude and its angle are each Re(turn·I).
double Equations::currentResidual(const Row& row, const State& state, Pair* slopes) const {
    const Complex flowing = current(row.site, state);
    Complex turn;
    double miss = 0;
    if (row.kind == Kind::Im) {
        const bool small = !std::isnan(row.bearing) && row.value * row.precision < kSmallCurrentSigmas;
        turn = ac::phasor(row.precision, small ? -row.bearing : -std::arg(flowing));
        miss = row.value * row.precision - (turn * flowing).real();
    } else {
        // A current that may be near zero is held to its metered line, through the sine, which is smooth whichever
        // way it flows. Only one that is clearly large is held to its direction too.
        const double small = kLeastCrossError * row.precision;
        const double size = std::abs(flowing);
        const double angle = wrapped(row.value - std::arg(flowing));
        const bool directed = row.meteredMagnitude > small && size > small / 2;
        const double gap = directed ? angle : std::sin(angle);
        const double precision = std::min(row.precision, size / kLeastCrossError);
        turn = -ac::phasor(row.precision / std::max(size, small), -std::arg(flowing)) *
               Complex(size < small ? gap : 0, directed ? 1 : std::cos(angle));
        miss = precision * gap;
    }
    if (slopes != nullptr) {
        for (int at = sites_.starts[row.site]; at < sites_.starts[row.site + 1]; ++at, ++slopes) {
            *slopes = slopeOf(turn * (terms_[at].admittance * state.phasors[sites_.members[at]]));
        }
    }
    return miss;
}

double Equations::measurementFunction(int index, const State& state) const {
    const Row& row = rows_[index];
    double value = 0;
    if (isCurrent(row.kind)) {
        const Complex flowing = current(row.site, state);
        value = row.kind == Kind::Im ? std::abs(flowing) : row.value - wrapped(row.value - std::arg(flowing));
    } else if (isPower(row.kind)) {
        const Complex power = state.phasors[details_[row.site].bus] * std::conj(current(row.site, state));
        value = row.kind == Kind::P ? power.real() : power.imag();
    } else {
        const Pair& log = state.logs[details_[row.site].bus];
        value = row.kind == Kind::Vm ? std::exp(log.logMagnitude) : row.value - wrapped(row.value - log.angle);
    }
    return value * unitSize(row.kind);
}

}  // namespace gridsplit::estimation
