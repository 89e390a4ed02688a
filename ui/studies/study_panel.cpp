#include "ui/studies/study_panel.h"

#include <QProgressBar>
#include <QScrollArea>
#include <QTabBar>

#include "cases/bundled.h"
#include "core/base/wording.h"
#include "core/study/study.h"
#include "ui/studies/estimate_form.h"
#include "ui/studies/scope_form.h"
#include "ui/studies/solver_form.h"
#include "ui/widgets/look.h"

namespace gridsplit::ui {
namespace {

/// Gives the labels of every form inside the same width, so that their fields line up.
void alignLabels(const QWidget& owner) {
    std::vector<QWidget*> labels;
    int widest = 0;
    for (const QFormLayout* fields : owner.findChildren<QFormLayout*>()) {
        for (int line = 0; line < fields->rowCount(); ++line) {
            if (QLayoutItem* item = fields->itemAt(line, QFormLayout::LabelRole)) {
                labels.push_back(item->widget());
                widest = std::max(widest, item->widget()->sizeHint().width());
            }
        }
    }
    for (QWidget* label : labels) {
        label->setMinimumWidth(widest);
    }
}

/// The window's first choices.
Request usualRequest(StudyKind study) {
    Request request{study};
    request.dispatch.model = GridModel::Ac;
    request.schedule.security = Security::Preventive;
    return request;
}

QString timeText(double seconds) {
    return Text::tr("%1 s").arg(fromUtf8(formatNumber(seconds, seconds < 0.1 ? 3 : seconds < 1 ? 2 : 1)));
}

}  // namespace

StudyPanel::StudyPanel(CaseSession& cases, RunSession& runs)
    : cases_(cases),
      runs_(runs),
      estimate_(new EstimateForm),
      forms_{makeSecurityForm(), makeDispatchForm(), estimate_, makeScheduleForm(), makePowerFlowForm()},
      tabs_(new QTabBar),
      title_(paragraph({}, "title")) {
    title_->setObjectName("caseTitle");
    title_->setContentsMargins(12, 9, 12, 3);
    tabs_->setObjectName("studies");
    tabs_->setAccessibleName(Text::tr("Study"));
    tabs_->setUsesScrollButtons(false);
    for (const StudyForm* studyForm : forms_) {
        tabs_->addTab(studyForm->title);
    }
    QVBoxLayout* layout = column(this);
    layout->addWidget(title_);
    layout->addWidget(tabs_);
    layout->addWidget(scrolling(makeSettings()), 1);
    layout->addLayout(makeRunControls());
    alignLabels(*this);
    // On the title and not the panel, so that longer tabs can still widen it.
    title_->setMinimumWidth(fontMetrics().averageCharWidth() * 40);

    connect(tabs_, &QTabBar::currentChanged, this, [this] { showStudy(); });
    connect(&cases, &CaseSession::opened, this, [this] { showCase(); });
    connect(&cases, &CaseSession::edited, this, [this] { showEdits(); });
    connect(&runs, &RunSession::reopened, this, [this](const Request& request) { present(request); });
    connect(&runs, &RunSession::handedOver, this, [this](const Request& next) {
        setStudy(next.study);
        forms_[tabs_->currentIndex()]->startFrom(next);
        if (next.scope != Scope() || next.find(Role::Interfaces) != nullptr) {
            scope_->present(next);
        }
        run();
    });
    connect(&runs, &RunSession::activityChanged, this, [this] { showActivity(); });
    connect(&runs, &RunSession::outcomeChanged, this, [this] { showActivity(); });
    connect(&runs, &RunSession::progressed, this, [this](const std::vector<Tick>& ticks) { showProgress(ticks); });
    connect(scope_, &ScopeForm::exportLimited, this, [this] { run(); });
    watchSettings(*this, [this] { passSettings(); });
    for (const StudyForm* studyForm : forms_) {
        connect(studyForm, &StudyForm::settingChanged, this, &StudyPanel::passSettings);
    }
    present(usualRequest(StudyKind::Security));
}

StudyKind StudyPanel::study() const {
    return cases_.isOpen() && !cases_.current().network ? StudyKind::Solve : forms_[tabs_->currentIndex()]->study;
}

void StudyPanel::setStudy(StudyKind study) {
    for (int index = 0; index < count(forms_); ++index) {
        if (forms_[index]->study == study) {
            tabs_->setCurrentIndex(index);
        }
    }
    showStudy();
}

QString StudyPanel::studyTitle() const {
    return study() == StudyKind::Solve ? Text::tr("Problem") : forms_[tabs_->currentIndex()]->title;
}

bool StudyPanel::usesAdmm() const {
    return study() == StudyKind::Solve || forms_[tabs_->currentIndex()]->usesAdmm();
}

std::optional<Order> StudyPanel::order() {
    try {
        Order order{options_};
        order.request.study = study();
        if (study() != StudyKind::Solve) {
            forms_[tabs_->currentIndex()]->fill(order);
        }
        if (hasScope()) {
            scope_->fill(order);
        }
        if (usesAdmm()) {
            solver_->fill(order.request.solver);
        }
        return order;
    } catch (const InputError& error) {
        emit failed(fromUtf8(error.what()));
        return std::nullopt;
    }
}

void StudyPanel::run() {
    if (std::optional<Order> given = order()) {
        runs_.run(std::move(*given));
    }
}

void StudyPanel::runWithoutDeadBuses() {
    forms_[tabs_->currentIndex()]->skipDeadBuses();
    run();
}

void StudyPanel::planOutage(const Subject& subject) {
    setStudy(StudyKind::Schedule);
    try {
        forms_[tabs_->currentIndex()]->planOutage(cases_.current().network, subject, [this] { run(); });
    } catch (const InputError& error) {
        emit failed(fromUtf8(error.what()));
    }
}

void StudyPanel::limitExport() {
    if (!hasScope()) {
        setStudy(StudyKind::Dispatch);
    }
    scope_->askForExportLimit();
}

bool StudyPanel::hasScope() const {
    return studyOf(study()).takes(Role::Interfaces);
}

QWidget* StudyPanel::makeSettings() {
    auto* settings = new QWidget;
    auto* advanced = new QWidget;
    solverPart_ = new QWidget;
    QVBoxLayout* layout = column(settings, 12, 6);
    QVBoxLayout* advancedLayout = column(advanced, 0, 6);
    for (StudyForm* studyForm : forms_) {
        layout->addWidget(studyForm);
        advancedLayout->addWidget(studyForm->advanced);
    }
    scope_ = new ScopeForm;
    layout->addWidget(scope_);
    QFormLayout* method = form(nullptr);
    QVBoxLayout* solverLayout = column(solverPart_, 0, 4);
    solverLayout->addLayout(method);
    solver_ = new SolverForm(method);
    advancedLayout->addWidget(solver_);
    solverLayout->addWidget(foldButton("advanced", Text::tr("Advanced"), advanced));
    solverLayout->addWidget(advanced);
    layout->addWidget(solverPart_);
    edits_ = paragraph({}, "muted");
    edits_->setObjectName("edits");
    layout->addSpacing(6);
    layout->addWidget(edits_);
    layout->addStretch();
    return settings;
}

QLayout* StudyPanel::makeRunControls() {
    run_ = pushButton("run", Text::tr("Run"), icon("run", &Theme::onAccent), "primary");
    stop_ = pushButton("stop", Text::tr("Stop"), icon("stop", &Theme::alarm));
    stop_->setSizePolicy(QSizePolicy::Preferred, QSizePolicy::Preferred);
    connect(run_, &QPushButton::clicked, this, [this] { run(); });
    connect(stop_, &QPushButton::clicked, this, [this] { runs_.stop(); });
    bar_ = new QProgressBar;
    bar_->setTextVisible(false);
    bar_->setAccessibleName(Text::tr("Progress"));
    progress_ = plainLabel({}, "muted");
    progress_->setObjectName("progress");
    progress_->setMinimumWidth(1);

    QHBoxLayout* buttons = row(nullptr, 0, 6);
    buttons->addWidget(run_, 2);
    buttons->addWidget(stop_, 1);
    QVBoxLayout* layout = column(nullptr, 0, 5);
    layout->setContentsMargins(12, 4, 12, 7);
    layout->addLayout(buttons);
    layout->addWidget(bar_);
    layout->addWidget(progress_);
    return layout;
}

void StudyPanel::present(const Request& request) {
    options_ = request.withoutInputs();
    for (StudyForm* studyForm : forms_) {
        studyForm->present(studyForm->study == request.study ? request : usualRequest(studyForm->study));
    }
    scope_->present(request);
    solver_->present(request.solver);
    setStudy(request.study);
}

void StudyPanel::passSettings() {
    runs_.setSettings(forms_[tabs_->currentIndex()]->settings() + (hasScope() ? settingsIn(*scope_) : QStringList()) +
                      (usesAdmm() ? solver_->settings() : QStringList()));
}

void StudyPanel::showCase() {
    const LoadedCase& loaded = *cases_.current().loaded;
    title_->setText(fromUtf8(loaded.title));
    title_->setToolTip(plainToolTip(fromUtf8(loaded.address)));
    // Files and settings belong to the case for which they were chosen.
    present(usualRequest(study()));
    if (const Example* example = findExample(loaded.address)) {
        for (StudyForm* studyForm : forms_) {
            studyForm->offer(*example);
        }
    }
    showEdits();
}

void StudyPanel::showStudy() {
    tabs_->setVisible(study() != StudyKind::Solve);
    for (StudyForm* studyForm : forms_) {
        studyForm->setVisible(studyForm->study == study());
        studyForm->advanced->setVisible(studyForm->study == study());
    }
    scope_->setVisible(hasScope());
    solverPart_->setVisible(usesAdmm());
    passSettings();
    runs_.setStudy(study());
}

void StudyPanel::showEdits() {
    const EditedCase& edited = cases_.current();
    scope_->setNetwork(edited.network);
    QStringList lines{Text::tr("What if:")};
    for (const Change& edit : edited.edits) {
        lines << QStringLiteral("• ") + fromUtf8(describeChange(edit, *edited.network));
    }
    edits_->setText(edited.edits.empty() ? Text::tr("Right-click a bus, branch or unit to try a what-if.")
                                         : lines.join(u'\n'));
    edits_->setVisible(edited.network != nullptr);
}

void StudyPanel::showActivity() {
    const bool busy = runs_.busy();
    const bool stopping = runs_.activity() == RunSession::Activity::Stopping;
    if (busy && run_->hasFocus()) {
        // Else the focus would jump to Stop, and a second key press would end the run.
        tabs_->setFocus();
    }
    run_->setEnabled(!busy);
    stop_->setEnabled(busy && !stopping);
    bar_->setRange(0, busy ? 0 : 1);
    bar_->reset();
    if (busy && !stopping) {
        clock_.start();
        latest_ = {};
    }
    if (busy) {
        showProgress({});
    } else if (const auto outcome = runs_.outcome()) {
        const Summary& summary = outcome->run.summary();
        const auto* security = std::get_if<SecurityResult>(&outcome->run.result);
        const std::string work = security != nullptr
                                     ? counted(count(security->contingencies), "contingency", "contingencies")
                                     : counted(summary.iterations, "iteration");
        const QString text = Text::tr("%1 in %2").arg(fromUtf8(work), timeText(summary.seconds));
        progress_->setText(outcome->run.startedFrom > 0 ? Text::tr("%1, warm start").arg(text) : text);
    } else {
        progress_->setText(Text::tr("Not run yet"));
    }
}

void StudyPanel::showProgress(const std::vector<Tick>& ticks) {
    latest_ = ticks.empty() ? latest_ : ticks.back().progress;
    const auto whole = [](int number) { return fromUtf8(formatNumber(number, 0)); };
    QString doing = Text::tr("Preparing");
    if (runs_.activity() == RunSession::Activity::Stopping) {
        doing = Text::tr("Stopping");
    } else if (latest_.contingencies > 0) {
        doing = Text::tr("%1 of %2 contingencies").arg(whole(latest_.contingenciesDone), whole(latest_.contingencies));
    } else if (runs_.activity() == RunSession::Activity::CheckingAc) {
        doing = Text::tr("Checking in AC");
    } else if (latest_.iteration > 0) {
        doing = Text::tr("Iteration %1").arg(whole(latest_.iteration));
    }
    bar_->setRange(0, latest_.contingencies);
    bar_->setValue(latest_.contingenciesDone);
    progress_->setText(doing + QStringLiteral(" · ") + timeText(static_cast<double>(clock_.elapsed()) / 1000));
}

}  // namespace gridsplit::ui
