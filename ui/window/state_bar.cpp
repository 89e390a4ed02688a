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
    hide();
}

void StateBar::present(std::shared_ptr<const Outcome> outcome) {
    const QSignalBlocker quietChoice(contingency_);
    const QSignalBlocker quietPeriod(period_);
    outcome_ = std::move(outcome);
    const QString chosen = contingency_->currentText();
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
    if (period_->value() > 0) {
        choice.period = period_->value() - 1;
    }
    return choice;
}

void StateBar::chooseContingency(int contingency) {
    if (contingency + 1 < contingency_->count()) {
        contingency_->setCurrentIndex(contingency + 1);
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
    contingency_->setToolTip(Text::tr("Those that bind, overload or need a redispatch come first."));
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
    for (QToolButton* moment : {before_, after_}) {
        moment->setCheckable(true);
        moment->setAutoExclusive(true);
        layout->addWidget(moment);
    }
    after_->setChecked(true);
    connect(before_, &QToolButton::toggled, this, [this] { changed(); });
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

const ScheduleResult* StateBar::schedule() const {
    const auto* result = outcome_ ? std::get_if<ScheduleResult>(&outcome_->run.result) : nullptr;
    return result != nullptr && result->hasSchedule() ? result : nullptr;
}

void StateBar::showChoice() {
    const auto* dispatch = outcome_ ? std::get_if<DispatchResult>(&outcome_->run.result) : nullptr;
    for (QToolButton* moment : {before_, after_}) {
        moment->setVisible(dispatch != nullptr && dispatch->security == Security::Corrective);
        moment->setEnabled(contingency_->currentIndex() > 0);
    }
    time_->setText(period_->value() > 0 ? fromUtf8(schedule()->times[period_->value() - 1])
                                        : Text::tr("Highest of all periods"));
}

void StateBar::changed() {
    showChoice();
    emit choiceChanged();
}

}  // namespace gridsplit::ui
