#pragma once

#include <QElapsedTimer>
#include <QWidget>

#include "ui/session/case_session.h"
#include "ui/session/comparison.h"
#include "ui/theme/theme.h"

class QCheckBox;
class QComboBox;
class QLabel;
class QPushButton;
class QTabWidget;

namespace gridsplit {
class MapPanel;
}

namespace gridsplit::ui {

class Banner;
class ConvergencePlot;
class FindingsBrowser;
class NumberField;
class StudyPanel;

/// Runs the chosen study under several methods, or sets stored runs side by side.
class ComparisonPage : public QWidget {
    Q_OBJECT

public:
    ComparisonPage(CaseSession& cases, StudyPanel& studies, Places places);

    void run();
    void compareStored(std::vector<RunId> ids);
    void stop() { runner_.stop(); }
    bool busy() const { return runner_.busy(); }
    /// Null until a comparison has ended.
    const std::shared_ptr<const Comparison>& comparison() const { return comparison_; }
    void setTheme(const Theme& theme);

signals:
    /// It started or ended its work.
    void activityChanged();
    void failed(const QString& cause);

protected:
    void showEvent(QShowEvent* event) override;

private:
    QWidget* makeSettings();
    QWidget* makeCurves();
    void reset(const QStringList& labels, const QString& hint);
    void start(const QStringList& labels, std::function<Comparison(Job&)> work);
    void follow(const std::vector<Tick>& ticks);
    void present(std::shared_ptr<const Comparison> comparison);
    void showCurves();
    void showControls();

    CaseSession& cases_;
    StudyPanel& studies_;
    const Places places_;
    std::shared_ptr<const Comparison> comparison_;
    QStringList labels_;
    int lane_ = 0;
    QElapsedTimer clock_;
    QLabel* subject_;
    std::vector<QCheckBox*> methods_;
    NumberField* rhos_ = nullptr;
    NumberField* timeLimit_ = nullptr;
    QPushButton* run_ = nullptr;
    QPushButton* stop_ = nullptr;
    QComboBox* quantity_ = nullptr;
    Banner* verdict_;
    ConvergencePlot* curves_;
    MapPanel* map_;
    QTabWidget* views_;
    FindingsBrowser* browser_;
    JobRunner runner_;
};

}  // namespace gridsplit::ui
