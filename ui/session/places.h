#pragma once

#include <QString>
#include <string>

#include "core/store/store.h"

namespace gridsplit::ui {

/// Where the window keeps what outlasts it.
struct Places {
    std::string store;
    QString settingsFile;
    QString mapFolder;  ///< The positions of each network's buses.

    /// Someone is watching the window, so it waits only briefly for another program's lock.
    Store openStore() const {
        Store opened(store);
        opened.setPatience(3);
        return opened;
    }
};

}  // namespace gridsplit::ui
