#pragma once

#include <QString>
#include <vector>

#include "core/base/input.h"
#include "core/layout/layout.h"

namespace gridsplit::ui {

/// The positions of one network's buses between sessions. It knows the network by its buses, its branches and its
/// coordinates, so an edited or renamed case, and a stored run of it, find the same map.
class PositionMemory {
public:
    PositionMemory() = default;
    /// `coordinates` may be null.
    PositionMemory(const QString& folder, const Network& network, const InputFile* coordinates);

    /// Empty if none are kept, or the file is damaged.
    std::vector<Position> recall() const;
    /// Returns whether they were written.
    bool keep(const std::vector<Position>& positions) const;
    void forget() const;

private:
    QString path_;
    size_t buses_ = 0;
};

}  // namespace gridsplit::ui
