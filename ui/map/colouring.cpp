#include "ui/map/colouring.h"

#include <QStringList>
#include <algorithm>
#include <functional>
#include <map>
#include <set>

#include "ui/map/text.h"

namespace gridsplit {
namespace {

constexpr int kRampSteps = 9;

int addInk(Colouring& colouring, Ink ink) {
    colouring.inks.push_back(std::move(ink));
    return count(colouring.inks) - 1;
}

QColor faint(const Theme& theme) {
    return blend(theme.quiet, theme.surface, 0.4);
}

void byVoltageLevel(Colouring& colouring, const Network& network, const Theme& theme) {
    // The highest levels get a colour each, unless hardly used; the rest share grey.
    constexpr std::array kSeries{6, 0, 2, 4, 3};
    std::map<double, int, std::greater<>> buses;
    for (const Bus& bus : network.buses) {
        ++buses[bus.baseKv];
    }
    std::vector<double> levels;
    for (const auto& [kv, number] : buses) {
        if (kv > 0 && levels.size() < kSeries.size() && 300 * number >= count(network.buses)) {
            levels.push_back(kv);
        }
    }
    const int other =
        addInk(colouring, {theme.quiet, levels.empty() ? MapText::tr("Not given") : MapText::tr("Other")});
    for (int level = count(levels) - 1; level >= 0; --level) {
        addInk(colouring, {theme.series(kSeries[level]), QString::number(levels[level]) + MapText::tr(" kV")});
    }
    for (const Bus& bus : network.buses) {
        colouring.ofBus.push_back(other + static_cast<int>(levels.end() - std::ranges::find(levels, bus.baseKv)));
    }
    for (const Branch& branch : network.branches) {
        colouring.ofBranch.push_back(std::min(colouring.ofBus[branch.from], colouring.ofBus[branch.to]));
    }
}

void byArea(Colouring& colouring, const MapScene& scene, const Theme& theme) {
    // Vermilion comes last: it is the nearest to the colour of an alarm.
    constexpr std::array<int, Theme::kSeriesColours> kSeries{0, 2, 6, 1, 4, 3, 7, 5};
    std::map<int, int> inkOfArea;
    for (int bus = 0; bus < count(scene.areas); ++bus) {
        if (scene.network->buses[bus].inService()) {
            inkOfArea[scene.areas[bus]] = 0;
        }
    }
    const int colours = std::min(count(inkOfArea), Theme::kSeriesColours);
    std::vector<QStringList> names(colours);
    int place = 0;
    for (auto& [area, ink] : inkOfArea) {
        names[place % colours] << QString::number(area);
        ink = count(colouring.inks) + colours - 1 - place++ % colours;
    }
    for (int colour = colours - 1; colour >= 0; --colour) {
        const QString more = names[colour].size() > 2 ? QStringLiteral(", …") : QString();
        addInk(colouring, {theme.series(kSeries[colour]), names[colour].mid(0, 2).join(QStringLiteral(", ")) + more});
    }
    const int tie =
        addInk(colouring, {blend(theme.text, theme.surface, 0.15), MapText::tr("Tie line"), 1, Qt::DashLine});
    for (const int area : scene.areas) {
        colouring.ofBus.push_back(inkOfArea[area]);
    }
    for (const Branch& branch : scene.network->branches) {
        colouring.ofBranch.push_back(scene.areas[branch.from] == scene.areas[branch.to] ? colouring.ofBus[branch.from]
                                                                                        : tie);
    }
}

void byLoading(Colouring& colouring, const Network& network, const std::vector<double>& loading, const Theme& theme) {
    const int none = addInk(colouring, {faint(theme), MapText::tr("No figure"), 0.7});
    addInk(colouring, {blend(theme.quiet, theme.surface, 0.1), MapText::tr("Under 50%")});
    addInk(colouring, {blend(theme.mutedText, theme.series(0), 0.45), MapText::tr("50–80%")});
    addInk(colouring, {theme.series(1), MapText::tr("80–100%"), 1.3});
    addInk(colouring, {theme.alarm, MapText::tr("Over 100%"), 1.8});
    colouring.ofBus.assign(network.buses.size(), addInk(colouring, {theme.mutedText}));
    for (const double share : loading) {
        const int step = share > kFullLoading ? 4 : share >= kHighLoading ? 3 : share >= 0.5 ? 2 : share >= 0 ? 1 : 0;
        colouring.ofBranch.push_back(none + step);
    }
}

void byOverload(Colouring& colouring, const Network& network, const std::vector<double>& loading, const Theme& theme) {
    const int none = addInk(colouring, {blend(theme.quiet, theme.surface, 0.1), MapText::tr("No overload found")});
    const int over = addInk(colouring, {theme.alarm, MapText::tr("Over 100%"), 1.8});
    colouring.ofBus.assign(network.buses.size(), addInk(colouring, {theme.mutedText}));
    for (const double share : loading) {
        colouring.ofBranch.push_back(share > 1 ? over : none);
    }
}

/// Colours buses on a ramp from `low` to `high`, and each branch like the mean of its ends.
void byBusValue(Colouring& colouring, const Network& network, const std::vector<double>& values, double low,
                double high, const std::function<QColor(double)>& colourAt, const Theme& theme) {
    const int none = addInk(colouring, {faint(theme), MapText::tr("No figure")});
    const int steps = high > low ? kRampSteps : 1;
    colouring.ramp = {none + 1, steps};
    for (int step = 0; step < steps; ++step) {
        addInk(colouring, {colourAt(steps > 1 ? step / (steps - 1.0) : 0.4)});
    }
    const auto inkOf = [&](double value) {
        if (!std::isfinite(value)) {
            return none;
        }
        const double share = steps > 1 ? std::clamp((value - low) / (high - low), 0.0, 1.0) : 0;
        return none + 1 + static_cast<int>(std::lround(share * (steps - 1)));
    };
    for (const double value : values) {
        colouring.ofBus.push_back(inkOf(value));
    }
    for (const Branch& branch : network.branches) {
        colouring.ofBranch.push_back(inkOf((values[branch.from] + values[branch.to]) / 2));
    }
}

void byVoltage(Colouring& colouring, const MapScene& scene, const Theme& theme) {
    const auto colourAt = [&theme](double share) { return theme.diverging(2 * share - 1); };
    byBusValue(colouring, *scene.network, scene.voltagePu, 0.94, 1.06, colourAt, theme);
    colouring.ramp.low = QStringLiteral("≤ 0.94");
    colouring.ramp.high = MapText::tr("≥ 1.06 p.u.");
}

void byChange(Colouring& colouring, const MapScene& scene, const Theme& theme) {
    double largest = 0;
    for (const double mw : scene.flowChangeMw) {
        largest = std::fmax(largest, std::abs(mw));
    }
    // Round figures near a quarter and a fortieth of the largest change.
    const double decade = std::pow(10, std::floor(std::log10(std::max(largest / 4, 10.0))));
    const double large = decade * (largest / 4 >= 5 * decade ? 5 : largest / 4 >= 2 * decade ? 2 : 1);
    const double small = large / 10;
    const QString least = numberText(small, 0, MapText::tr("MW"));
    const QString most = numberText(large, 0, MapText::tr("MW"));
    const int none = addInk(colouring, {faint(theme), MapText::tr("No figure"), 0.7});
    addInk(colouring, {theme.diverging(1), MapText::tr("Over %1 less").arg(most), 1.8});
    addInk(colouring, {theme.diverging(0.55), MapText::tr("Over %1 less").arg(least), 1.2});
    const int same =
        addInk(colouring, {blend(theme.quiet, theme.surface, 0.1), MapText::tr("Within %1").arg(least), 0.8});
    addInk(colouring, {theme.diverging(-0.55), MapText::tr("Over %1 more").arg(least), 1.2});
    addInk(colouring, {theme.diverging(-1), MapText::tr("Over %1 more").arg(most), 1.8});
    colouring.ofBus.assign(scene.network->buses.size(), addInk(colouring, {theme.mutedText}));
    for (const double mw : scene.flowChangeMw) {
        const int steps = std::abs(mw) > large ? 2 : std::abs(mw) > small ? 1 : 0;
        colouring.ofBranch.push_back(std::isnan(mw) ? none : same + (mw < 0 ? -steps : steps));
    }
}

void byPrice(Colouring& colouring, const MapScene& scene, const Theme& theme) {
    std::vector<double> known;
    std::ranges::copy_if(scene.price, std::back_inserter(known), [](double price) { return std::isfinite(price); });
    std::ranges::sort(known);
    // A few penalty prices must not flatten the rest, unless they are all that differs.
    constexpr double kCent = 0.01;
    const std::size_t tail = known.size() / 40;
    const bool trimmed = known[known.size() - 1 - tail] - known[tail] >= kCent;
    const double low = known[trimmed ? tail : 0];
    const double high = known[known.size() - 1 - (trimmed ? tail : 0)];
    const bool varies = high - low >= kCent;
    const auto colourAt = [&theme](double share) { return theme.sequential(share); };
    byBusValue(colouring, *scene.network, scene.price, low, varies ? high : low, colourAt, theme);

    const int decimals = high - low >= 20 ? 0 : 2;
    const QString top = numberText(high, varies ? decimals : 2, MapText::tr("$/MWh"));
    if (varies) {
        colouring.ramp.low =
            (known.front() < low - kCent ? QStringLiteral("≤ ") : QString()) + numberText(low, decimals);
    }
    colouring.ramp.high = known.back() > high + kCent ? QStringLiteral("≥ ") + top : top;
}

}  // namespace

Colouring::Colouring(const MapScene& scene, MapLayer wanted, const Theme& theme)
    : layer(std::ranges::count(layersOf(scene), wanted) > 0 ? wanted : MapLayer::VoltageLevel) {
    if (!scene.isDrawable()) {
        return;
    }
    const Network& network = *scene.network;
    inks.push_back({theme.quiet, MapText::tr("Out of service"), 0.7, Qt::DotLine});
    switch (layer) {
        case MapLayer::VoltageLevel:
            byVoltageLevel(*this, network, theme);
            break;
        case MapLayer::Area:
            byArea(*this, scene, theme);
            break;
        case MapLayer::Voltage:
            byVoltage(*this, scene, theme);
            break;
        case MapLayer::Loading:
            byLoading(*this, network, scene.loading, theme);
            break;
        case MapLayer::WorstLoading:
            if (scene.worstIsOfOverloadsOnly) {
                byOverload(*this, network, scene.worstLoading, theme);
            } else {
                byLoading(*this, network, scene.worstLoading, theme);
            }
            break;
        case MapLayer::Change:
            byChange(*this, scene, theme);
            break;
        case MapLayer::Price:
            byPrice(*this, scene, theme);
            break;
    }
    for (int bus = 0; bus < count(ofBus); ++bus) {
        ofBus[bus] = network.buses[bus].inService() ? ofBus[bus] : kOutOfService;
    }
    for (int branch = 0; branch < count(ofBranch); ++branch) {
        ofBranch[branch] = network.isLive(network.branches[branch]) ? ofBranch[branch] : kOutOfService;
    }
    std::vector<bool> used(inks.size());
    for (const auto* classes : {&ofBus, &ofBranch}) {
        for (const int ink : *classes) {
            used[ink] = true;
        }
    }
    for (const Subject& outage : scene.outages) {
        if (outage.kind == Subject::Kind::Branch) {
            ofBranch[outage.index] = kOutOfService;
        }
    }
    // A loading scale is listed whole, so that an absent overload is seen to be absent.
    for (int ink = 0; ink < count(inks); ++ink) {
        if (!used[ink] && !(isLoading(layer) && ink > 1)) {
            inks[ink].label.clear();
        }
    }
}

std::vector<MarkGroup> markGroupsOf(const MapScene& scene) {
    std::vector<MarkGroup> groups;
    std::map<std::pair<Severity, std::string>, int> places;
    std::set<std::tuple<int, Subject::Kind, int>> seen;
    for (const Mark& mark : scene.marks) {
        const Subject drawn = drawnSubject(scene, mark.subject);
        if (drawn.kind == Subject::Kind::None) {
            continue;
        }
        const auto [entry, isNew] = places.try_emplace({mark.severity, mark.meaning}, count(groups));
        if (isNew) {
            const auto variant = std::ranges::count(groups, mark.severity, &MarkGroup::severity);
            groups.push_back({plainText(mark.meaning), mark.severity, static_cast<int>(variant)});
        }
        if (seen.emplace(entry->second, drawn.kind, drawn.index).second) {
            groups[entry->second].subjects.push_back(drawn);
        }
    }
    std::ranges::stable_sort(groups, std::greater{}, &MarkGroup::severity);
    return groups;
}

}  // namespace gridsplit
