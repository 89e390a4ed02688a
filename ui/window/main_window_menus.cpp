#include <QDockWidget>
#include <QLocale>
#include <QMenuBar>
#include <QStackedWidget>
#include <QToolBar>

#include "cases/bundled.h"
#include "ui/map_view/map_panel.h"
#include "ui/models/text.h"
#include "ui/monitor_page/monitor_page.h"
#include "ui/widgets/controls.h"
#include "ui/widgets/dialogs.h"
#include "ui/widgets/look.h"
#include "ui/window/comparison_page.h"
#include "ui/window/grid_view.h"
#include "ui/window/help.h"
#include "ui/window/main_window.h"
#include "ui/window/start_page.h"
#include "ui/window/what_if_actions.h"
#include "ui/window/workspace.h"

namespace gridsplit::ui {
namespace {

QAction* add(QMenu* menu, const char* name, const QString& text, const QKeySequence& keys,
             const std::function<void()>& act, const char* picture = nullptr) {
    QAction* action = menu->addAction(text);
    action->setObjectName(name);
    action->setShortcut(keys);
    if (picture != nullptr) {
        action->setIcon(icon(picture));
    }
    if (!keys.isEmpty()) {
        action->setToolTip(QStringLiteral("%1 (%2)").arg(action->toolTip(), keys.toString(QKeySequence::NativeText)));
    }
    QObject::connect(action, &QAction::triggered, menu, act);
    return action;
}

}  // namespace

void MainWindow::makeFileMenu() {
    QMenu* menu = menuBar()->addMenu(Text::tr("&File"));
    add(
        menu, "open", Text::tr("&Open…"), QKeySequence::Open, [this] { browse(); }, "open");
    add(menu, "openCgmes", Text::tr("Open C&GMES with a boundary set…"), {}, [this] { openWithBoundary(); });
    QMenu* recent = menu->addMenu(Text::tr("Open &recent"));
    connect(menu, &QMenu::aboutToShow, recent, [this, recent] {
        recent->clear();
        for (const QString& path : settings_.value(kRecentSetting).toStringList()) {
            recent->addAction(withoutMnemonic(path), this, [this, path] { open(path.toStdString()); });
        }
        recent->setEnabled(!recent->isEmpty());
    });
    QMenu* bundled = menu->addMenu(Text::tr("Open e&xample"));
    for (const Example& example : examples()) {
        bundled->addAction(withoutMnemonic(fromUtf8(example.title)), this, [this, &example] { open(example.file); });
    }
    QAction* coordinates =
        add(menu, "coordinates", Text::tr("Choose &coordinates…"), {}, [this] { chooseCoordinates(); });
    menu->addSeparator();
    QAction* save = add(
        menu, "saveCase", Text::tr("&Save as a new case…"), Qt::CTRL | Qt::Key_S, [this] { saveCase(); }, "save");
    actions_.exportReport = add(
        menu, "exportReport", Text::tr("&Export report…"), Qt::CTRL | Qt::Key_E, [this] { exportReport(); }, "export");
    QAction* picture = add(menu, "exportMap", Text::tr("Export &map…"), Qt::CTRL | Qt::SHIFT | Qt::Key_E, [this] {
        exporter_.exportMap(mapInFront().view(), fromUtf8(caseName(cases_.current().loaded->files)));
    });
    QAction* letter = add(menu, "letterPaper", Text::tr("Reports on US &Letter paper"), {}, [this] {
        exporter_.usesLetterPaper = !exporter_.usesLetterPaper;
        settings_.setValue("letterPaper", exporter_.usesLetterPaper);
    });
    exporter_.usesLetterPaper =
        settings_.value("letterPaper", QLocale::system().measurementSystem() == QLocale::ImperialUSSystem).toBool();
    letter->setCheckable(true);
    letter->setChecked(exporter_.usesLetterPaper);
    menu->addSeparator();
    add(menu, "quit", Text::tr("&Quit"), Qt::CTRL | Qt::Key_Q, [this] { close(); })->setMenuRole(QAction::QuitRole);
    actions_.needNetwork = {coordinates, save, picture};
}

void MainWindow::makeStudyMenus() {
    QMenu* edit = menuBar()->addMenu(Text::tr("&Edit"));
    edit->addActions({whatIf_->undo, whatIf_->redo});
    edit->addSeparator();
    whatIf_->addTo(*edit, false);

    QMenu* study = menuBar()->addMenu(Text::tr("&Study"));
    actions_.run = add(
        study, "run", Text::tr("&Run"), Qt::Key_F5, [this] { run(); }, "run");
    actions_.stop = add(
        study, "stop", Text::tr("&Stop"), Qt::SHIFT | Qt::Key_F5,
        [this] {
            if (pages_->currentWidget() == monitorPage_) {
                monitor_.stop();
            } else {
                runs_.stop();
                comparison_->stop();
            }
        },
        "stop");
    study->addSeparator();
    actions_.checkAc = add(
        study, "checkAc", Text::tr("Check in &AC"), Qt::Key_F6,
        [this] {
            showPage(workspace_);
            runs_.checkAc();
        },
        "ac");
    actions_.checkAc->setToolTip(
        Text::tr("Run an AC power flow of the dispatch, intact and after each contingency (F6)"));
    actions_.simulate = add(study, "simulateScan", Text::tr("Si&mulate a scan…"), Qt::Key_F7, [this] { simulate(); });
}

void MainWindow::makeViewMenu() {
    QMenu* menu = menuBar()->addMenu(Text::tr("&View"));
    actions_.start = add(
        menu, "showStart", Text::tr("&Start"), Qt::CTRL | Qt::Key_1, [this] { showPage(start_); }, "start");
    actions_.network = add(
        menu, "showNetwork", Text::tr("&Network"), Qt::CTRL | Qt::Key_2, [this] { showPage(workspace_); }, "network");
    actions_.compare = add(
        menu, "showComparison", Text::tr("&Compare"), Qt::CTRL | Qt::Key_3, [this] { showPage(comparison_); },
        "compare");
    actions_.monitor = add(
        menu, "showMonitor", Text::tr("&Monitor"), Qt::CTRL | Qt::Key_5, [this] { showPage(monitorPage_); }, "monitor");
    actions_.history = historyDock_->toggleViewAction();
    actions_.history->setObjectName("showHistory");
    actions_.history->setShortcut(Qt::CTRL | Qt::Key_4);
    actions_.history->setIcon(icon("history"));
    menu->addAction(actions_.history);
    menu->addSeparator();

    const auto addForMap = [&](const char* name, const QString& text, const QKeySequence& keys,
                               const std::function<void(MapPanel&)>& act) {
        actions_.needNetwork.push_back(add(menu, name, text, keys, [this, act] { act(mapInFront()); }));
    };
    addForMap("findBus", Text::tr("&Find a bus"), QKeySequence::Find, &MapPanel::focusSearch);
    addForMap("zoomIn", Text::tr("Zoom &in"), QKeySequence::ZoomIn, [](MapPanel& map) { map.view()->zoomIn(); });
    addForMap("zoomOut", Text::tr("Zoom &out"), QKeySequence::ZoomOut, [](MapPanel& map) { map.view()->zoomOut(); });
    addForMap("fitMap", Text::tr("Fi&t the network"), Qt::CTRL | Qt::Key_0, [](MapPanel& map) { map.view()->fit(); });
    addForMap("layOutAfresh", Text::tr("&Put moved buses back…"), {}, [this](MapPanel&) {
        confirm(this, Text::tr("Put every bus that was moved back in its first place?"), Text::tr("Put back"),
                [this] { cases_.layOutAfresh(); });
    });
    menu->addSeparator();
    actions_.mapOnly = add(menu, "hideResults", Text::tr("Hide the &results"), Qt::Key_F9, [this] { updateActions(); });
    actions_.dark = add(
        menu, "darkTheme", Text::tr("&Dark theme"), Qt::CTRL | Qt::SHIFT | Qt::Key_D,
        [this] {
            setDark(actions_.dark->isChecked());
            settings_.setValue("dark", actions_.dark->isChecked());
        },
        "theme");
    for (QAction* action :
         {actions_.start, actions_.network, actions_.monitor, actions_.compare, actions_.mapOnly, actions_.dark}) {
        action->setCheckable(true);
    }

    QMenu* help = menuBar()->addMenu(Text::tr("&Help"));
    add(
        help, "help", Text::tr("&Methods and shortcuts"), Qt::Key_F1, [this] { showHelp(this); }, "info");
    add(help, "about", Text::tr("&About Gridsplit"), {}, [this] { showAbout(this); })->setMenuRole(QAction::AboutRole);
}

MapPanel& MainWindow::mapInFront() {
    if (pages_->currentWidget() == monitorPage_) {
        return monitorPage_->map();
    }
    showPage(workspace_);
    return workspace_->grid().map();
}

void MainWindow::makeToolBar() {
    QToolBar* bar = addToolBar(Text::tr("Tools"));
    bar->setObjectName("tools");
    bar->setMovable(false);
    bar->setIconSize({18, 18});
    const auto place = [bar](QAction* action, Qt::ToolButtonStyle style = Qt::ToolButtonTextBesideIcon) {
        bar->addAction(action);
        auto* button = qobject_cast<QToolButton*>(bar->widgetForAction(action));
        button->setObjectName(action->objectName());
        button->setToolButtonStyle(style);
        return button;
    };
    for (QAction* page : {actions_.start, actions_.network, actions_.monitor, actions_.compare}) {
        place(page);
    }
    bar->addSeparator();
    place(findChild<QAction*>("open"));
    auto* edits = new QMenu(Text::tr("What if"), this);
    edits->setIcon(icon("what-if"));
    whatIf_->addTo(*edits, false);
    place(edits->menuAction())->setPopupMode(QToolButton::InstantPopup);
    place(whatIf_->undo, Qt::ToolButtonIconOnly);
    place(whatIf_->redo, Qt::ToolButtonIconOnly);
    bar->addSeparator();
    place(actions_.checkAc);
    place(actions_.exportReport);
    auto* gap = new QWidget;
    gap->setSizePolicy(QSizePolicy::Expanding, QSizePolicy::Preferred);
    bar->addWidget(gap);
    place(actions_.history);
    place(actions_.dark, Qt::ToolButtonIconOnly);
}

}  // namespace gridsplit::ui
