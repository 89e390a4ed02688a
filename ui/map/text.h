#pragma once

#include <QCoreApplication>
#include <QFont>
#include <QString>
#include <string_view>

namespace gridsplit {

/// The translation context of the map.
struct MapText {
    Q_DECLARE_TR_FUNCTIONS(MapText)
};

/// UTF-8 on one line: control characters, which XML forbids, become spaces.
QString plainText(std::string_view text);

/// formatNumber(), followed by the unit if there is one.
QString numberText(double value, int decimals, const QString& unit = {});

/// "91%" for 0.91. A share just over 1 gets the decimals that show it to be so.
QString percentText(double share);

/// The application's font at a size in pixels, with the same widths on a screen, in SVG and in PDF.
QFont drawingFont(int pixels, bool bold = false);

}  // namespace gridsplit
