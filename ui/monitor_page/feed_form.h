#pragma once

#include <QWidget>

#include "ui/session/order.h"

class QCheckBox;
class QLineEdit;

namespace gridsplit {
struct Example;
}

namespace gridsplit::ui {

class FileField;
class NumberField;
class ScopeForm;

/// Where a monitor's scans come from, and what is done with each.
class FeedForm : public QWidget {
public:
    FeedForm();

    /// Throws InputError for a field that holds no valid value.
    Order order();
    void present(const Request& request);
    /// Takes the simulated day of a bundled case, if it has one.
    void offer(const Example& example);
    ScopeForm& scope() const { return *scope_; }

private:
    QWidget* makeFeedField();

    Request options_;  ///< Keeps those of a stored run that no field shows.
    QLineEdit* feed_;
    FileField* points_;
    FileField* events_;
    NumberField* interval_;
    NumberField* keep_;
    QCheckBox* security_;
    FileField* contingencies_;
    QCheckBox* unitOutages_;
    ScopeForm* scope_;
};

}  // namespace gridsplit::ui
