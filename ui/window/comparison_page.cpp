#include "ui/window/comparison_page.h"

#include <QScrollArea>
#include <QTabBar>
#include <QTabWidget>
#include <array>

#include "core/base/wording.h"
#include "ui/map_view/map_panel.h"
#include "ui/plots/convergence_plot.h"
#include "ui/studies/fields.h"
#include "ui/studies/study_panel.h"
#include "ui/widgets/banner.h"
#include "ui/widgets/look.h"
#include "ui/window/findings_browser.h"

namespace gridsplit::ui {
namespace {

QString invitation() {
    return Text::tr("Tick the methods to compare and press Compare, or choose stored runs in the history.");
}

}  // namespace

ComparisonPage::ComparisonPage(CaseSession& cases, StudyPanel& studies, Places places)
    : cases_(cases),
      studies_(studies),
      places_(std::move(places)),
      subject_(paragraph({}, "muted")),
      verdict_(new Banner("comparisonVerdict")),
      curves_(new ConvergencePlot("curves", Qt::RightEdge)),
      map_(new MapPanel),
      views_(new QTabWidget),
      browser_(new FindingsBrowser("comparisonResults")) {
    auto* centre = new QWidget;
    QVBoxLayout* layout = column(centre);
    layout->addWidget(verdict_);
    views_->setObjectName("comparisonViews");
    views_->setDocumentMode(true);
    views_->addTab(makeCurves(), Text::tr("Convergence"));
    views_->addTab(map_, Text::tr("What changed"));
    layout->addWidget(views_, 1);
    auto* upper = new QSplitter;
    upper->setObjectName("comparisonUpper");
    upper->addWidget(makeSettings());
    upper->addWidget(centre);
    upper->setStretchFactor(1, 1);
    upper->setSizes({285, 1075});
    auto* whole = new QSplitter(Qt::Vertical);
    whole->setObjectName("comparison");
    whole->addWidget(upper);
    whole->addWidget(browser_);
    whole->setSizes({430, 255});
    for (QSplitter* splitter : {upper, whole}) {
        splitter->setHandleWidth(1);
        splitter->setChildrenCollapsible(false);
    }
    column(this)->addWidget(whole);

    connect(&runner_, &JobRunner::progressed, this, &ComparisonPage::follow);
    connect(&runner_, &JobRunner::failed, this, [this](const QString& cause) {
        reset({}, invitation());
        emit activityChanged();
        emit failed(cause);
    });
    connect(&cases, &CaseSession::opened, this, [this] {
        runner_.abandon();
        reset({}, invitation());
        emit activityChanged();
    });
    reset({}, invitation());
}

void ComparisonPage::run() {
    std::optional<Order> order = studies_.order();
    if (!order || !run_->isEnabled()) {
        return;
    }
    std::vector<std::string> methods;
    for (const QCheckBox* box : methods_) {
        if (box->isChecked()) {
            methods.push_back(box->objectName().toStdString());
        }
    }
    try {
        if (methods.empty()) {
            throw InputError(Text::tr("Tick at least one method.").toStdString());
        }
        const std::vector<double> rhos = rhos_->numbers();
        order->request.solver.timeLimitSeconds = timeLimit_->number();
        start(laneLabels(order->request, methods, rhos),
              [order = *order, methods, rhos, edited = cases_.current(), places = places_](Job& job) {
                  return compareMethods(prepare(order, edited), methods, rhos, places, job);
              });
        curves_->setTolerance(toleranceOf(order->request));
    } catch (const InputError& error) {
        emit failed(fromUtf8(error.what()));
    }
}

void ComparisonPage::compareStored(std::vector<RunId> ids) {
    start({}, [ids = std::move(ids), places = places_](Job&) { return ui::compareStored(ids, places); });
}

void ComparisonPage::setTheme(const Theme& theme) {
    curves_->setTheme(theme);
    map_->setTheme(theme);
    browser_->setTheme(theme);
}

void ComparisonPage::showEvent(QShowEvent* /*event*/) {
    showControls();
}

QWidget* ComparisonPage::makeSettings() {
    auto* settings = new QWidget;
    QFormLayout* fields = form(settings);
    fields->setContentsMargins(12, 9, 12, 4);
    fields->addRow(plainLabel(Text::tr("Compare methods"), "title"));
    fields->addRow(subject_);
    for (const MethodInfo& method : availableMethods()) {
        methods_.push_back(
            checkField(fields, std::string(method.name).c_str(), fromUtf8(method.title), fromUtf8(method.explanation)));
        methods_.back()->setChecked(true);
    }
    rhos_ = new NumberField(fields, "rhos", Text::tr("Values of rho"), Text::tr("such as 0.1 1 10"),
                            Text::tr("Each method runs once with each value. Empty takes the study's own."));
    timeLimit_ = new NumberField(fields, "secondsEach", Text::tr("Seconds each"), Text::tr("no limit"),
                                 Text::tr("The time limit of each run."));
    timeLimit_->setNumber(10);

    run_ = pushButton("compare", Text::tr("Compare"), icon("run", &Theme::onAccent), "primary");
    stop_ = pushButton("stopComparison", Text::tr("Stop"), icon("stop", &Theme::alarm));
    stop_->setSizePolicy(QSizePolicy::Preferred, QSizePolicy::Preferred);
    connect(run_, &QPushButton::clicked, this, [this] { run(); });
    connect(stop_, &QPushButton::clicked, this, [this] { stop(); });
    QHBoxLayout* buttons = row(nullptr, 0, 6);
    buttons->setContentsMargins(12, 4, 12, 10);
    buttons->addWidget(run_, 2);
    buttons->addWidget(stop_, 1);

    auto* side = new QWidget;
    side->setMinimumWidth(fontMetrics().averageCharWidth() * 40);
    QVBoxLayout* layout = column(side);
    layout->addWidget(scrolling(settings), 1);
    layout->addLayout(buttons);
    return side;
}

QWidget* ComparisonPage::makeCurves() {
    QFormLayout* what = form(nullptr);
    QFormLayout* against = form(nullptr);
    quantity_ = choiceField(
        what, "quantity", Text::tr("Show"),
        {{Text::tr("Primal residual"), Text::tr("How far the blocks are from agreeing.")},
         {Text::tr("Dual residual"), Text::tr("How much the blocks still move.")},
         {Text::tr("Gap"), Text::tr("The distance of the objective from its lower bound, as a share of it.")},
         {Text::tr("Objective"), Text::tr("What the study minimises.")}});
    QComboBox* axis =
        choiceField(against, "axis", Text::tr("against"), {{Text::tr("Iterations"), {}}, {Text::tr("Seconds"), {}}});
    quantity_->setSizeAdjustPolicy(QComboBox::AdjustToContents);
    axis->setSizeAdjustPolicy(QComboBox::AdjustToContents);
    connect(quantity_, &QComboBox::currentIndexChanged, this, [this] { showCurves(); });
    connect(axis, &QComboBox::currentIndexChanged, this, [this](int index) { curves_->setAgainstSeconds(index == 1); });

    QHBoxLayout* head = row(nullptr, 0, 8);
    head->setContentsMargins(12, 6, 12, 0);
    head->addLayout(what);
    head->addLayout(against);
    head->addStretch(1);
    auto* part = new QWidget;
    part->setProperty("kind", "surface");
    QVBoxLayout* layout = column(part);
    layout->addLayout(head);
    layout->addWidget(curves_, 1);
    return part;
}

void ComparisonPage::reset(const QStringList& labels, const QString& hint) {
    comparison_.reset();
    labels_ = labels;
    verdict_->inform(hint);
    browser_->present({});
    map_->view()->setScene({});
    views_->setCurrentIndex(0);
    views_->tabBar()->hide();
    curves_->clear();
    showCurves();
    showControls();
}

void ComparisonPage::start(const QStringList& labels, std::function<Comparison(Job&)> work) {
    runner_.start([this, work = std::move(work)](Job& job) {
        return [this, comparison = std::make_shared<const Comparison>(work(job))] { present(comparison); };
    });
    lane_ = 0;
    clock_.start();
    reset(labels, Text::tr("Comparing…"));
    emit activityChanged();
}

void ComparisonPage::follow(const std::vector<Tick>& ticks) {
    for (const Tick& tick : ticks) {
        curves_->append(tick.lane, tick.progress);
        lane_ = tick.lane;
    }
    if (!ticks.empty()) {
        curves_->redraw();
    }
    if (lane_ < labels_.size()) {
        verdict_->inform(Text::tr("Running %1 of %2: %3 · %4 s")
                             .arg(lane_ + 1)
                             .arg(labels_.size())
                             .arg(labels_[lane_])
                             .arg(clock_.elapsed() / 1000));
    }
}

void ComparisonPage::present(std::shared_ptr<const Comparison> comparison) {
    reset(comparison->labels, {});
    comparison_ = std::move(comparison);
    const std::vector<Run>& runs = comparison_->runs;
    bool sameTolerance = true;
    for (int index = 0; index < count(runs); ++index) {
        // Residuals are relative, so the curve of a diverging run may level off where one expects it to rise.
        if (runs[index].summary().status == Status::Diverged) {
            labels_[comparison_->lanes[index]] += Text::tr(" (diverged)");
        }
        curves_->setLane(comparison_->lanes[index], runs[index].summary().history);
        sameTolerance = sameTolerance && runs[index].summary().tolerance == runs.front().summary().tolerance;
    }
    curves_->setTolerance(sameTolerance ? runs.front().summary().tolerance : kUnknown);
    showCurves();
    if (comparison_->change) {
        map_->view()->setScene(*comparison_->change);
        views_->setCurrentWidget(map_);
        views_->tabBar()->show();
    }
    verdict_->say(fromUtf8(comparison_->findings.verdict), comparison_->findings.severity);
    // The curves above say more than a chart would, so the page lists the tables only.
    const auto tables = std::make_shared<Findings>();
    tables->tables = comparison_->findings.tables;
    browser_->present({{Text::tr("Comparison"), tables}});
    emit activityChanged();
    if (!comparison_->storeFailure.isEmpty()) {
        emit failed(comparison_->storeFailure);
    }
}

void ComparisonPage::showCurves() {
    constexpr std::array kQuantities{Quantity::PrimalResidual, Quantity::DualResidual, Quantity::Gap,
                                     Quantity::Objective};
    std::vector<Trace> traces;
    traces.reserve(labels_.size());
    for (int lane = 0; lane < labels_.size(); ++lane) {
        traces.push_back({fontMetrics().elidedText(labels_[lane], Qt::ElideMiddle, 260), lane,
                          kQuantities[quantity_->currentIndex()]});
    }
    curves_->setTraces(std::move(traces));
}

void ComparisonPage::showControls() {
    const bool possible = cases_.isOpen() && studies_.usesAdmm();
    run_->setEnabled(possible && !busy());
    stop_->setEnabled(busy());
    if (possible) {
        subject_->setText(Text::tr("%1: %2, as set on the Network page.")
                              .arg(studies_.studyTitle(), fromUtf8(cases_.current().loaded->title)));
    } else {
        subject_->setText(cases_.isOpen()
                              ? Text::tr("This study has one method. Choose another study on the Network page.")
                              : Text::tr("Open a case first."));
    }
}

}  // namespace gridsplit::ui
