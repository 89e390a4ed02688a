#pragma once

#include <QMainWindow>
#include <QSettings>

#include "ui/session/monitor_session.h"
#include "ui/session/run_session.h"
#include "ui/window/exporter.h"

class QStackedWidget;

namespace gridsplit {
class MapPanel;
}

namespace gridsplit::ui {

class Banner;
class ComparisonPage;
class HistoryPanel;
class MonitorPage;
class StartPage;
class WhatIfActions;
class Workspace;

/// Joins the pages, the history and the menus to the open case and its runs.
class MainWindow : public QMainWindow {
public:
    explicit MainWindow(const Places& places);
    /// Stops any run, which is stored as stopped, and waits for it.
    ~MainWindow() override;

    /// A path or an "example:" address. If `study` is given, it runs as soon as the case is read.
    void open(const std::string& address, std::optional<StudyKind> study = {});
    /// Whether anything is being read, solved, drawn or written.
    bool busy() const;

protected:
    void closeEvent(QCloseEvent* event) override;
    void dragEnterEvent(QDragEnterEvent* event) override;
    void dropEvent(QDropEvent* event) override;

private:
    /// The actions whose state follows the window's.
    struct Actions {
        QAction *start, *network, *monitor, *compare, *history, *dark, *mapOnly;
        QAction *run, *stop, *checkAc, *simulate, *exportReport;
        std::vector<QAction*> needNetwork;
    };

    // In main_window.cpp.
    void connectSessions();
    void connectPages();
    void connectMonitor();
    void restoreLayout();
    void showPage(QWidget* page);
    void showError(const QString& cause);
    void setDark(bool dark);
    void updateActions();
    /// Asks first if what-if edits would be lost, or a monitor stopped.
    void leaveCase(const std::function<void()>& then);
    void rememberFile(const QString& path);

    // In main_window_commands.cpp.
    void browse();
    void openWithBoundary();
    void chooseCoordinates();
    void saveCase();
    void exportReport();
    void run();
    void simulate();
    void reopen(RunId id, bool rerun);

    // In main_window_menus.cpp.
    void makeFileMenu();
    void makeStudyMenus();
    void makeViewMenu();
    void makeToolBar();
    /// That of the Monitor page if it is in front, else that of the Network page, which is brought there.
    MapPanel& mapInFront();

    QSettings settings_;
    CaseSession cases_;
    RunSession runs_;
    MonitorSession monitor_;
    Exporter exporter_;
    Banner* error_;
    QStackedWidget* pages_;
    StartPage* start_;
    Workspace* workspace_;
    ComparisonPage* comparison_;
    MonitorPage* monitorPage_;
    HistoryPanel* history_;
    QDockWidget* historyDock_;
    WhatIfActions* whatIf_;
    Actions actions_{};
    bool mayClose_ = false;
};

inline constexpr const char* kRecentSetting = "recentFiles";

}  // namespace gridsplit::ui
