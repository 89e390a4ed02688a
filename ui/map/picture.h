#pragma once

#include <QByteArray>
#include <QPainter>
#include <QSize>
#include <QString>
#include <functional>

namespace gridsplit {

using Drawing = std::function<void(QPainter&)>;

/// A complete SVG file. Its text stays text.
QByteArray svgOf(QSize size, const QString& title, const Drawing& drawing);

/// Writes a drawing as SVG, or as PNG at twice its size, by the path's ending. Throws InputError if it cannot.
void writePicture(const QString& path, QSize size, const QString& title, const Drawing& drawing);

}  // namespace gridsplit
