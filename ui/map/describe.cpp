#include "ui/map/describe.h"

#include <algorithm>

#include "core/ac/limits.h"
#include "core/grid/labels.h"
#include "ui/map/geometry.h"
#include "ui/map/text.h"

namespace gridsplit {
namespace {

class Describer {
public:
    explicit Describer(const MapScene& scene) : scene_(scene), network_(*scene.network) {}

    void bus(int index) {
        const Bus& bus = network_.buses[index];
        result.title = plainText(busLabel(network_, index));
        service(bus.inService());
        if (bus.baseKv > 0) {
            add(MapText::tr("Level"), QString::number(bus.baseKv) + MapText::tr(" kV"));
        }
        if (index < count(scene_.areas)) {
            add(MapText::tr("Area"), QString::number(scene_.areas[index]));
        }
        const double vm = valueAt(scene_.voltagePu, index);
        const bool isIntact = scene_.outages.empty();
        const bool inBand = vm >= (isIntact ? bus.vmMin : bus.emergencyMin()) - ac::kVoltageMargin &&
                            vm <= (isIntact ? bus.vmMax : bus.emergencyMax()) + ac::kVoltageMargin;
        measure(MapText::tr("Voltage"), vm, 3, MapText::tr("p.u."), inBand ? Severity::Normal : Severity::Alarm);
        if (valueAt(scene_.loadMw, index) != 0) {
            power(MapText::tr("Load"), valueAt(scene_.loadMw, index));
        }
        if (std::ranges::count(network_.generators, index, &Generator::bus) > 0) {
            double mw = 0;
            for (int unit = 0; unit < count(network_.generators); ++unit) {
                mw += network_.generators[unit].bus == index ? valueAt(scene_.generatorMw, unit) : 0;
            }
            power(MapText::tr("Generation"), mw);
        }
        measure(MapText::tr("Price"), valueAt(scene_.price, index), 2, MapText::tr("$/MWh"));
    }

    void branch(int index, bool isLost) {
        const Branch& branch = network_.branches[index];
        result.title = plainText(branchLabel(network_, index));
        add(MapText::tr("Kind"), isTransformer(network_, branch) ? MapText::tr("Transformer") : MapText::tr("Line"));
        service(network_.isLive(branch));
        if (network_.isLive(branch) && !isLost) {
            flow(valueAt(scene_.flowMw, index), branch.from, branch.to);
            power(layerTitle(MapLayer::Change), valueAt(scene_.flowChangeMw, index));
            loading(MapText::tr("Loading"), valueAt(scene_.loading, index));
            loading(layerTitle(MapLayer::WorstLoading), valueAt(scene_.worstLoading, index));
        }
        measure(MapText::tr("Rating"), branch.normalRating(), 0, MapText::tr("MVA"));
        measure(MapText::tr("Emergency rating"), branch.emergencyRating(), 0, MapText::tr("MVA"));
        if (branch.shiftDeg != 0) {
            add(MapText::tr("Phase shift"), numberText(branch.shiftDeg, 1) + u'°');
        }
    }

    void generator(int index) {
        const Generator& unit = network_.generators[index];
        result.title = plainText(generatorLabel(network_, index));
        service(network_.isLive(unit));
        if (!unit.fuel.empty()) {
            add(MapText::tr("Fuel"), plainText(unit.fuel));
        }
        power(MapText::tr("Output"), valueAt(scene_.generatorMw, index));
        power(scene_.flowChangeMw.empty() ? MapText::tr("Redispatch") : MapText::tr("Change"),
              valueAt(scene_.redispatchMw, index));
        range(unit.pMin, unit.pMax);
        measure(MapText::tr("Price"), valueAt(scene_.price, unit.bus), 2, MapText::tr("$/MWh"));
    }

    void dcLine(int index) {
        const DcLine& line = network_.dcLines[index];
        result.title = plainText(dcLineLabel(network_, index));
        service(network_.isLive(line));
        flow(valueAt(scene_.dcLineMw, index), line.from, line.to);
        range(line.pMin, line.pMax);
    }

    void storage(const MapStorage& device) {
        result.title = plainText(device.name);
        add(MapText::tr("Bus"), plainText(busLabel(network_, device.bus)));
        power(device.injectionMw < 0 ? MapText::tr("Charging") : MapText::tr("Discharging"),
              std::abs(device.injectionMw));
        measure(MapText::tr("Full"), 100 * device.fullness, 0, QStringLiteral("%"));
    }

    void add(const QString& name, const QString& value, Severity severity = Severity::Normal) {
        const auto same = [&](const Description::Fact& fact) { return fact.name == name && fact.value == value; };
        if (std::ranges::none_of(result.facts, same)) {
            result.facts.push_back({name, value, severity});
        }
    }

    Description result;

private:
    void measure(const QString& name, double value, int decimals, const QString& unit,
                 Severity severity = Severity::Normal) {
        if (std::isfinite(value)) {
            add(name, numberText(value, decimals, unit), severity);
        }
    }

    void power(const QString& name, double mw) { measure(name, mw, 1, MapText::tr("MW")); }

    void service(bool isLive) {
        if (!isLive) {
            add(MapText::tr("State"), MapText::tr("Out of service"), Severity::Notice);
        }
    }

    void flow(double mw, int from, int to) {
        power(MapText::tr("Flow"), std::abs(mw));
        if (std::abs(mw) >= 0.05) {
            add(MapText::tr("Towards"), plainText(busLabel(network_, mw > 0 ? to : from)));
        }
    }

    void loading(const QString& name, double share) {
        if (std::isfinite(share)) {
            add(name, percentText(share), share > kFullLoading ? Severity::Alarm : Severity::Normal);
        }
    }

    void range(double low, double high) {
        add(MapText::tr("Limits"), MapText::tr("%1 to %2 MW").arg(numberText(low, 0), numberText(high, 0)));
    }

    const MapScene& scene_;
    const Network& network_;
};

}  // namespace

Description describe(const MapScene& scene, const Subject& subject) {
    const Subject drawn = drawnSubject(scene, subject);
    if (drawn.kind == Subject::Kind::None) {
        return {};
    }
    Describer describer(scene);
    const bool isLost = std::ranges::count(scene.outages, drawn) > 0;
    if (isLost) {
        describer.add(MapText::tr("State"), MapText::tr("Lost in this contingency"), Severity::Notice);
    }
    for (const Mark& mark : scene.marks) {
        if (drawnSubject(scene, mark.subject) == drawn) {
            describer.add(MapText::tr("Finding"), plainText(mark.meaning), mark.severity);
        }
    }
    if (drawn.kind == Subject::Kind::Bus) {
        describer.bus(drawn.index);
    } else if (drawn.kind == Subject::Kind::Branch) {
        describer.branch(drawn.index, isLost);
    } else if (drawn.kind == Subject::Kind::Generator) {
        describer.generator(drawn.index);
    } else if (drawn.kind == Subject::Kind::DcLine) {
        describer.dcLine(drawn.index);
    } else {
        describer.storage(*std::ranges::find(scene.storage, drawn.index, &MapStorage::device));
    }
    return std::move(describer.result);
}

std::vector<int> findBuses(const Network& network, const QString& text, int most) {
    const QString wanted = text.trimmed();
    std::vector<std::pair<int, int>> matches;
    for (int bus = 0; !wanted.isEmpty() && bus < count(network.buses); ++bus) {
        const QString number = QString::number(network.buses[bus].number);
        const QString name = plainText(network.buses[bus].name);
        if (number == wanted) {
            matches.emplace_back(0, bus);
        } else if (name.startsWith(wanted, Qt::CaseInsensitive)) {
            matches.emplace_back(name.size() == wanted.size() ? 1 : 2, bus);
        } else if (number.startsWith(wanted) || name.contains(wanted, Qt::CaseInsensitive) ||
                   (wanted.endsWith(u')') && plainText(busLabel(network, bus)) == wanted)) {
            matches.emplace_back(3, bus);
        }
    }
    std::ranges::sort(matches);
    std::vector<int> buses(std::min(count(matches), most));
    for (int place = 0; place < count(buses); ++place) {
        buses[place] = matches[place].second;
    }
    return buses;
}

}  // namespace gridsplit
