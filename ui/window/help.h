#pragma once

class QWidget;

namespace gridsplit::ui {

/// The studies, the methods, and the shortcuts of the window's actions.
void showHelp(QWidget* window);
void showAbout(QWidget* window);

}  // namespace gridsplit::ui
