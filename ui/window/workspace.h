#pragma once

#include <QMenu>
#include <QSplitter>

#include "ui/session/run_session.h"
#include "ui/theme/theme.h"

namespace gridsplit::ui {

class Banner;
class ConvergencePanel;
class FindingsBrowser;
class GridView;
class StudyPanel;
class SummaryView;

/// The Network page: the study at the left, the verdict over the map and the key figures, and the results below.
class Workspace : public QSplitter {
    Q_OBJECT

public:
    Workspace(CaseSession& cases, RunSession& runs);

    StudyPanel& studies() const { return *studies_; }
    GridView& grid() const { return *grid_; }
    /// What was chosen last on the map, in a table or in a chart.
    const Subject& selection() const { return selection_; }
    void setTheme(const Theme& theme);
    void setResultsVisible(bool visible) { results_->setVisible(visible); }

signals:
    void selectionChanged();
    /// Listeners add what can be done with the selection.
    void menuOpening(QMenu* menu);

private:
    void linkSelections();
    void setSelection(const Subject& subject);
    void showFindings();
    void showVerdict();

    CaseSession& cases_;
    RunSession& runs_;
    StudyPanel* studies_;
    Banner* verdict_;
    GridView* grid_;
    SummaryView* summary_;
    ConvergencePanel* convergence_;
    FindingsBrowser* browser_;
    QSplitter* results_;
    Subject selection_;
};

}  // namespace gridsplit::ui
