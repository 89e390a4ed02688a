#include "core/estimation/gathered_scan.h"

#include <fmt/core.h>

#include "core/estimation/fit/by_area.h"
#include "core/grid/labels.h"

namespace gridsplit::estimation {
namespace {

using Texts = std::vector<std::string>;

/// How many numbers tell where a reading stands.
constexpr int kPlaceSize = 7;

/// An island that the case has dead is estimated only if a voltage reading shows it live: without one, nothing there
/// is observable.
bool isOfUse(const Reading& reading, const Network& network, const Energisation& energisation) {
    constexpr double kLeastLiveVoltage = 0.5;
    return isUsable(reading, network) &&
           (energisation.reaches(reading.bus) || reading.kind != ReadingKind::Vm || reading.value >= kLeastLiveVoltage);
}

void checkPlaces(const Scan& scan, const Network& network) {
    for (const Reading& reading : scan.readings) {
        const bool onBranch = reading.branch >= 0 && reading.branch < count(network.branches) &&
                              (network.branches[reading.branch].from == reading.bus ||
                               network.branches[reading.branch].to == reading.bus);
        const bool placed = reading.branch < 0 ? !isCurrent(reading.kind)
                                               : onBranch && (isPower(reading.kind) || isCurrent(reading.kind));
        if (reading.bus < 0 || reading.bus >= count(network.buses) || !placed || !(reading.sigma > 0)) {
            throw InputError(scan.name, reading.line, "the reading has no place in this network, or no positive sigma");
        }
    }
}

void checkArea(const Scan& scan, const Network& network, const Partition& partition, int area) {
    for (const Reading& reading : scan.readings) {
        if (const int actual = partition.ofBus[reading.bus]; actual >= 0 && actual != area) {
            throw InputError(
                scan.name, reading.line,
                fmt::format("bus {} lies in area {}, and this is the scan of area {}", busLabel(network, reading.bus),
                            partition.numbers[actual], partition.numbers[area]));
        }
    }
}

}  // namespace

std::vector<Scan> GatheredScan::loadOwnScans(const Network& network, const Partition& partition) {
    std::vector<Scan> scans(partition.size());
    std::vector<Texts> faults(partition.size());
    for (int area = cluster_.rank(); area < partition.size(); area += cluster_.size()) {
        try {
            scans[area] = inputs_.scanOfArea(partition.numbers[area]);
            checkPlaces(scans[area], network);
            checkArea(scans[area], network, partition, area);
        } catch (const InputError& error) {
            faults[area] = {error.file(), std::to_string(error.line()), error.cause()};
            break;
        }
    }
    shareOwned(cluster_, faults);
    for (const Texts& parts : faults) {
        if (!parts.empty()) {
            throw parts[0].empty() ? InputError(parts[2]) : InputError(parts[0], std::stoi(parts[1]), parts[2]);
        }
    }
    return scans;
}

GatheredScan::GatheredScan(const Network& network, const Energisation& energisation, const Partition& partition,
                           const EstimateInputs& inputs, Cluster& cluster)
    : inputs_(inputs), cluster_(cluster) {
    if (!inputs.scanOfArea) {
        checkPlaces(inputs.scan, network);
        warnings_ = inputs.scan.warnings;
        notChecked_ = inputs.scan.notChecked;
        for (const Reading& reading : inputs.scan.readings) {
            usable_.push_back(isOfUse(reading, network, energisation));
        }
        return;
    }
    std::vector<Scan> scans = loadOwnScans(network, partition);
    ByArea places(scans.size());
    std::vector<Texts> warnings(scans.size());
    std::vector<Texts> notChecked(scans.size());
    for (int area = 0; area < count(scans); ++area) {
        warnings[area] = scans[area].warnings;
        notChecked[area] = scans[area].notChecked;
        for (const Reading& reading : scans[area].readings) {
            for (const int whole : {static_cast<int>(reading.kind), reading.bus, reading.branch, reading.line,
                                    isOfUse(reading, network, energisation) ? 1 : 0, reading.markedBad ? 1 : 0}) {
                places[area].push_back(whole);
            }
            places[area].push_back(reading.sigma);
        }
    }
    shareOwned(cluster, places);
    shareOwned(cluster, warnings);
    shareOwned(cluster, notChecked);
    for (int area = 0; area < count(scans); ++area) {
        warnings_.insert(warnings_.end(), warnings[area].begin(), warnings[area].end());
        notChecked_.insert(notChecked_.end(), notChecked[area].begin(), notChecked[area].end());
        for (int index = 0; index < count(places[area]) / kPlaceSize; ++index) {
            const double* place = &places[area][index * kPlaceSize];
            const auto whole = [place](int field) { return static_cast<int>(place[field]); };
            joined_.push_back(cluster.owns(area) ? std::move(scans[area].readings[index])
                                                 : Reading{"", static_cast<ReadingKind>(whole(0)), whole(1), whole(2),
                                                           kUnknown, place[6], whole(3), whole(5) == 1});
            usable_.push_back(whole(4) == 1);
        }
        starts_.push_back(count(joined_));
    }
}

void GatheredScan::reveal() {
    if (!inputs_.scanOfArea || cluster_.size() == 1) {
        return;
    }
    ByArea values(starts_.size() - 1);
    std::vector<Texts> ids(values.size());
    for (int area = cluster_.rank(); area < count(values); area += cluster_.size()) {
        for (int index = starts_[area]; index < starts_[area + 1]; ++index) {
            values[area].push_back(joined_[index].value);
            ids[area].push_back(joined_[index].id);
        }
    }
    shareOwned(cluster_, values);
    shareOwned(cluster_, ids);
    for (int area = 0; area < count(values); ++area) {
        for (int index = 0; index < count(ids[area]); ++index) {
            joined_[starts_[area] + index].id = std::move(ids[area][index]);
            joined_[starts_[area] + index].value = values[area][index];
        }
    }
}

}  // namespace gridsplit::estimation
