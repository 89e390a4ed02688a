#pragma once

#include <QAction>
#include <QPointer>

#include "ui/session/run_session.h"
#include "ui/window/levers.h"
#include "ui/window/relief_dialog.h"

class QMenu;

namespace gridsplit::ui {

class Workspace;

/// The edits that can be made to the selected element, with undo and redo.
class WhatIfActions : public QObject {
    Q_OBJECT

public:
    /// The workspace owns them.
    WhatIfActions(CaseSession& cases, RunSession& runs, Workspace* workspace);

    QAction* const undo;
    QAction* const redo;

    /// All of them, for a lasting menu; a context menu gets those that apply.
    void addTo(QMenu& menu, bool onlyThoseThatApply) const;
    bool busy() const { return reliefDialog_ && reliefDialog_->busy(); }

signals:
    void failed(const QString& cause);

private:
    QAction* make(const char* name, const QString& text, const QKeySequence& keys, const std::function<void()>& act);
    void update();
    void switchElement();
    void askForLoad();
    void askForRating();
    void askForScale();
    void switchReading();
    void askFor(const LeverAction& lever);
    void showRelief();
    void saveEdits();
    void loadEdits();

    CaseSession& cases_;
    RunSession& runs_;
    Workspace* workspace_;
    QAction* switch_;
    QAction* load_;
    QAction* rating_;
    QAction* reading_;
    QAction* scale_;
    QAction* relief_;
    QAction* plan_;
    QAction* export_;
    QAction* save_;
    QAction* open_;
    std::vector<std::pair<QAction*, LeverAction>> levers_;
    QPointer<ReliefDialog> reliefDialog_;
};

}  // namespace gridsplit::ui
