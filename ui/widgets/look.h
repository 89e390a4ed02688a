#pragma once

#include <QIcon>

#include "ui/theme/theme.h"

namespace gridsplit::ui {

/// Gives the whole application the style, palette and style sheet of a theme.
void applyTheme(const Theme& theme);
/// The theme that the application's palette stands for.
Theme currentTheme();

/// A drawing from resources/icons. It is sharp at any scale and follows the theme.
QIcon icon(const char* name, QColor Theme::*colour = &Theme::text);

QIcon applicationIcon();

/// "normal", "notice" or "alarm": the name of a severity's icon, and its word in the style sheet.
const char* severityName(Severity severity);
/// A shape of its own for each severity, so that colour is never the only sign.
QIcon severityIcon(Severity severity);

}  // namespace gridsplit::ui
