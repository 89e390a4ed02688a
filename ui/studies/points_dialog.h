#pragma once

#include <functional>

#include "ui/session/order.h"

class QWidget;

namespace gridsplit::ui {

/// Lists the ids of a historian's export with the point that each stands for: that of `points`, which may be empty,
/// else a proposal. Hands over the table of points once the export can be read with it.
void askToMatchPoints(QWidget* parent, const std::shared_ptr<const Network>& network, const Source& scan,
                      const Source& points, const std::function<void(const Source&)>& matched);

}  // namespace gridsplit::ui
