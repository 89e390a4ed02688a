#pragma once

#include <QWidget>

#include "ui/session/run_session.h"

class QLabel;
class QPushButton;

namespace gridsplit::ui {

/// The buttons under a result, which take its state on to the next study.
class NextSteps : public QWidget {
    Q_OBJECT

public:
    NextSteps(const CaseSession& cases, RunSession& runs);

    /// The period of a schedule that the map shows, or -1.
    void setPeriod(int period);

signals:
    void skippingDeadBusesRequested();

private:
    void showSteps();

    RunSession& runs_;
    std::optional<int> period_;
    QLabel* hint_;
    QPushButton* security_;
    QPushButton* dispatch_;
    QPushButton* deadBuses_;
};

}  // namespace gridsplit::ui
