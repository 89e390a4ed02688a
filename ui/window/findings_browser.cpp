#include "ui/window/findings_browser.h"

#include <QLineEdit>
#include <QListWidget>
#include <QMenu>
#include <QStackedWidget>
#include <algorithm>

#include "core/base/wording.h"
#include "ui/models/text.h"
#include "ui/plots/chart_view.h"
#include "ui/widgets/controls.h"
#include "ui/widgets/look.h"
#include "ui/widgets/table_view.h"

namespace gridsplit::ui {
namespace {

Severity worstIn(const Table& table) {
    Severity worst = Severity::Normal;
    for (const Row& line : table.rows) {
        worst = std::max(worst, line.severity);
    }
    return worst;
}

}  // namespace

FindingsBrowser::FindingsBrowser(const char* name)
    : list_(new QListWidget),
      stack_(new QStackedWidget),
      chart_(new ChartView),
      table_(new TableView("table")),
      title_(plainLabel({}, "heading")),
      filter_(new QLineEdit) {
    setObjectName(name);
    list_->setObjectName("pages");
    list_->setProperty("kind", "pages");
    list_->setAccessibleName(Text::tr("Charts and tables"));
    list_->setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    list_->setIconSize({14, 14});
    stack_->addWidget(makeTablePage());
    stack_->addWidget(chart_);
    addWidget(list_);
    addWidget(stack_);
    setHandleWidth(1);
    setChildrenCollapsible(false);
    setStretchFactor(1, 1);
    setSizes({210, 800});

    connect(list_, &QListWidget::currentRowChanged, this, [this](int index) {
        if (index >= 0) {
            chosenKey_ = pages_[index].key;
            showPage(index);
        }
    });
    connect(table_, &TableView::rowChosen, this, [this](const Row& line) {
        subject_ = line.subject;
        emit subjectChosen(line.subject);
    });
    connect(table_, &TableView::menuOpening, this, &FindingsBrowser::menuOpening);
    connect(chart_, &ChartView::pointChosen, this, [this](int point) {
        const std::vector<Subject>& subjects = chart_->chart().subjects;
        if (!subjects.empty()) {
            subject_ = subjects[point];
            emit subjectChosen(subject_);
        } else {
            emit stepChosen(point);
        }
    });
}

void FindingsBrowser::present(const std::vector<Section>& sections) {
    const QSignalBlocker blocker(list_);
    list_->clear();
    pages_.clear();
    // A first result, or another study's, leads with its own page.
    const QString heading = sections.empty() ? QString() : sections.front().heading;
    if (std::exchange(firstHeading_, heading) != heading) {
        chosenKey_.clear();
    }
    for (const Section& section : sections) {
        addSection(section);
    }
    const auto chosen = std::ranges::find(pages_, chosenKey_, &Page::key);
    const int index =
        chosenKey_.isEmpty() || chosen == pages_.end() ? firstPage() : static_cast<int>(chosen - pages_.begin());
    list_->setCurrentRow(index);
    showPage(index);
}

void FindingsBrowser::setTheme(const Theme& theme) {
    chart_->setTheme(theme);
}

void FindingsBrowser::select(const Subject& subject) {
    subject_ = subject;
    table_->select(subject);
    markChart();
}

void FindingsBrowser::markStep(int step) {
    step_ = step;
    markChart();
}

QWidget* FindingsBrowser::makeTablePage() {
    filter_->setObjectName("filter");
    filter_->setPlaceholderText(Text::tr("Filter rows"));
    filter_->setAccessibleName(filter_->placeholderText());
    filter_->setClearButtonEnabled(true);
    filter_->setFixedWidth(180);
    connect(filter_, &QLineEdit::textChanged, this, [this](const QString& words) {
        table_->setFilter(words);
        countRows();
    });
    title_->setMinimumWidth(1);
    QToolButton* copy = iconButton("copy", Text::tr("Copy the table for a spreadsheet"), icon("copy"));
    connect(copy, &QToolButton::clicked, this, [this] { table_->copy(true); });

    QHBoxLayout* head = row(nullptr, 0, 4);
    head->setContentsMargins(10, 4, 6, 0);
    head->addWidget(title_, 1);
    head->addWidget(filter_);
    head->addWidget(copy);
    auto* page = new QWidget;
    page->setProperty("kind", "surface");
    QVBoxLayout* layout = column(page);
    layout->addLayout(head);
    layout->addWidget(table_);
    return page;
}

void FindingsBrowser::addSection(const Section& section) {
    const Findings& findings = *section.findings;
    if (findings.charts.empty() && findings.tables.empty()) {
        return;
    }
    auto* heading = new QListWidgetItem(section.heading, list_);
    QFont bold = font();
    bold.setBold(true);
    heading->setFont(bold);
    heading->setFlags(Qt::NoItemFlags);
    pages_.emplace_back();
    const auto add = [&](const QIcon& picture, const std::string& title, Page page) {
        auto* item = new QListWidgetItem(picture, fromUtf8(title), list_);
        item->setToolTip(plainToolTip(item->text()));
        item->setData(Qt::UserRole, page.key);
        pages_.push_back(std::move(page));
    };
    for (const Chart& chart : findings.charts) {
        add(icon("chart", &Theme::mutedText), chart.title,
            {section.heading + QStringLiteral("/chart/") + fromUtf8(chart.id), {section.findings, &chart}});
    }
    for (const Table& table : findings.tables) {
        const Severity worst = worstIn(table);
        add(worst == Severity::Normal ? icon("table", &Theme::mutedText) : severityIcon(worst), table.title,
            {section.heading + QStringLiteral("/table/") + fromUtf8(table.id), nullptr, {section.findings, &table}});
    }
}

void FindingsBrowser::openFirstPage() {
    list_->setCurrentRow(1);
}

int FindingsBrowser::firstPage() const {
    for (int index = 1; index < gridsplit::count(pages_) && !pages_[index].key.isEmpty(); ++index) {
        if (pages_[index].table && worstIn(*pages_[index].table) == Severity::Alarm) {
            return index;
        }
    }
    return pages_.empty() ? -1 : 1;
}

void FindingsBrowser::showPage(int index) {
    const Page page = index >= 0 ? pages_[index] : Page{};
    if (page.chart) {
        chart_->setChart(page.chart);
        markChart();
    } else {
        if (!page.table || page.table->id != table_->rows().table().id) {
            filter_->clear();
        }
        table_->setTable(page.table ? page.table : std::make_shared<Table>());
        table_->select(subject_);
        countRows();
    }
    stack_->setCurrentIndex(page.chart ? 1 : 0);
}

void FindingsBrowser::markChart() {
    const std::vector<Subject>& subjects = chart_->chart().subjects;
    const auto found = std::ranges::find(subjects, Subject{subject_.kind, subject_.index});
    const int point = found == subjects.end() || subject_.kind == Subject::Kind::None
                          ? -1
                          : static_cast<int>(found - subjects.begin());
    chart_->mark(subjects.empty() ? step_ : point);
}

void FindingsBrowser::countRows() {
    const Table& table = table_->rows().table();
    const int shown = table_->rows().rowCount();
    const QString all = fromUtf8(counted(gridsplit::count(table.rows), "row"));
    const QString rows =
        shown < gridsplit::count(table.rows) ? Text::tr("%1 of %2").arg(fromUtf8(formatNumber(shown, 0)), all) : all;
    title_->setText(table.columns.empty() ? QString() : fromUtf8(table.title) + QStringLiteral(" · ") + rows);
}

}  // namespace gridsplit::ui
