#include "ui/window/grid_view.h"

#include <QStackedWidget>

#include "ui/map_view/map_panel.h"
#include "ui/models/text.h"
#include "ui/widgets/controls.h"
#include "ui/window/state_bar.h"

namespace gridsplit::ui {
namespace {

MapScene sceneOfEdits(const EditedCase& edited, const std::vector<Position>& positions) {
    MapScene scene = sceneOfCase(edited.network, positions);
    for (const Change& edit : edited.edits) {
        if (edit.subject.kind != Subject::Kind::None) {
            scene.marks.push_back({edit.subject, Severity::Notice, Text::tr("Edited").toStdString()});
        }
    }
    return scene;
}

}  // namespace

GridView::GridView(CaseSession& cases, RunSession& runs)
    : cases_(cases),
      runs_(runs),
      stack_(new QStackedWidget),
      placeholder_(paragraph({}, "surface")),
      map_(new MapPanel),
      states_(new StateBar) {
    placeholder_->setAlignment(Qt::AlignCenter);
    stack_->addWidget(placeholder_);
    stack_->addWidget(map_);
    QVBoxLayout* layout = column(this);
    layout->addWidget(stack_, 1);
    layout->addWidget(states_);

    connect(&scenes_, &JobRunner::failed, this, [this](const QString& cause) {
        placeholder_->setText(Text::tr("This state cannot be drawn: %1").arg(cause));
        stack_->setCurrentWidget(placeholder_);
    });
    // The tables of a large result are drawn first and its map a moment later, so that input is served in between.
    pause_.setSingleShot(true);
    pause_.setInterval(10);
    connect(&pause_, &QTimer::timeout, this, [this] { makeSceneOfRun(); });
    connect(states_, &StateBar::choiceChanged, this, &GridView::showScene);
    connect(map_->view(), &MapView::busMoved, &cases, &CaseSession::moveBus);
    connect(&cases, &CaseSession::placed, this, [this] { showScene(); });
    connect(&cases, &CaseSession::edited, this, [this] { showOutcome(); });
    connect(&runs, &RunSession::outcomeChanged, this, [this] { showOutcome(); });
}

void GridView::showOutcome() {
    states_->present(runs_.caseHasChanged() ? nullptr : runs_.outcome());
    showScene();
}

void GridView::showScene() {
    pause_.stop();
    scenes_.abandon();
    emit periodChanged(states_->choice().period.value_or(-1));
    if (cases_.positions().empty()) {
        map_->view()->setScene({});
        placeholder_->setText(cases_.current().network
                                  ? Text::tr("Laying out the network…")
                                  : Text::tr("A problem in canonical form has no network to draw."));
        stack_->setCurrentWidget(placeholder_);
    } else if (!runs_.outcome() || runs_.caseHasChanged()) {
        present(sceneOfEdits(cases_.current(), cases_.positions()));
    } else {
        pause_.start();
    }
}

void GridView::makeSceneOfRun() {
    scenes_.start([this, choice = states_->choice(), outcome = runs_.outcome(), positions = cases_.positions()](Job&) {
        return [this, scene = sceneOfRun(outcome->run, positions, outcome->findings.marks, choice)] { present(scene); };
    });
}

void GridView::present(MapScene scene) {
    // A bus may have been dragged while the scene was being made.
    scene.positions = cases_.positions();
    stack_->setCurrentWidget(map_);
    map_->view()->setScene(std::move(scene));
}

}  // namespace gridsplit::ui
