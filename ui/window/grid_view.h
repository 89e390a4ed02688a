#pragma once

#include <QWidget>

#include "ui/session/run_session.h"
#include "ui/theme/theme.h"

class QLabel;
class QStackedWidget;

namespace gridsplit {
class MapPanel;
struct MapScene;
}  // namespace gridsplit

namespace gridsplit::ui {

class StateBar;

/// Keeps the map in step with the case, its edits, the outcome and the chosen state.
class GridView : public QWidget {
    Q_OBJECT

public:
    GridView(CaseSession& cases, RunSession& runs);

    MapPanel& map() const { return *map_; }
    StateBar& states() const { return *states_; }
    bool busy() const { return pause_.isActive() || scenes_.busy(); }

signals:
    /// The period that the map shows, or -1.
    void periodChanged(int period);

private:
    void showOutcome();
    void showScene();
    void makeSceneOfRun();
    void present(MapScene scene);

    CaseSession& cases_;
    RunSession& runs_;
    QStackedWidget* stack_;
    QLabel* placeholder_;
    MapPanel* map_;
    StateBar* states_;
    QTimer pause_;
    JobRunner scenes_;
};

}  // namespace gridsplit::ui
