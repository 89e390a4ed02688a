#pragma once

#include <QWidget>

#include "ui/session/monitor_session.h"

class QLabel;
class QLineEdit;
class QPushButton;

namespace gridsplit::ui {

class TableView;

/// A monitor's alarms, those that need attention first, and their acknowledgement.
class AlarmList : public QWidget {
    Q_OBJECT

public:
    explicit AlarmList(MonitorSession& monitor);

signals:
    void subjectChosen(const gridsplit::Subject& subject);

private:
    void showAlarms();
    void showButtons();
    std::vector<int> selectedEpisodes() const;
    void acknowledge(std::vector<int> episodes);

    MonitorSession& monitor_;
    QLabel* title_;
    TableView* table_;
    QLabel* whole_;  ///< The selected alarm's text, which its row may cut short.
    QLineEdit* note_;
    QPushButton* acknowledge_;
    QPushButton* acknowledgeAll_;
    QPushButton* goTo_;
    std::vector<std::pair<int, int>> listed_;  ///< Each row's episode, and its first scan.
    bool isFilling_ = false;
};

}  // namespace gridsplit::ui
