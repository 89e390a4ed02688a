#pragma once

#include <functional>
#include <string>

#include "core/study/monitoring.h"

namespace gridsplit {

struct Recording {
    std::string store;  ///< The path.
    std::string title;
    std::string note;
    /// Told on the monitor's thread when the store begins to fail, and with an empty text when it has caught up.
    std::function<void(const std::string& fault)> onFault;
};

/// runMonitor(), with each scan stored before the observer hears of it. The run has its id by `onStart`.
/// A store that fails never stops the monitor: the newest scans wait for it, and the run's warnings name any that
/// are lost. While the store has not yet taken the run, its id is 0.
Run recordMonitor(Request request, const Recording& recording, const MonitorObserver& observer,
                  const RunControl& control = {}, std::shared_ptr<const Network> network = {});

}  // namespace gridsplit
