#pragma once

#include <QDialog>
#include <functional>

#include "core/study/request.h"
#include "ui/session/job_runner.h"

namespace gridsplit::ui {

/// Why a branch is loaded, and what relieves it. It works on a worker, and deletes itself when closed.
class ReliefDialog : public QDialog {
public:
    /// `basis` says which state that is. With no contingency given and no overload in the intact grid, it answers for
    /// the contingency that overloads the branch most, if any does.
    ReliefDialog(QWidget* parent, std::function<Request()> makeRequest, int branch, std::optional<Contingency> after,
                 const QString& basis);

    bool busy() const { return runner_.busy(); }

private:
    JobRunner runner_;
};

}  // namespace gridsplit::ui
