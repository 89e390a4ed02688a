#pragma once

#include <QWidget>

#include "ui/map/run_scene.h"
#include "ui/session/outcome.h"

class QComboBox;
class QLabel;
class QSlider;
class QStringListModel;
class QToolButton;

namespace gridsplit::ui {

/// Chooses which state of a result the map shows: a dispatch's contingency, or a schedule's period.
/// It is hidden for a result that has one state only.
class StateBar : public QWidget {
    Q_OBJECT

public:
    StateBar();

    /// Keeps the contingency or the period if the new outcome has it too. Does not emit choiceChanged(). May be null.
    void present(std::shared_ptr<const Outcome> outcome);
    SceneChoice choice() const;
    /// As in Subject: -1 is the intact grid.
    void chooseContingency(int contingency);
    void choosePeriod(int period);

signals:
    void choiceChanged();

private:
    QWidget* makeContingencyPart();
    QWidget* makePeriodPart();
    const ScheduleResult* schedule() const;
    void showChoice();
    void changed();

    std::shared_ptr<const Outcome> outcome_;
    QComboBox* contingency_;
    QStringListModel* names_;
    QToolButton* before_;
    QToolButton* after_;
    QSlider* period_;
    QLabel* time_;
    QWidget* contingencyPart_;
    QWidget* periodPart_;
};

}  // namespace gridsplit::ui
