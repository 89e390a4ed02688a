#include "ui/monitor_page/alarm_list.h"

#include <QLineEdit>
#include <QScopedValueRollback>
#include <QScrollBar>
#include <algorithm>
#include <tuple>

#include "ui/models/text.h"
#include "ui/widgets/controls.h"
#include "ui/widgets/table_view.h"

namespace gridsplit::ui {
namespace {

constexpr int kTextColumn = 3;

Row rowOf(const AlarmEpisode& episode, bool isWatching) {
    const bool isSeen = !episode.acknowledged.empty();
    const QString open = isWatching ? Text::tr("still holds") : Text::tr("the last scan");
    return {{episode.firstTime, episode.active ? open.toStdString() : episode.lastTime,
             std::string(alarmKindTitle(episode.alarm.kind)), episode.alarm.text,
             isSeen ? (episode.note.empty() ? Text::tr("yes").toStdString() : episode.note) : std::string()},
            subjectOf(episode.alarm),
            episode.active ? Severity::Alarm
            : isSeen       ? Severity::Normal
                           : Severity::Notice};
}

}  // namespace

AlarmList::AlarmList(MonitorSession& monitor)
    : monitor_(monitor),
      title_(plainLabel({}, "heading")),
      table_(new TableView("alarms")),
      whole_(paragraph()),
      note_(new QLineEdit),
      acknowledge_(pushButton("acknowledge", Text::tr("Acknowledge"))),
      acknowledgeAll_(pushButton("acknowledgeAll", Text::tr("All"))),
      goTo_(pushButton("goToAlarm", Text::tr("Show its scan"))) {
    title_->setObjectName("alarmCount");
    title_->setMinimumWidth(1);
    note_->setObjectName("acknowledgementNote");
    note_->setPlaceholderText(Text::tr("Note"));
    note_->setAccessibleName(Text::tr("Note for the acknowledgement"));
    note_->setMaximumWidth(150);
    acknowledgeAll_->setToolTip(Text::tr("Acknowledge every alarm that is listed."));
    table_->setEmptyText(Text::tr("No alarm."));
    QHBoxLayout* head = row(nullptr, 0, 6);
    head->setContentsMargins(12, 5, 8, 5);
    head->addWidget(title_, 1);
    for (QWidget* part : std::initializer_list<QWidget*>{goTo_, note_, acknowledge_, acknowledgeAll_}) {
        head->addWidget(part);
    }
    QVBoxLayout* layout = column(this);
    layout->addLayout(head);
    layout->addWidget(table_, 1);
    layout->addWidget(whole_);
    whole_->setContentsMargins(12, 3, 12, 3);
    table_->setTextElideMode(Qt::ElideRight);

    connect(&monitor, &MonitorSession::historyChanged, this, [this] { showAlarms(); });
    connect(&monitor, &MonitorSession::activityChanged, this, [this] { showAlarms(); });
    connect(table_->selectionModel(), &QItemSelectionModel::selectionChanged, this, [this] { showButtons(); });
    connect(table_, &TableView::rowChosen, this, [this](const Row& chosen) {
        if (!isFilling_) {
            emit subjectChosen(chosen.subject);
        }
    });
    connect(table_, &TableView::doubleClicked, goTo_, &QPushButton::click);
    connect(goTo_, &QPushButton::clicked, this,
            [this] { monitor_.showScan(listed_[table_->selectedSourceRows().front()].second); });
    connect(acknowledge_, &QPushButton::clicked, this, [this] { acknowledge(selectedEpisodes()); });
    connect(acknowledgeAll_, &QPushButton::clicked, this, [this] {
        std::vector<int> all(listed_.size());
        std::ranges::transform(listed_, all.begin(), &std::pair<int, int>::first);
        acknowledge(std::move(all));
    });
    showAlarms();
}

void AlarmList::showAlarms() {
    const QScopedValueRollback filling(isFilling_, true);
    std::vector<const AlarmEpisode*> episodes;
    for (const AlarmEpisode& episode : monitor_.history().episodes) {
        episodes.push_back(&episode);
    }
    std::ranges::sort(episodes, std::greater(), [](const AlarmEpisode* episode) {
        return std::tuple(episode->active, episode->acknowledged.empty(), episode->number);
    });
    const auto table = std::make_shared<Table>(Table{"alarms", Text::tr("Alarms").toStdString()});
    for (const QString& heading : {Text::tr("From"), Text::tr("Until"), Text::tr("Kind"),
                                   Text::tr("Alarm, at its worst"), Text::tr("Acknowledged")}) {
        table->columns.push_back({heading.toStdString()});
    }
    const std::vector<int> selected = selectedEpisodes();
    const int scrolled = table_->verticalScrollBar()->value();
    listed_.clear();
    for (const AlarmEpisode* episode : episodes) {
        table->rows.push_back(rowOf(*episode, monitor_.isWatching()));
        listed_.emplace_back(episode->number, episode->firstScan);
    }
    // Filling it anew would take the row from under the pointer.
    if (table_->rows().columnCount() == 0 ||
        !std::ranges::equal(table->rows, table_->rows().table().rows, {}, &Row::cells, &Row::cells)) {
        table_->setTable(table);
        for (int line = 0; !selected.empty() && line < table_->rows().rowCount(); ++line) {
            if (std::ranges::count(selected, listed_[table_->rows().sourceRow(line)].first) > 0) {
                table_->selectionModel()->select(table_->rows().index(line, 0),
                                                 QItemSelectionModel::Select | QItemSelectionModel::Rows);
            }
        }
        table_->verticalScrollBar()->setValue(scrolled);
    }
    const int waiting = monitor_.unacknowledged();
    title_->setText(waiting > 0 ? Text::tr("Alarms: %1 not acknowledged").arg(waiting) : Text::tr("Alarms"));
    showButtons();
}

void AlarmList::showButtons() {
    const bool hasSelection = table_->selectionModel()->hasSelection();
    whole_->setVisible(hasSelection);
    if (hasSelection) {
        whole_->setText(fromUtf8(std::get<std::string>(
            table_->rows().table().rows[table_->selectedSourceRows().front()].cells[kTextColumn])));
    }
    goTo_->setEnabled(hasSelection);
    acknowledge_->setEnabled(hasSelection);
    acknowledgeAll_->setEnabled(monitor_.unacknowledged() > 0);
}

std::vector<int> AlarmList::selectedEpisodes() const {
    std::vector<int> episodes = table_->selectedSourceRows();
    for (int& each : episodes) {
        each = listed_[each].first;
    }
    return episodes;
}

void AlarmList::acknowledge(std::vector<int> episodes) {
    monitor_.acknowledge(std::move(episodes), note_->text().trimmed().toStdString());
    note_->clear();
}

}  // namespace gridsplit::ui
