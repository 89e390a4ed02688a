#include "ui/window/what_if_actions.h"

#include <QMenu>

#include "core/formats/changes.h"
#include "core/formats/files.h"
#include "core/study/chain.h"
#include "ui/studies/estimate_form.h"
#include "ui/studies/fields.h"
#include "ui/studies/study_panel.h"
#include "ui/widgets/dialogs.h"
#include "ui/widgets/look.h"
#include "ui/window/grid_view.h"
#include "ui/window/state_bar.h"
#include "ui/window/workspace.h"

namespace gridsplit::ui {
namespace {

double notNegative(NumberField* field) {
    const double value = field->number().value_or(0);
    if (value < 0) {
        field->fail(Text::tr("it cannot be negative."));
    }
    return value;
}

std::optional<double> ifPositive(double value) {
    return value > 0 ? std::optional(value) : std::nullopt;
}

}  // namespace

WhatIfActions::WhatIfActions(CaseSession& cases, RunSession& runs, Workspace* workspace)
    : QObject(workspace),
      undo(make("undo", Text::tr("&Undo"), QKeySequence::Undo, [this] { cases_.undo(); })),
      redo(make("redo", Text::tr("&Redo"), QKeySequence::Redo, [this] { cases_.redo(); })),
      cases_(cases),
      runs_(runs),
      workspace_(workspace),
      switch_(make("switchElement", {}, Qt::CTRL | Qt::Key_T, [this] { switchElement(); })),
      load_(make("changeLoad", Text::tr("Change &load…"), Qt::CTRL | Qt::Key_L, [this] { askForLoad(); })),
      rating_(make("changeRating", Text::tr("Change r&ating…"), Qt::CTRL | Qt::Key_G, [this] { askForRating(); })),
      reading_(make("switchReading", {}, Qt::CTRL | Qt::Key_D, [this] { switchReading(); })),
      scale_(make("scaleLoads", Text::tr("&Scale all loads…"), {}, [this] { askForScale(); })),
      relief_(make("findRelief", Text::tr("&What relieves this branch?"), Qt::Key_F8, [this] { showRelief(); })),
      plan_(make("planOutage", Text::tr("&Plan an outage or a derating…"), {},
                 [this] {
                     workspace_->studies().planOutage({workspace_->selection().kind, workspace_->selection().index});
                 })),
      export_(make("limitExport", Text::tr("Limit an area's e&xport…"), {},
                   [this] { workspace_->studies().limitExport(); })),
      save_(make("saveWhatIfs", Text::tr("Save the what-ifs…"), {}, [this] { saveEdits(); })),
      open_(make("loadWhatIfs", Text::tr("L&oad what-ifs…"), {}, [this] { loadEdits(); })) {
    for (const LeverAction& lever : leverActions()) {
        levers_.emplace_back(make(lever.name, lever.text, {}, [this, lever] { askFor(lever); }), lever);
    }
    undo->setIcon(icon("undo"));
    redo->setIcon(icon("redo"));
    redo->setShortcuts({Qt::CTRL | Qt::SHIFT | Qt::Key_Z, Qt::CTRL | Qt::Key_Y});
    connect(workspace, &Workspace::selectionChanged, this, [this] { update(); });
    connect(workspace, &Workspace::menuOpening, this, [this](QMenu* menu) { addTo(*menu, true); });
    connect(&cases, &CaseSession::edited, this, [this] { update(); });
    connect(&cases, &CaseSession::readingChanged, this, [this] { update(); });
    connect(&runs, &RunSession::activityChanged, this, [this] { update(); });
    update();
}

void WhatIfActions::addTo(QMenu& menu, bool onlyThoseThatApply) const {
    const auto add = [&](QAction* action) {
        if (!onlyThoseThatApply || action->isEnabled()) {
            menu.addAction(action);
        }
    };
    add(relief_);
    menu.addSeparator();
    for (QAction* action : {switch_, plan_, load_, rating_, reading_}) {
        add(action);
    }
    for (const auto& [action, lever] : levers_) {
        add(action);
    }
    add(scale_);
    add(export_);
    if (!onlyThoseThatApply) {
        menu.addSeparator();
        menu.addActions({save_, open_});
    }
}

QAction* WhatIfActions::make(const char* name, const QString& text, const QKeySequence& keys,
                             const std::function<void()>& act) {
    auto* action = new QAction(text, this);
    action->setObjectName(name);
    action->setShortcut(keys);
    connect(action, &QAction::triggered, this, act);
    return action;
}

void WhatIfActions::update() {
    // While another case is being read, the selection may not outlive a dialog that is opened on it.
    const Network* network = cases_.isReading() ? nullptr : cases_.current().network.get();
    const Subject subject = network != nullptr ? workspace_->selection() : Subject{};
    const auto isIn = [&](const auto& list, Subject::Kind kind) {
        return subject.kind == kind && subject.index < count(list);
    };
    const bool switchable = network != nullptr && (isIn(network->branches, Subject::Kind::Branch) ||
                                                   isIn(network->generators, Subject::Kind::Generator) ||
                                                   isIn(network->dcLines, Subject::Kind::DcLine));
    switch_->setEnabled(switchable);
    switch_->setText(switchable && !isInService(subject, *network) ? Text::tr("Pu&t back in service")
                                                                   : Text::tr("&Take out of service"));
    load_->setEnabled(subject.kind == Subject::Kind::Bus);
    rating_->setEnabled(subject.kind == Subject::Kind::Branch);
    for (QAction* action : {scale_, export_, open_}) {
        action->setEnabled(network != nullptr);
    }
    for (const auto& [action, lever] : levers_) {
        const bool isOfNetwork = network != nullptr && (switchable || isIn(network->buses, Subject::Kind::Bus));
        action->setEnabled(network != nullptr && lever.questionFor(*network, isOfNetwork ? subject : Subject{}));
    }
    plan_->setEnabled(switchable && !runs_.busy());
    relief_->setEnabled(switchable && subject.kind == Subject::Kind::Branch && isInService(subject, *network));
    save_->setEnabled(!cases_.current().edits.empty());
    const bool isReading = subject.kind == Subject::Kind::Reading;
    reading_->setEnabled(isReading && !runs_.busy());
    reading_->setText(isReading && workspace_->studies().estimateForm().isSwitchedOff(subject.index)
                          ? Text::tr("Switch rea&ding on and rerun")
                          : Text::tr("Switch rea&ding off and rerun"));
    undo->setEnabled(!cases_.current().edits.empty());
    redo->setEnabled(cases_.canRedo());
}

void WhatIfActions::switchElement() {
    const Subject subject{workspace_->selection().kind, workspace_->selection().index};
    cases_.edit(
        {isInService(subject, *cases_.current().network) ? Change::Kind::TakeOut : Change::Kind::PutBack, subject});
}

void WhatIfActions::askForLoad() {
    const Subject subject{Subject::Kind::Bus, workspace_->selection().index};
    const Network& network = *cases_.current().network;
    auto* dialog = new FormDialog(workspace_, Text::tr("Change load"), fromUtf8(subjectLabel(subject, network)),
                                  Text::tr("Change"));
    auto* mw = new NumberField(dialog->fields(), "mw", Text::tr("Load (MW)"), {}, {});
    auto* mvar = new NumberField(dialog->fields(), "mvar", Text::tr("Load (Mvar)"), {}, {});
    mw->setNumber(network.buses[subject.index].loadMw);
    mvar->setNumber(network.buses[subject.index].loadMvar);
    dialog->ask([this, subject, mw, mvar] {
        cases_.edit({Change::Kind::Load, subject, mw->requiredNumber(), mvar->requiredNumber()});
        return true;
    });
}

void WhatIfActions::askForRating() {
    const Subject subject{Subject::Kind::Branch, workspace_->selection().index};
    const Network& network = *cases_.current().network;
    const Branch& branch = network.branches[subject.index];
    auto* dialog = new FormDialog(workspace_, Text::tr("Change rating"), fromUtf8(subjectLabel(subject, network)),
                                  Text::tr("Change"));
    auto* normal = new NumberField(dialog->fields(), "normal", Text::tr("Normal (MVA)"), Text::tr("no limit"), {});
    auto* emergency =
        new NumberField(dialog->fields(), "emergency", Text::tr("After an outage (MVA)"), Text::tr("as normal"), {});
    normal->setNumber(ifPositive(branch.rateA));
    emergency->setNumber(ifPositive(branch.rateC > 0 ? branch.rateC : branch.rateB));
    dialog->ask([this, subject, normal, emergency] {
        cases_.edit({Change::Kind::Rating, subject, notNegative(normal), notNegative(emergency)});
        return true;
    });
}

void WhatIfActions::askForScale() {
    auto* dialog = new FormDialog(workspace_, Text::tr("Scale all loads"),
                                  Text::tr("Every bus keeps its power factor."), Text::tr("Scale"));
    auto* percent = new NumberField(dialog->fields(), "percent", Text::tr("Share of the present load (%)"), {}, {});
    percent->setNumber(105);
    dialog->ask([this, percent] {
        percent->requiredNumber();
        cases_.edit({Change::Kind::ScaleLoads, {}, notNegative(percent) / 100});
        return true;
    });
}

void WhatIfActions::askFor(const LeverAction& lever) {
    const Network& network = *cases_.current().network;
    const Subject chosen{workspace_->selection().kind, workspace_->selection().index};
    const std::optional<LeverQuestion> question = lever.questionFor(network, chosen);
    if (!question) {
        return;
    }
    const Subject subject = question->kind == Change::Kind::ScaleArea ? Subject{} : chosen;
    const QString label = fromUtf8(subjectLabel(subject, network));
    auto* dialog = new FormDialog(workspace_, QString(lever.text).remove(u'&').remove(u'…'),
                                  (label + u'\n' + question->explanation).trimmed(), Text::tr("Change"));
    std::vector<std::pair<NumberField*, double>> fields;
    for (const auto& [name, title, present, perUnit] : question->fields) {
        fields.emplace_back(new NumberField(dialog->fields(), name, title, {}, {}), perUnit).first->setNumber(present);
    }
    dialog->ask([this, kind = question->kind, subject, fields] {
        const auto value = [&](int place) {
            return place < count(fields) ? fields[place].first->requiredNumber() / fields[place].second : 0;
        };
        cases_.edit({kind, subject, value(0), value(1)});
        return true;
    });
}

void WhatIfActions::showRelief() {
    const auto outcome = runs_.isStale() ? nullptr : runs_.outcome();
    const SceneChoice choice = workspace_->grid().states().choice();
    std::function<Request()> makeRequest;
    QString basis = Text::tr("At the state of the result on the map.");
    if (outcome && outcome->run.request.study == StudyKind::Security) {
        makeRequest = [outcome] { return outcome->run.request; };
    } else if (outcome && hasState(outcome->run)) {
        const Request& before = outcome->run.request;
        if (before.study == StudyKind::Schedule && !choice.period) {
            emit failed(Text::tr("Choose a time below the map first: the answer is for one state of the grid."));
            return;
        }
        const bool isDc = before.study == StudyKind::Schedule ||
                          (before.study == StudyKind::Dispatch && before.dispatch.model == GridModel::Dc &&
                           !(outcome->run.acCheck && choice.ofAcCheck));
        makeRequest = [outcome, period = choice.period, isDc] {
            Request request = requestFrom(outcome->run, StudyKind::Security, period);
            request.security.model = isDc ? GridModel::Dc : GridModel::Ac;
            return request;
        };
    } else {
        basis = Text::tr("At the case's own outputs, with its what-ifs.");
        makeRequest = [edited = cases_.current()] { return prepare({{StudyKind::Security}}, edited).request; };
    }
    delete reliefDialog_;
    reliefDialog_ = new ReliefDialog(workspace_, makeRequest, workspace_->selection().index,
                                     outcome ? choice.contingency : std::nullopt, basis);
    // Its answer is of this case as it is now.
    connect(&cases_, &CaseSession::opened, reliefDialog_, &QDialog::close);
    connect(&cases_, &CaseSession::edited, reliefDialog_, &QDialog::close);
    reliefDialog_->show();
}

void WhatIfActions::saveEdits() {
    askWhereToSave(workspace_, Text::tr("Save the what-ifs"), Text::tr("Table of changes (*.csv)"),
                   QStringLiteral("what-ifs"), [this, edited = cases_.current()](const QString& path) {
                       try {
                           writeFile(path.toStdString(), writeChanges(edited.edits, *edited.network));
                           cases_.markKept(edited.edits);
                       } catch (const std::runtime_error& error) {
                           emit failed(fromUtf8(error.what()));
                       }
                   });
}

void WhatIfActions::loadEdits() {
    askForFile(workspace_, Text::tr("Load what-ifs, on top of the present ones"), tableFilter(),
               [this](const QString& path) {
                   try {
                       Network trial = *cases_.current().network;
                       cases_.editAll(applyChanges(readFile(path.toStdString()), trial));
                   } catch (const InputError& error) {
                       emit failed(fromUtf8(error.what()));
                   }
               });
}

void WhatIfActions::switchReading() {
    StudyPanel& studies = workspace_->studies();
    if (!studies.estimateForm().scanIsUnchanged()) {
        emit failed(Text::tr("These readings are of another scan than the one now chosen. Run the estimate first."));
        return;
    }
    studies.estimateForm().toggleReading(workspace_->selection().index);
    studies.run();
}

}  // namespace gridsplit::ui
