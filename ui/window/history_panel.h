#pragma once

#include <QWidget>

#include "ui/session/job_runner.h"
#include "ui/session/places.h"

class QAction;
class QBoxLayout;

namespace gridsplit::ui {

class Banner;
class TableView;

/// The stored runs, newest first.
class HistoryPanel : public QWidget {
    Q_OBJECT

public:
    explicit HistoryPanel(Places places);

    /// Reads the list again, if it is on screen.
    void refresh();
    bool busy() const { return runner_.busy(); }

signals:
    void reopenRequested(gridsplit::RunId id);
    void rerunRequested(gridsplit::RunId id);
    /// Oldest first.
    void comparisonRequested(const std::vector<gridsplit::RunId>& ids);
    void exportRequested(const std::vector<gridsplit::RunId>& ids);
    void failed(const QString& cause);

protected:
    void showEvent(QShowEvent* event) override;

private:
    QAction* addButton(QBoxLayout* bar, const char* name, const char* picture, const QString& text,
                       const std::function<void()>& act);
    /// Makes the change on a worker, and then lists the runs.
    void change(std::function<void(Store&)> work);
    std::vector<RunId> selectedIds() const;
    void updateActions();
    void annotate();
    void remove();

    const Places places_;
    std::shared_ptr<const std::vector<RunEntry>> entries_;
    TableView* table_;
    Banner* verdict_;
    std::vector<QAction*> forOne_;
    std::vector<QAction*> forAny_;
    QAction* compare_ = nullptr;
    bool changing_ = false;
    JobRunner runner_;
};

}  // namespace gridsplit::ui
