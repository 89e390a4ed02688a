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

/// Chooses which state of a result the map shows: a contingency, or a schedule's period.
/// It is hidden for a result that has one state only.
class StateBar : public QWidget {
    Q_OBJECT

public:
    StateBar();

    /// Keeps the contingency or the period if the new outcome, of the same study, has it too. Does not emit
    /// choiceChanged(). May be null.
    void present(std::shared_ptr<const Outcome> outcome);
    SceneChoice choice() const;
    /// The state that a row of the outcome's tables speaks of.
    void chooseStateOf(const Subject& subject);
    void choosePeriod(int period);

signals:
    void choiceChanged();

private:
    QWidget* makeContingencyPart();
    QWidget* makePeriodPart();
    QWidget* makePair(QToolButton* first, QToolButton* second);
    bool hasBothModels() const;
    const ScheduleResult* schedule() const;
    void showChoice();
    void changed();

    std::shared_ptr<const Outcome> outcome_;
    QComboBox* contingency_;
    QStringListModel* names_;
    QToolButton* before_;
    QToolButton* after_;
    QToolButton* inAc_;
    QToolButton* inDc_;
    QSlider* period_;
    QLabel* time_;
    QWidget* contingencyPart_;
    QWidget* periodPart_;
};

}  // namespace gridsplit::ui
