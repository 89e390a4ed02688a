#include "ui/window/history_panel.h"

#include <QFormLayout>
#include <QHeaderView>
#include <QLineEdit>
#include <QMenu>
#include <QPlainTextEdit>
#include <algorithm>

#include "ui/models/text.h"
#include "ui/widgets/banner.h"
#include "ui/widgets/controls.h"
#include "ui/widgets/dialogs.h"
#include "ui/widgets/look.h"
#include "ui/widgets/table_view.h"

namespace gridsplit::ui {
namespace {

QString levelWord(Verdict::Level level) {
    return level == Verdict::Level::Ok           ? Text::tr("OK")
           : level == Verdict::Level::Incomplete ? Text::tr("Incomplete")
                                                 : Text::tr("Alarm");
}

Table tableOf(const std::vector<RunEntry>& entries) {
    const auto heading = [](const QString& title, const char* unit = "", int decimals = 0) {
        return Column{title.toStdString(), unit, decimals};
    };
    Table table{"history",
                Text::tr("Stored runs").toStdString(),
                {heading(Text::tr("Run")), heading(Text::tr("Verdict")), heading(Text::tr("Started")),
                 heading(Text::tr("Study")), heading(Text::tr("Case")), heading(Text::tr("Method")),
                 heading(Text::tr("Status")), heading(Text::tr("Iterations")), heading(Text::tr("Time"), "s", 3),
                 heading(Text::tr("Objective"), "", 2), heading(Text::tr("Title")), heading(Text::tr("Note"))}};
    for (const RunEntry& entry : entries) {
        std::string started = entry.time.substr(0, std::string_view("2026-03-29T14:05").size());
        std::ranges::replace(started, 'T', ' ');
        std::string status(statusName(entry.status));
        std::ranges::replace(status, '_', ' ');
        table.rows.push_back(
            {{entry.id, levelWord(entry.verdict.level).toStdString(), started, std::string(studyName(entry.study)),
              entry.caseName, entry.method, status, static_cast<double>(entry.iterations), entry.seconds,
              entry.objective, entry.title, entry.note},
             {},
             entry.verdict.severity()});
    }
    return table;
}

}  // namespace

HistoryPanel::HistoryPanel(Places places)
    : places_(std::move(places)), table_(new TableView("historyTable")), verdict_(new Banner("historyVerdict")) {
    auto* filter = new QLineEdit;
    filter->setObjectName("historyFilter");
    filter->setPlaceholderText(Text::tr("Filter runs"));
    filter->setAccessibleName(filter->placeholderText());
    filter->setClearButtonEnabled(true);
    filter->setFixedWidth(220);
    connect(filter, &QLineEdit::textChanged, table_, &TableView::setFilter);
    table_->setEmptyText(Text::tr("No runs yet. Every run is kept here, from this window and from the command line."));
    table_->horizontalHeader()->setStretchLastSection(true);

    QHBoxLayout* bar = row(nullptr, 0, 4);
    bar->setContentsMargins(8, 2, 8, 4);
    bar->addWidget(filter);
    forOne_ = {
        addButton(bar, "reopen", "open", Text::tr("Open"), [this] { emit reopenRequested(selectedIds().front()); }),
        addButton(bar, "rerun", "run", Text::tr("Rerun"), [this] { emit rerunRequested(selectedIds().front()); }),
        addButton(bar, "annotate", "note", Text::tr("Title and note…"), [this] { annotate(); })};
    compare_ = addButton(bar, "compareRuns", "compare", Text::tr("Compare"),
                         [this] { emit comparisonRequested(selectedIds()); });
    compare_->setToolTip(Text::tr("Select two runs or more, with Ctrl or Shift."));
    forAny_ = {
        addButton(bar, "exportRuns", "export", Text::tr("Export…"), [this] { emit exportRequested(selectedIds()); }),
        addButton(bar, "deleteRuns", "delete", Text::tr("Delete…"), [this] { remove(); })};
    forAny_.back()->setShortcut(QKeySequence::Delete);
    bar->addStretch();
    QVBoxLayout* layout = column(this);
    layout->addLayout(bar);
    layout->addWidget(table_, 1);
    layout->addWidget(verdict_);

    connect(table_, &TableView::menuOpening, this, [this](QMenu* menu) { menu->addActions(table_->actions()); });
    connect(table_, &TableView::activated, forOne_.front(), &QAction::trigger);
    connect(table_->selectionModel(), &QItemSelectionModel::selectionChanged, this, [this] { updateActions(); });
    connect(table_->model(), &QAbstractItemModel::modelReset, this, [this] { updateActions(); });
    connect(&runner_, &JobRunner::failed, this, [this](const QString& cause) {
        if (std::exchange(changing_, false)) {
            refresh();
        }
        updateActions();
        emit failed(cause);
    });
    updateActions();
}

void HistoryPanel::refresh() {
    // A change lists the runs when it is done, and must not lose its error to a newer job.
    if (isVisible() && !changing_) {
        change({});
    }
}

void HistoryPanel::showEvent(QShowEvent* /*event*/) {
    refresh();
}

QAction* HistoryPanel::addButton(QBoxLayout* bar, const char* name, const char* picture, const QString& text,
                                 const std::function<void()>& act) {
    auto* action = new QAction(icon(picture), text, this);
    action->setObjectName(name);
    action->setShortcutContext(Qt::WidgetShortcut);
    connect(action, &QAction::triggered, this, act);
    table_->addAction(action);
    auto* button = new QToolButton;
    button->setObjectName(name);
    button->setDefaultAction(action);
    button->setToolButtonStyle(Qt::ToolButtonTextBesideIcon);
    bar->addWidget(button);
    return action;
}

void HistoryPanel::change(std::function<void(Store&)> work) {
    changing_ = static_cast<bool>(work);
    runner_.start([this, places = places_, work = std::move(work)](Job&) {
        Store store = places.openStore();
        if (work) {
            work(store);
        }
        const auto entries = std::make_shared<const std::vector<RunEntry>>(store.list());
        return [this, entries, table = std::make_shared<const Table>(tableOf(*entries))] {
            changing_ = false;
            entries_ = entries;
            table_->setTable(table);
        };
    });
    updateActions();
}

std::vector<RunId> HistoryPanel::selectedIds() const {
    std::vector<RunId> ids;
    for (const int index : table_->selectedSourceRows()) {
        ids.push_back((*entries_)[index].id);
    }
    std::ranges::sort(ids);
    return ids;
}

void HistoryPanel::updateActions() {
    const int selected = changing_ ? 0 : count(table_->selectedSourceRows());
    for (QAction* action : forOne_) {
        action->setEnabled(selected == 1);
    }
    for (QAction* action : forAny_) {
        action->setEnabled(selected > 0);
    }
    compare_->setEnabled(selected > 1);
    if (selected == 1) {
        const Verdict& verdict = (*entries_)[table_->selectedSourceRows().front()].verdict;
        verdict_->say(fromUtf8(verdict.text), verdict.severity());
    } else {
        verdict_->inform(Text::tr("Select a run to read its verdict."));
    }
}

void HistoryPanel::annotate() {
    const RunEntry& entry = (*entries_)[table_->selectedSourceRows().front()];
    auto* dialog =
        new FormDialog(this, Text::tr("Run %1").arg(entry.id),
                       Text::tr("The title and the note show in the history and in reports."), Text::tr("Save"));
    auto* title = new QLineEdit(fromUtf8(entry.title));
    auto* note = new QPlainTextEdit(fromUtf8(entry.note));
    title->setObjectName("title");
    note->setObjectName("note");
    note->setTabChangesFocus(true);
    dialog->fields()->addRow(Text::tr("Title"), title);
    dialog->fields()->addRow(Text::tr("Note"), note);
    dialog->ask([this, id = entry.id, title, note] {
        // Here and not on a worker, so that a failure leaves the dialog open with what was typed.
        places_.openStore().annotate(id, title->text().toStdString(), note->toPlainText().toStdString());
        refresh();
        return true;
    });
}

void HistoryPanel::remove() {
    const std::vector<RunId> ids = selectedIds();
    const QString question = ids.size() == 1 ? Text::tr("Delete run %1? This cannot be undone.").arg(ids.front())
                                             : Text::tr("Delete these %1 runs? This cannot be undone.").arg(ids.size());
    confirm(this, question, Text::tr("Delete"), [this, ids] {
        change([ids](Store& store) {
            for (const RunId id : ids) {
                store.remove(id);
            }
        });
    });
}

}  // namespace gridsplit::ui
