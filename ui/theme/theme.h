#pragma once

#include <QColor>
#include <QPalette>

#include "core/base/findings.h"

namespace gridsplit {

/// The colours of the window, the map and the reports: grey for what is normal, strong colour for what is not.
struct Theme {
    bool isDark = false;
    QColor window;     ///< Behind panels and toolbars.
    QColor surface;    ///< Behind the map, plots, tables and fields.
    QColor alternate;  ///< Every other table row.
    QColor border;
    QColor grid;  ///< A plot's rules.
    QColor text;
    QColor mutedText;
    QColor quiet;   ///< Equipment and data with nothing to report.
    QColor accent;  ///< Selection, focus and the main button.
    QColor onAccent;
    QColor good;  ///< `good`, `notice` and `alarm` are legible as text on `surface`.
    QColor notice;
    QColor alarm;

    static Theme light();
    static Theme dark();

    /// The colour of the nth curve, area or other category; it repeats after kSeriesColours.
    QColor series(int index) const;
    static constexpr int kSeriesColours = 8;

    /// `good`, `notice` or `alarm`.
    QColor severity(Severity severity) const;
    /// A pale ground for a banner or a row, on which `text` stays legible.
    QColor tint(Severity severity) const;

    /// Low at 0 to high at 1, changing steadily in lightness so that it also reads in grey.
    QColor sequential(double share) const;
    /// Orange at -1, `quiet` at 0, blue at 1.
    QColor diverging(double share) const;

    QPalette palette() const;

    bool operator==(const Theme&) const = default;
};

/// `from` at share 0, `to` at share 1.
QColor blend(const QColor& from, const QColor& to, double share);

}  // namespace gridsplit
