#include "ui/window/state_bar.h"

#include <QComboBox>
#include <QListView>
#include <QSlider>
#include <QStringListModel>

#include "ui/models/text.h"
#include "ui/widgets/controls.h"

namespace gridsplit::ui {

StateBar::StateBar()
    : contingency_(new QComboBox),
      names_(new QStringListModel(contingency_)),
      before_(new QToolButton),
      after_(new QToolButton),
      inAc_(new QToolButton),
      inDc_(new QToolButton),
      period_(new QSlider(Qt::Horizontal)),
      time_(plainLabel({}, "normal")),
      contingencyPart_(makeContingencyPart()),
      periodPart_(makePeriodPart()) {
    setProperty("kind", "bar");
    setAttribute(Qt::WA_StyledBackground);
    QHBoxLayout* layout = row(this);
    layout->setContentsMargins(10, 4, 10, 3);
    layout->addWidget(contingencyPart_);
    layout->addWidget(periodPart_);
    for (const QToolButton* button : {before_, inAc_}) {
        connect(button, &QToolButton::toggled, this, &StateBar::changed);
    }
    hide();
}

void StateBar::present(std::shared_ptr<const Outcome> outcome) {
    const QSignalBlocker quietChoice(contingency_);
    const QSignalBlocker quietPeriod(period_);
    const QSignalBlocker quietModel(inAc_);
    const bool isSameStudy = outcome && outcome_ && outcome->run.request.study == outcome_->run.request.study;
    const QString chosen = isSameStudy ? contingency_->currentText() : QString();
    outcome_ = std::move(outcome);
    inAc_->setChecked(true);
    QStringList names{Text::tr("None: the intact grid")};
    for (int index = 0; outcome_ && index < count(outcome_->contingencies); ++index) {
        names << fromUtf8(outcome_->contingencies[index].name);
    }
    names_->setStringList(names);
    contingency_->setCurrentIndex(std::max(0, static_cast<int>(names.indexOf(chosen))));
    period_->setMaximum(schedule() != nullptr ? schedule()->periods() : 0);

    contingencyPart_->setVisible(names.size() > 1);
    periodPart_->setVisible(schedule() != nullptr);
    setVisible(names.size() > 1 || schedule() != nullptr);
    showChoice();
}

SceneChoice StateBar::choice() const {
    SceneChoice choice;
    if (contingency_->currentIndex() > 0) {
        choice.contingency = outcome_->contingencies[contingency_->currentIndex() - 1];
    }
    choice.moment = before_->isChecked() ? Moment::BeforeRedispatch : Moment::AfterRedispatch;
    choice.ofAcCheck = inAc_->isChecked();
    if (period_->value() > 0) {
        choice.period = period_->value() - 1;
    }
    return choice;
}

void StateBar::chooseStateOf(const Subject& subject) {
    if (!outcome_ || subject.kind == Subject::Kind::None) {
        return;
    }
    const bool isOfAState = subject.contingency >= 0 || subject.ofAcCheck || subject.kind == Subject::Kind::Branch ||
                            outcome_->run.request.study == StudyKind::Security;
    if (isOfAState) {
        (subject.ofAcCheck || !hasBothModels() ? inAc_ : inDc_)->setChecked(true);
        contingency_->setCurrentIndex(outcome_->placeOfContingency(subject) + 1);
    }
}

void StateBar::choosePeriod(int period) {
    period_->setValue(period + 1);
}

QWidget* StateBar::makeContingencyPart() {
    // A large grid has tens of thousands of entries, which must never be measured one by one.
    auto* list = new QListView;
    list->setUniformItemSizes(true);
    contingency_->setObjectName("contingency");
    contingency_->setView(list);
    contingency_->setModel(names_);
    contingency_->setSizeAdjustPolicy(QComboBox::AdjustToMinimumContentsLengthWithIcon);
    contingency_->setMinimumContentsLength(12);
    contingency_->setMaxVisibleItems(18);
    contingency_->setToolTip(Text::tr("Those in trouble come first."));
    connect(contingency_, &QComboBox::currentIndexChanged, this, [this] { changed(); });
    QLabel* label = plainLabel(Text::tr("Contin&gency"), "muted");
    label->setBuddy(contingency_);

    auto* part = new QWidget;
    QHBoxLayout* layout = row(part, 0, 6);
    layout->addWidget(label);
    layout->addWidget(contingency_, 1);
    before_->setObjectName("beforeRedispatch");
    before_->setText(Text::tr("Before redispatch"));
    after_->setObjectName("afterRedispatch");
    after_->setText(Text::tr("After redispatch"));
    layout->addWidget(makePair(before_, after_));
    after_->setChecked(true);
    inAc_->setObjectName("inAc");
    inAc_->setText(Text::tr("AC"));
    inAc_->setToolTip(Text::tr("Show the flows and voltages of the AC check."));
    inDc_->setObjectName("inDc");
    inDc_->setText(Text::tr("DC"));
    inDc_->setToolTip(Text::tr("Show the flows and prices of the DC dispatch."));
    layout->addWidget(makePair(inAc_, inDc_));
    inAc_->setChecked(true);
    return part;
}

QWidget* StateBar::makePeriodPart() {
    period_->setObjectName("period");
    period_->setPageStep(1);
    period_->setMaximum(0);
    connect(period_, &QSlider::valueChanged, this, [this] { changed(); });
    QLabel* label = plainLabel(Text::tr("&Time"), "muted");
    label->setBuddy(period_);
    time_->setObjectName("time");
    time_->setMinimumWidth(fontMetrics().averageCharWidth() * 27);

    auto* part = new QWidget;
    QHBoxLayout* layout = row(part, 3, 10);
    layout->addWidget(label);
    layout->addWidget(period_, 1);
    layout->addWidget(time_);
    return part;
}

QWidget* StateBar::makePair(QToolButton* first, QToolButton* second) {
    auto* pair = new QWidget;
    QHBoxLayout* layout = row(pair, 0, 2);
    for (QToolButton* button : {first, second}) {
        button->setCheckable(true);
        button->setAutoExclusive(true);
        layout->addWidget(button);
    }
    return pair;
}

bool StateBar::hasBothModels() const {
    return outcome_ && outcome_->run.acCheck && outcome_->run.acCheck->analysis;
}

const ScheduleResult* StateBar::schedule() const {
    const auto* result = outcome_ ? std::get_if<ScheduleResult>(&outcome_->run.result) : nullptr;
    return result != nullptr && result->hasSchedule() ? result : nullptr;
}

void StateBar::showChoice() {
    const auto* dispatch = outcome_ ? std::get_if<DispatchResult>(&outcome_->run.result) : nullptr;
    before_->parentWidget()->setVisible(dispatch != nullptr && dispatch->security == Security::Corrective);
    before_->parentWidget()->setEnabled(contingency_->currentIndex() > 0);
    inAc_->parentWidget()->setVisible(hasBothModels());
    time_->setText(period_->value() > 0 ? fromUtf8(schedule()->times[period_->value() - 1])
                                        : Text::tr("Highest of all periods"));
}

void StateBar::changed() {
    showChoice();
    emit choiceChanged();
}

}  // namespace gridsplit::ui
