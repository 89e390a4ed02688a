#pragma once

#include <QWidget>

#include "core/base/findings.h"

class QVBoxLayout;

namespace gridsplit::ui {

/// The key figures of a result, what it left unchecked, what to do about it, and its warnings.
class SummaryView : public QWidget {
public:
    SummaryView();
    void present(const Findings& findings, const std::vector<std::string>& warnings);

private:
    void addHeading(const QString& text);
    void addNotices(const QString& heading, const std::vector<std::string>& notices);
    void addFigure(const Figure& figure);
    void addItem(QWidget* lead, const QString& text);

    QVBoxLayout* lines_;
};

}  // namespace gridsplit::ui
