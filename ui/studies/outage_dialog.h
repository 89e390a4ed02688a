#pragma once

#include <QWidget>
#include <functional>

#include "core/base/findings.h"
#include "ui/session/order.h"

namespace gridsplit::ui {

/// Asks when a branch, a unit or a DC line is out or derated, and gives `planned` the table `outages` with that added.
/// Throws InputError if the profiles or the table cannot be read.
void askToPlanOutage(QWidget* parent, const std::shared_ptr<const Network>& network, const Subject& subject,
                     const Source& profiles, const Source& outages, const std::function<void(const Source&)>& planned);

}  // namespace gridsplit::ui
