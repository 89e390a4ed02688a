#pragma once

#include <functional>

#include "ui/session/order.h"

class QWidget;

namespace gridsplit::ui {

/// Asks how to simulate a scan of the network, makes it on a worker, and hands it over with its truth.
/// `attacked` are the buses that the attack starts with, by position.
void askToSimulate(QWidget* parent, const std::shared_ptr<const Network>& network, const std::vector<int>& attacked,
                   const std::function<void(const Source&)>& simulated);

}  // namespace gridsplit::ui
