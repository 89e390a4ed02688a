// A result is out of date once any of its fields changes. These go by the widgets, so that no new field is forgotten.
#pragma once

#include <QStringList>
#include <functional>

class QWidget;

namespace gridsplit::ui {

/// What each field inside `part` holds, as text. It parses nothing, so a half-typed number is no error.
QStringList settingsIn(const QWidget& part);
/// Calls `changed` whenever a field inside `part` changes.
void watchSettings(const QWidget& part, const std::function<void()>& changed);

}  // namespace gridsplit::ui
