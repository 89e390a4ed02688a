#include "ui/map/scene.h"

#include <algorithm>

#include "ui/map/text.h"

namespace gridsplit {

Subject drawnSubject(const MapScene& scene, const Subject& subject) {
    if (!scene.isDrawable() || subject.index < 0) {
        return {};
    }
    const Subject itself{subject.kind, subject.index};
    const auto ifIn = [&](const auto& list) { return subject.index < count(list) ? itself : Subject{}; };
    const auto busIn = [&](const std::vector<int>& buses) {
        return subject.index < count(buses) ? Subject{Subject::Kind::Bus, buses[subject.index]} : Subject{};
    };
    switch (subject.kind) {
        case Subject::Kind::Bus:
            return ifIn(scene.network->buses);
        case Subject::Kind::Branch:
            return ifIn(scene.network->branches);
        case Subject::Kind::Generator:
            return ifIn(scene.network->generators);
        case Subject::Kind::DcLine:
            return ifIn(scene.network->dcLines);
        case Subject::Kind::Reading:
            return busIn(scene.readingBuses);
        case Subject::Kind::Device:
            return std::ranges::count(scene.storage, subject.index, &MapStorage::device) > 0 ? itself
                                                                                             : busIn(scene.deviceBuses);
        case Subject::Kind::Interface:
            return subject.index < count(scene.network->interfaces)
                       ? Subject{Subject::Kind::Branch, scene.network->interfaces[subject.index].terms.front().branch}
                       : Subject{};
        case Subject::Kind::None:
            break;
    }
    return {};
}

MapScene sceneOfCase(std::shared_ptr<const Network> network, std::vector<Position> positions) {
    MapScene scene{.network = std::move(network), .positions = std::move(positions)};
    if (!scene.network) {
        return scene;
    }
    const Network& grid = *scene.network;
    for (const Bus& bus : grid.buses) {
        scene.areas.push_back(bus.area);
        scene.loadMw.push_back(bus.loadMw);
        scene.voltagePu.push_back(bus.inService() ? bus.vm : kUnknown);
    }
    for (const Generator& unit : grid.generators) {
        scene.generatorMw.push_back(grid.isLive(unit) ? unit.pMw : 0);
    }
    for (const DcLine& line : grid.dcLines) {
        scene.dcLineMw.push_back(grid.isLive(line) ? line.pMw : 0);
    }
    return scene;
}

std::vector<MapLayer> layersOf(const MapScene& scene) {
    std::vector<MapLayer> layers{MapLayer::VoltageLevel};
    if (!scene.areas.empty()) {
        layers.push_back(MapLayer::Area);
    }
    const auto offer = [&layers](MapLayer layer, const std::vector<double>& values) {
        if (std::ranges::any_of(values, [](double value) { return std::isfinite(value); })) {
            layers.push_back(layer);
        }
    };
    offer(MapLayer::Voltage, scene.voltagePu);
    offer(MapLayer::Loading, scene.loading);
    offer(MapLayer::WorstLoading, scene.worstLoading);
    offer(MapLayer::Price, scene.price);
    offer(MapLayer::Change, scene.flowChangeMw);
    return layers;
}

QString layerTitle(MapLayer layer) {
    switch (layer) {
        case MapLayer::VoltageLevel:
            return MapText::tr("Voltage level");
        case MapLayer::Area:
            return MapText::tr("Area");
        case MapLayer::Voltage:
            return MapText::tr("Voltage");
        case MapLayer::Loading:
            return MapText::tr("Loading");
        case MapLayer::WorstLoading:
            return MapText::tr("Worst N-1 loading");
        case MapLayer::Change:
            return MapText::tr("Change of flow");
        case MapLayer::Price:
            return MapText::tr("Price");
    }
    return {};
}

}  // namespace gridsplit
