#include "core/feeds/simulated_feed.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <deque>
#include <map>
#include <utility>

#include "core/base/wording.h"
#include "core/estimation/random.h"
#include "core/formats/table/times.h"
#include "core/formats/text.h"
#include "core/monitor/metered_grid.h"

namespace gridsplit {
namespace {

using Event = Script::Event;
using Kind = Event::Kind;

// Each walk is an autoregression, as a share of the load.
constexpr double kMemory = 0.95;
constexpr double kOwnStep = 0.003;
constexpr double kAreaStep = 0.0015;
constexpr std::int64_t kFirstMidnight = 1'789'430'400;  // 2026-09-15

class SimulatedFeed : public Feed {
public:
    SimulatedFeed(std::shared_ptr<const Network> network, Script script, const StreamOptions& options)
        : case_(std::move(network)),
          script_(std::move(script)),
          options_(options),
          random_(options.meters.seed),
          ownWalks_(case_->buses.size()) {
        if (options.scans < 0 || (options.scans == 0 && script_.scans == 0) || options.stepSeconds < 1) {
            throw InputError("a stream needs at least one scan, and a step of at least 1 s");
        }
        SimulateOptions exact = options.meters;
        exact.noise = false;
        Simulation first = simulate(*case_, exact);
        if (first.summary.status != Status::Solved) {
            throw InputError("the case has no power flow to make scans of: " + first.summary.message);
        }
        meters_ = std::move(first.scan);
        meters_.name = "simulation";
        voltages_ = std::move(first.truth.buses);
        for (const FalseReading& reading : first.truth.falseReadings) {
            errors_[reading.id] = reading.error;
        }
        for (const Event& event : script_.events) {
            remembered_ = std::max(remembered_, event.kind == Kind::Replay ? static_cast<size_t>(event.size) : 0);
        }
    }

    bool isLive() const override { return false; }

    std::optional<FeedScan> next(std::stop_token stop) override {
        if (stop.stop_requested() || scan_ == (options_.scans > 0 ? options_.scans : script_.scans)) {
            return std::nullopt;
        }
        const Timestamp time = dated(kFirstMidnight + static_cast<std::int64_t>(scan_++) * options_.stepSeconds);
        FeedScan scan{.time = time.label, .seconds = time.seconds};
        const auto now = std::make_shared<Network>(advanced());
        const PowerFlowResult flow = balancedFlow(*now);
        if (flow.summary.status != Status::Solved) {
            scan.faults.emplace_back("The simulated grid has no power flow at this time.");
            return scan;
        }
        voltages_ = flow.buses;
        scan.scan = metered(monitoring::MeteredGrid(now));
        forEachEvent(Kind::Replay, [&](const Event& event) {
            if (const auto back = static_cast<size_t>(event.size); back <= past_.size()) {
                scan.scan = past_[past_.size() - back];
            }
        });
        past_.push_back(scan.scan);
        if (past_.size() > remembered_) {
            past_.pop_front();
        }
        return scan;
    }

private:
    template <class Act>
    void forEachEvent(Kind kind, const Act& act) const {
        for (const Event& event : script_.events) {
            if (event.kind == kind && scan_ >= event.firstScan && scan_ <= event.lastScan) {
                act(event);
            }
        }
    }

    double loadScale() const {
        const Event* before = nullptr;
        for (const Event& event : script_.events) {
            if (event.kind == Kind::Scale && event.firstScan > scan_) {
                return before == nullptr ? event.size
                                         : std::lerp(before->size, event.size,
                                                     static_cast<double>(scan_ - before->firstScan) /
                                                         (event.firstScan - before->firstScan));
            }
            before = event.kind == Kind::Scale ? &event : before;
        }
        return before != nullptr ? before->size : 1;
    }

    Network advanced() {
        Network now = *case_;
        for (auto& [area, walk] : areaWalks_) {
            walk = kMemory * walk + kAreaStep * random_.normal();
        }
        const double scale = loadScale();
        for (int row = 0; row < count(now.buses); ++row) {
            Bus& bus = now.buses[row];
            ownWalks_[row] = kMemory * ownWalks_[row] + kOwnStep * random_.normal();
            const double factor = scale * (1 + ownWalks_[row] + areaWalks_[bus.area]);
            bus.loadMw *= factor;
            bus.loadMvar *= factor;
            if (std::isfinite(voltages_[row].vm)) {
                std::tie(bus.vm, bus.vaDeg) = std::pair(voltages_[row].vm, voltages_[row].vaDeg);
            }
        }
        forEachEvent(Kind::LoadStep, [&](const Event& event) { now.buses[event.bus].loadMw += event.size; });
        forEachEvent(Kind::UnitTrip, [&](const Event& event) { now.generators[event.element].inService = false; });
        forEachEvent(Kind::Trip, [&](const Event& event) { now.branches[event.element].inService = false; });
        return now;
    }

    /// The units follow the load, each by its share of the room that they have.
    PowerFlowResult balancedFlow(Network& now) const {
        constexpr int kPasses = 2;
        const PowerFlowOptions options{.qLimits = true, .spreadSlack = true};
        double lackMw = 0;
        for (int bus = 0; bus < count(now.buses); ++bus) {
            lackMw += now.buses[bus].loadMw - case_->buses[bus].loadMw;
        }
        for (int pass = 1;; ++pass) {
            const auto roomOf = [&](const Generator& unit) {
                const double room = lackMw > 0 ? unit.pMax - unit.pMw : unit.pMw - unit.pMin;
                return unit.inService && unit.pMw > 0 ? std::clamp(room, 0.0, unit.pMw) : 0;
            };
            double allRoom = 0;
            for (const Generator& unit : now.generators) {
                allRoom += roomOf(unit);
            }
            for (Generator& unit : now.generators) {
                unit.pMw += allRoom > 0 ? roomOf(unit) * std::clamp(lackMw / allRoom, -1.0, 1.0) : 0;
            }
            PowerFlowResult flow = powerFlow(now, options);
            if (pass == kPasses || flow.summary.status != Status::Solved) {
                return flow;
            }
            lackMw = 0;
            for (int unit = 0; unit < count(now.generators); ++unit) {
                lackMw += now.generators[unit].inService ? flow.generators[unit].mw - now.generators[unit].pMw : 0;
            }
        }
    }

    monitoring::Phasors shownVoltages(const monitoring::MeteredGrid& grid) const {
        monitoring::Phasors shown;
        for (const auto& [vm, vaDeg] : voltages_) {
            shown.push_back(std::isfinite(vm) ? ac::phasor(vm, vaDeg * kRadiansPerDegree) : 0);
        }
        for (const Kind kind : {Kind::Attack, Kind::VoltageAttack, Kind::Creep}) {
            forEachEvent(kind, [&](const Event& event) {
                const double size = event.size * (kind == Kind::Creep ? (scan_ - event.firstScan + 1.0) /
                                                                            (event.lastScan - event.firstScan + 1)
                                                                      : 1);
                const ac::PowerSlopes own = grid.slopesBy(event.bus, shown)[0].power;
                const ac::Complex offset = kind == Kind::VoltageAttack
                                               ? ac::Complex(size / own.byLogMagnitude.imag(), 0)
                                               : ac::Complex(0, size / own.byAngle.real());
                shown[event.bus] *= std::isfinite(std::abs(offset)) ? std::exp(offset) : 1;
            });
        }
        return shown;
    }

    Scan metered(const monitoring::MeteredGrid& grid) {
        const monitoring::Phasors shown = shownVoltages(grid);
        Scan scan = meters_;
        for (Reading& reading : scan.readings) {
            const auto error = errors_.find(reading.id);
            reading.value = grid.valueOf(reading, shown) + (error != errors_.end() ? error->second : 0) +
                            (options_.meters.noise ? reading.sigma * random_.normal() : 0);
            forEachEvent(Kind::Meter, [&](const Event& event) {
                reading.value +=
                    reading.kind == ReadingKind::P && reading.bus == event.bus && reading.branch == event.element
                        ? event.size
                        : 0;
            });
            reading.value = estimation::rounded(reading.value, reading.sigma);
        }
        return scan;
    }

    std::shared_ptr<const Network> case_;
    Script script_;
    StreamOptions options_;
    estimation::Random random_;
    std::vector<double> ownWalks_;
    std::map<int, double> areaWalks_;
    Scan meters_;
    std::map<std::string, double> errors_;
    std::vector<BusVoltage> voltages_;
    std::deque<Scan> past_;
    size_t remembered_ = 0;
    int scan_ = 0;
};

}  // namespace

std::unique_ptr<Feed> simulatedFeed(std::shared_ptr<const Network> network, Script script,
                                    const StreamOptions& options) {
    return std::make_unique<SimulatedFeed>(std::move(network), std::move(script), options);
}

std::string tableRowsOf(const FeedScan& scan, const Network& network, bool isFirst) {
    const std::string table = writeScan(scan.scan, network);
    std::string_view rest = table;
    const std::string_view header = takeLine(rest);
    std::string rows = isFirst ? fmt::format("time,{}\n", header) : "";
    while (!rest.empty()) {
        rows.append(scan.time).append(1, ',').append(takeLine(rest)).append(1, '\n');
    }
    return rows;
}

}  // namespace gridsplit
