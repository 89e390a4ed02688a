#pragma once

#include <QWidget>
#include <optional>
#include <string>

#include "core/study/request.h"

class QVBoxLayout;

namespace gridsplit::ui {

/// What the window shows first: each study on the demonstration grid, the bundled examples and the recent files.
class StartPage : public QWidget {
    Q_OBJECT

public:
    StartPage();

    void setRecent(const QStringList& paths);

signals:
    void browseRequested();
    /// If `study` is given, it is to run at once.
    void openRequested(const std::string& address, std::optional<gridsplit::StudyKind> study = {});

private:
    QLayout* makeHead();
    QLayout* makeStudies();
    QLayout* makeLists();

    QVBoxLayout* recent_ = nullptr;
};

}  // namespace gridsplit::ui
