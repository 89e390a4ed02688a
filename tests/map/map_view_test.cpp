#include <QApplication>
#include <QComboBox>
#include <QFile>
#include <QLabel>
#include <QLineEdit>
#include <QSignalSpy>
#include <QSvgRenderer>
#include <QTemporaryDir>
#include <QTest>
#include <QTextDocumentFragment>
#include <QToolTip>

#include "core/base/input.h"
#include "tests/support/lattice_grid.h"
#include "ui/map/geometry.h"
#include "ui/map_view/map_panel.h"

using namespace gridsplit;

namespace {

constexpr auto kMarkup = "<b>Mill</b> & %1";

Subject bus(int index) {
    return {Subject::Kind::Bus, index};
}

MapScene latticeScene(int columns, int rows) {
    Network network = latticeGrid(columns, rows);
    network.buses[1].name = kMarkup;
    network.buses[6].name = "Northgate\x01";
    network.generators.push_back({.bus = 0, .pMw = 42, .pMax = 50});
    network.branches.push_back(network.branches.front());
    std::vector<Position> positions;
    for (int index = 0; index < columns * rows; ++index) {
        const int row = index / columns;
        positions.push_back({1.0 * (index % columns), 1.0 * row});
    }
    MapScene scene = sceneOfCase(std::make_shared<const Network>(network), positions);
    scene.loading.assign(network.branches.size(), 0.3);
    return scene;
}

double luminance(const QColor& colour) {
    const auto linear = [](double part) {
        return part <= 0.04045 ? part / 12.92 : std::pow((part + 0.055) / 1.055, 2.4);
    };
    return 0.2126 * linear(colour.redF()) + 0.7152 * linear(colour.greenF()) + 0.0722 * linear(colour.blueF());
}

/// As WCAG 2 defines it.
double contrast(const QColor& a, const QColor& b) {
    return (std::max(luminance(a), luminance(b)) + 0.05) / (std::min(luminance(a), luminance(b)) + 0.05);
}

}  // namespace

class MapViewTest : public QObject {
    Q_OBJECT

    std::unique_ptr<MapPanel> panel_;
    MapView* view_ = nullptr;

    QPoint at(const Subject& subject) const { return view_->pointOf(subject).toPoint(); }

    void drag(QPoint from, QPoint to, Qt::KeyboardModifiers modifiers = {}) const {
        QTest::mousePress(view_, Qt::LeftButton, modifiers, from);
        QMouseEvent move(QEvent::MouseMove, to, view_->mapToGlobal(to), Qt::NoButton, Qt::LeftButton, modifiers);
        QApplication::sendEvent(view_, &move);
        QTest::mouseRelease(view_, Qt::LeftButton, modifiers, to);
    }

    QString inspected() const {
        const auto* inspector = panel_->findChild<QLabel*>("mapInspector");
        return inspector->isVisible() ? QTextDocumentFragment::fromHtml(inspector->text()).toPlainText() : QString();
    }

private slots:
    void init() {
        panel_ = std::make_unique<MapPanel>();
        view_ = panel_->view();
        panel_->resize(800, 560);
        view_->setScene(latticeScene(4, 3));
        panel_->show();
        QVERIFY(QTest::qWaitForWindowExposed(panel_.get()));
    }

    void cleanup() { panel_.reset(); }

    void fitsWithNorthUp() {
        QVERIFY(view_->rect().contains(at(bus(0))) && view_->rect().contains(at(bus(11))));
        QVERIFY(at(bus(11)).x() > at(bus(0)).x());
        QVERIFY(at(bus(11)).y() < at(bus(0)).y());
    }

    void picksEachElementAndTwinCircuitsApart() {
        const QSignalSpy spy(view_, &MapView::subjectSelected);
        const int twin = count(view_->scene().network->branches) - 1;
        for (const Subject& subject : {bus(5), Subject{Subject::Kind::Branch, 0}, Subject{Subject::Kind::Branch, twin},
                                       Subject{Subject::Kind::Generator, 0}}) {
            QTest::mouseClick(view_, Qt::LeftButton, {}, at(subject));
            QVERIFY(spy.back().front().value<Subject>() == subject);
        }
        QVERIFY(inspected().contains("42.0 MW"));
        QTest::keyClick(view_, Qt::Key_Escape);
        QVERIFY(view_->selection().empty());
        QCOMPARE(inspected(), "");
    }

    void gathersBusesByControlClickAndRectangle() {
        connect(view_, &MapView::subjectSelected, view_, &MapView::select);  // As a table would.
        for (const int index : {2, 7, 9, 7, 4}) {
            QTest::mouseClick(view_, Qt::LeftButton, Qt::ControlModifier, at(bus(index)));
        }
        QCOMPARE(view_->selectedBuses(), std::vector({2, 9, 4}));
        drag(at(bus(0)) + QPoint(-30, 20), at(bus(5)) + QPoint(30, -30), Qt::ShiftModifier);
        QCOMPARE(view_->selectedBuses(), std::vector({0, 1, 4, 5}));
    }

    void pansZoomsAtThePointerAndFitsAgain() {
        const QPoint start = at(bus(5));
        const QPoint gap = (at(bus(5)) + at(bus(10))) / 2;
        drag(gap, gap + QPoint(40, -25));
        QCOMPARE(at(bus(5)), start + QPoint(40, -25));

        const QPointF held = view_->pointOf(bus(5));
        const double before = lengthOf(view_->pointOf(bus(6)) - held);
        QWheelEvent wheel(held, {}, {}, {0, 120}, {}, {}, Qt::NoScrollPhase, false);
        QApplication::sendEvent(view_, &wheel);
        QVERIFY(lengthOf(view_->pointOf(bus(5)) - held) < 1e-6);
        QVERIFY(lengthOf(view_->pointOf(bus(6)) - held) > 1.1 * before);

        QTest::keyClick(view_, Qt::Key_Home);
        QCOMPARE(at(bus(5)), start);
    }

    void leavesADraggedBusWhereItWasPut() {
        const QSignalSpy spy(view_, &MapView::busMoved);
        const QPoint other = at(bus(0));
        const QPoint target = at(bus(3)) + QPoint(35, -20);
        drag(at(bus(3)), target);
        QCOMPARE(spy.size(), 1);
        QVERIFY(spy[0][1].value<Position>() == view_->scene().positions[3]);
        view_->setScene(view_->scene());
        QCOMPARE(at(bus(3)), target);
        QCOMPARE(at(bus(0)), other);
    }

    void pansRatherThanMovesABusWhenFarOut() {
        view_->setScene(latticeScene(80, 60));
        const std::vector<Position> before = view_->scene().positions;
        const QPoint start = at(bus(2000));
        drag(start, start + QPoint(50, 0));
        QVERIFY(view_->scene().positions == before);
        QCOMPARE(at(bus(0)).y(), at(bus(1)).y());
        QCOMPARE(at(bus(2000)), start + QPoint(50, 0));
    }

    void findsABusByNameOrNumber() {
        auto* search = panel_->findChild<QLineEdit*>("mapSearch");
        for (const auto& [text, index] : {std::pair{"gate", 6}, std::pair{"1", 0}, std::pair{"12", 11}}) {
            search->clear();
            QTest::keyClicks(search, text);
            QTest::keyClick(search, Qt::Key_Return);
            QCOMPARE(view_->selectedBuses(), std::vector{index});
            QVERIFY((at(bus(index)) - view_->rect().center()).manhattanLength() <= 2);
        }
        QTest::keyClicks(search, "zz");
        QVERIFY(panel_->findChild<QLabel*>("mapSearchNote")->isVisible());
    }

    void showsNamesAsText() {
        view_->select(bus(1));
        QVERIFY(inspected().contains(kMarkup));
        QHelpEvent help(QEvent::ToolTip, at(bus(1)), view_->mapToGlobal(at(bus(1))));
        QApplication::sendEvent(view_, &help);
        QVERIFY(QTextDocumentFragment::fromHtml(QToolTip::text()).toPlainText().contains(kMarkup));
    }

    void keepsTheChosenLayerUntilAnotherStudyComes() {
        auto* layers = panel_->findChild<QComboBox*>("mapLayer");
        QCOMPARE(layers->findText("Price"), -1);
        layers->setCurrentText("Area");
        MapScene next = view_->scene();
        view_->setScene(next);
        QCOMPARE(view_->layer(), MapLayer::Area);
        next.preferredLayer = MapLayer::Loading;
        view_->setScene(next);
        QCOMPARE(layers->currentText(), "Loading");
    }

    void dropsTheSelectionWithItsNetwork() {
        view_->select(bus(11));
        view_->setScene(latticeScene(4, 2));
        QVERIFY(view_->selection().empty());
        view_->select(bus(11));
        QVERIFY(view_->selection().empty());
        view_->setScene({});
        QTest::mouseClick(view_, Qt::LeftButton);
        view_->zoomIn();
        QCOMPARE(view_->grab().toImage().pixelColor(50, 50), Theme::light().surface);
    }

    void paintsAnOverloadInTheAlarmColourOfEachTheme() {
        MapScene scene = view_->scene();
        scene.loading[4] = 1.2;
        scene.loading[5] = 1.00001;
        view_->setScene(scene);
        view_->setLayer(MapLayer::Loading);
        for (const Theme& theme : {Theme::light(), Theme::dark()}) {
            panel_->setTheme(theme);
            const QImage image = view_->grab().toImage();
            QCOMPARE(image.pixelColor(at({Subject::Kind::Branch, 4})), theme.alarm);
            QCOMPARE(image.pixelColor(at({Subject::Kind::Branch, 5})), theme.series(1));
        }
    }

    void showsMoreLabelsCloserInAndNeverTwoOnOneSpot() {
        const MapPainter map(latticeScene(80, 60));
        QImage image(800, 500, QImage::Format_RGB32);
        QPainter painter(&image);
        Camera camera = map.fitted(image.size());
        QVERIFY(map.paint(painter, camera).empty());
        for (const double scale : {36.0, 70.0, 150.0}) {
            camera.scale = scale;
            const std::vector<MapLabel> labels = map.paint(painter, camera);
            QVERIFY(labels.size() >= 8);
            for (int a = 0; a < count(labels); ++a) {
                for (int b = 0; b < a; ++b) {
                    QVERIFY(!labels[a].box.intersects(labels[b].box));
                }
            }
        }
    }

    void explainsAMarkThatOnlyTheIntactLoadingEarns() {
        MapScene scene = view_->scene();
        scene.worstLoading = scene.loading;
        scene.loading[4] = 1;
        scene.marks = {{{Subject::Kind::Branch, 4}, Severity::Notice, "Binding"}};
        scene.preferredLayer = MapLayer::WorstLoading;
        const MapPainter map(scene);
        QImage image(800, 500, QImage::Format_RGB32);
        QPainter painter(&image);
        QCOMPARE(map.paint(painter, map.fitted(image.size())).front().text, "100% intact");
    }

    void doesNotLetAnIntactLoadingPassForThatOfAnOverload() {
        MapScene scene = view_->scene();
        scene.worstLoading = scene.loading;
        scene.loading[4] = 0.4;
        scene.worstLoading[4] = 1.2;
        scene.marks = {{{Subject::Kind::Branch, 4}, Severity::Alarm, "Overload left"}};
        scene.preferredLayer = MapLayer::Loading;
        const MapPainter map(scene);
        QImage image(800, 500, QImage::Format_RGB32);
        QPainter painter(&image);
        QVERIFY(map.paint(painter, map.fitted(image.size())).front().text.endsWith("40% intact"));
    }

    void keepsAnAlarmInSightBesideAnOutage() {
        MapScene scene = latticeScene(80, 60);
        scene.outages = {{Subject::Kind::Branch, 3000}};
        scene.marks = {{{Subject::Kind::Branch, 3001}, Severity::Alarm, "Overloaded"}};
        view_->setScene(scene);
        const QImage around = view_->grab(QRect(at(scene.outages[0]) - QPoint(25, 25), QSize(50, 50))).toImage();
        int alarmed = 0;
        for (int pixel = 0; pixel < 50 * 50; ++pixel) {
            alarmed += around.pixelColor(pixel % 50, pixel / 50) == Theme::light().alarm ? 1 : 0;
        }
        QVERIFY(alarmed > 20);
    }

    void exportsPngAndSvg() {
        const QTemporaryDir folder;
        view_->exportPicture(folder.filePath("map.png"));
        QCOMPARE(QImage(folder.filePath("map.png")).size(), 2 * view_->size());
        view_->exportPicture(folder.filePath("map.svg"));
        QVERIFY(QSvgRenderer(folder.filePath("map.svg")).isValid());
        QFile svg(folder.filePath("map.svg"));
        QVERIFY(svg.open(QIODevice::ReadOnly));
        QVERIFY(svg.readAll().contains("&lt;b&gt;Mill&lt;/b&gt; &amp; %1"));
        QVERIFY_THROWS_EXCEPTION(InputError, view_->exportPicture(folder.filePath("map.gif")));
        QVERIFY_THROWS_EXCEPTION(InputError, view_->exportPicture(folder.filePath("missing/map.png")));
    }

    void themesAreLegible() {
        for (const Theme& theme : {Theme::light(), Theme::dark()}) {
            for (const QColor& ink :
                 {theme.text, theme.mutedText, theme.accent, theme.good, theme.notice, theme.alarm}) {
                QVERIFY2(contrast(ink, theme.surface) >= 4.5, qPrintable(ink.name()));
            }
            QVERIFY(contrast(theme.onAccent, theme.accent) >= 4.5);
            for (int step = 0; step < 8; ++step) {
                QVERIFY(contrast(theme.sequential((step + 1) / 8.0), theme.surface) >
                        contrast(theme.sequential(step / 8.0), theme.surface));
            }
        }
    }
};

QTEST_MAIN(MapViewTest)
#include "map_view_test.moc"
