// Times the layout of a large case, and each frame of a tour that zooms into it, pans and zooms out, on every layer.
// Usage: map_benchmark [CASE]. Without a case it takes an invented grid of 10,000 buses. Exits with 1 on a miss.

#include <fmt/core.h>

#include <QApplication>
#include <QElapsedTimer>
#include <QKeyEvent>
#include <algorithm>
#include <ctime>
#include <random>

#include "cases/bundled.h"
#include "core/formats/case.h"
#include "tests/support/lattice_grid.h"
#include "ui/map_view/map_view.h"

using namespace gridsplit;

namespace {

constexpr double kFrameTargetMs = 33;
constexpr double kLayoutTargetMs = 3000;

/// A lattice thinned to the 1.35 branches for each bus that transmission grids have.
Network inventedGrid() {
    Network network = latticeGrid(125, 80);
    std::mt19937 random(1);
    std::erase_if(network.branches,
                  [&](const Branch& branch) { return branch.to - branch.from > 1 && random() % 100 >= 36; });
    for (int bus = 0; bus < count(network.buses); ++bus) {
        network.buses[bus].name = fmt::format("Substation {}", bus + 1);
        network.buses[bus].area = 1 + bus / 1700;
        network.buses[bus].baseKv = bus / 125 % 6 == 0 ? 400 : 220;
        if (bus % 6 == 0) {
            network.generators.push_back({.bus = bus, .pMw = 60, .pMax = 100});
        }
    }
    return network;
}

/// Values on every layer, with one branch in twenty heavily loaded and one in two hundred overloaded.
void addValues(MapScene& scene) {
    std::mt19937 random(2);
    for (int branch = 0; branch < count(scene.network->branches); ++branch) {
        const double loading = branch % 200 == 0  ? 1.1
                               : branch % 20 == 0 ? 0.9
                                                  : 0.007 * static_cast<double>(random() % 100);
        scene.loading.push_back(loading);
        scene.flowMw.push_back(100 * loading);
        if (loading > 1) {
            scene.marks.push_back({{Subject::Kind::Branch, branch}, Severity::Alarm, "Overloaded"});
        }
    }
    for (const Position& position : scene.positions) {
        scene.price.push_back(40 + 0.2 * position.x);
    }
}

/// In milliseconds. On a busy machine only the processor time means much.
struct Timing {
    double elapsed = 0;
    double processor = 0;
};

template <class Work>
Timing timed(const Work& work) {
    QElapsedTimer timer;
    timer.start();
    const std::clock_t start = std::clock();
    work();
    return {static_cast<double>(timer.nsecsElapsed()) / 1e6,
            1e3 * static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC};
}

std::vector<Timing> tour(MapView& view) {
    std::vector<Timing> frames;
    const auto press = [&](Qt::Key key) {
        frames.push_back(timed([&] {
            QKeyEvent event(QEvent::KeyPress, key, {});
            QApplication::sendEvent(&view, &event);
            view.repaint();
        }));
    };
    for (const MapLayer layer : layersOf(view.scene())) {
        view.setLayer(layer);
        for (const Qt::Key zoom : {Qt::Key_Plus, Qt::Key_Minus}) {
            for (int step = 0; step < 8; ++step) {
                press(zoom == Qt::Key_Plus ? Qt::Key_Left : Qt::Key_Right);
                press(zoom);
            }
        }
        press(Qt::Key_Home);
    }
    return frames;
}

}  // namespace

int main(int argc, char** argv) {
    const QApplication application(argc, argv);
    const auto network = std::make_shared<const Network>(argc > 1 ? readCase(openInput(argv[1])) : inventedGrid());
    std::vector<Position> positions;
    const Timing layout = timed([&] { positions = layOut(*network); });

    MapScene scene = sceneOfCase(network, positions);
    addValues(scene);
    MapView view;
    view.resize(1400, 800);
    view.show();
    const Timing newScene = timed([&] { view.setScene(scene); });
    QApplication::processEvents();
    std::vector<Timing> frames = tour(view);

    fmt::print("{} buses, {} branches, {} x {} pixels\n", network->buses.size(), network->branches.size(), view.width(),
               view.height());
    for (const auto& [name, clock] :
         {std::pair{"processor", &Timing::processor}, std::pair{"elapsed", &Timing::elapsed}}) {
        std::ranges::sort(frames, {}, clock);
        fmt::print("{} ms: layout {:.0f}, new scene {:.1f}, median frame {:.1f}, slowest of {} frames {:.1f}\n", name,
                   layout.*clock, newScene.*clock, frames[frames.size() / 2].*clock, frames.size(),
                   frames.back().*clock);
    }
    return layout.elapsed < kLayoutTargetMs && frames.back().elapsed < kFrameTargetMs ? 0 : 1;
}
