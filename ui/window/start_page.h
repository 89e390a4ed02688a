#pragma once

#include <QWidget>
#include <functional>
#include <string>

#include "core/study/request.h"

class QVBoxLayout;

namespace gridsplit::ui {

/// What the window shows first: each study on the demonstration grid, the bundled examples and the recent files.
class StartPage : public QWidget {
public:
    StartPage();

    std::function<void()> onBrowse;
    std::function<void(const std::string& address)> onOpen;
    /// Open it, and run that study at once.
    std::function<void(const std::string& address, StudyKind study)> onTry;

    void setRecent(const QStringList& paths);

private:
    QLayout* makeHead();
    QLayout* makeStudies();
    QLayout* makeLists();

    QVBoxLayout* recent_ = nullptr;
};

}  // namespace gridsplit::ui
