#pragma once

#include <QWidget>

#include "ui/session/order.h"

class QToolButton;

namespace gridsplit::ui {

class FileField;
class NumberField;

/// Interfaces, a margin on the ratings, and the part of the grid that is monitored or may fail. It is folded away while
/// it holds nothing.
class ScopeForm : public QWidget {
    Q_OBJECT

public:
    ScopeForm();

    void setNetwork(std::shared_ptr<const Network> network) { network_ = std::move(network); }
    /// Throws InputError for a field that holds no valid value.
    void fill(Order& order);
    void present(const Request& request);
    /// Asks for an area and its limit, and adds that interface to those that it holds.
    void askForExportLimit();

signals:
    void exportLimited();

private:
    std::shared_ptr<const Network> network_;
    QToolButton* fold_;
    FileField* interfaces_;
    NumberField* margin_;
    NumberField* monitoredAreas_;
    NumberField* monitoredKv_;
    NumberField* outageAreas_;
    NumberField* outageKv_;
};

}  // namespace gridsplit::ui
