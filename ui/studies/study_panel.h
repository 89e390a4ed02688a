#pragma once

#include <QElapsedTimer>
#include <QWidget>

#include "ui/session/run_session.h"

class QLabel;
class QProgressBar;
class QPushButton;
class QTabBar;

namespace gridsplit::ui {

class EstimateForm;
class ScopeForm;
class SolverForm;
class StudyForm;

/// The left of the window: the choice of study, its settings, the what-if edits, Run and Stop.
class StudyPanel : public QWidget {
    Q_OBJECT

public:
    StudyPanel(CaseSession& cases, RunSession& runs);

    StudyKind study() const;
    void setStudy(StudyKind study);
    QString studyTitle() const;
    EstimateForm& estimateForm() const { return *estimate_; }
    /// The chosen study with its settings; empty, after failed(), if one is not valid.
    std::optional<Order> order();
    /// Whether the chosen study has methods to compare.
    bool usesAdmm() const;
    void run();
    void runWithoutDeadBuses();
    /// Goes to the schedule, asks for the hours, and runs it.
    void planOutage(const Subject& subject);
    /// Goes to a study that has interfaces, and asks for the limit.
    void limitExport();

signals:
    /// A setting cannot be used.
    void failed(const QString& cause);

private:
    QWidget* makeSettings();
    QLayout* makeRunControls();
    void present(const Request& request);
    bool hasScope() const;
    void passSettings();
    void showCase();
    void showStudy();
    void showEdits();
    void showActivity();
    void showProgress(const std::vector<Tick>& ticks);

    CaseSession& cases_;
    RunSession& runs_;
    Request options_;  ///< Keeps those of a stored run that no field shows.
    EstimateForm* estimate_;
    std::vector<StudyForm*> forms_;
    QTabBar* tabs_;
    QLabel* title_;
    ScopeForm* scope_ = nullptr;
    QWidget* solverPart_ = nullptr;
    SolverForm* solver_ = nullptr;
    QLabel* edits_ = nullptr;
    QPushButton* run_ = nullptr;
    QPushButton* stop_ = nullptr;
    QProgressBar* bar_ = nullptr;
    QLabel* progress_ = nullptr;
    QElapsedTimer clock_;
    Progress latest_;
};

}  // namespace gridsplit::ui
