#pragma once

#include <QAction>

#include "ui/session/run_session.h"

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

    CaseSession& cases_;
    RunSession& runs_;
    Workspace* workspace_;
    QAction* switch_;
    QAction* load_;
    QAction* rating_;
    QAction* reading_;
    QAction* scale_;
};

}  // namespace gridsplit::ui
