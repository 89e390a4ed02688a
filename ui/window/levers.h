#pragma once

#include <QString>
#include <functional>
#include <optional>
#include <vector>

#include "core/grid/change.h"

namespace gridsplit::ui {

/// What a what-if asks for: the `first` of its Change, and perhaps the `second`.
struct LeverQuestion {
    struct Field {
        const char* name = nullptr;
        QString label;
        std::optional<double> present;
        double perUnit = 1;  ///< 100 for a factor that is asked for in percent.
    };

    Change::Kind kind = Change::Kind::Output;
    QString explanation;
    std::vector<Field> fields;
};

/// A what-if that is made by giving a number or two.
struct LeverAction {
    const char* name = nullptr;
    QString text;
    /// Empty where it does not apply to that element.
    std::function<std::optional<LeverQuestion>(const Network&, const Subject&)> questionFor;
};

std::vector<LeverAction> leverActions();

}  // namespace gridsplit::ui
