#include "ui/widgets/table_view.h"

#include <QClipboard>
#include <QGuiApplication>
#include <QHeaderView>
#include <QKeyEvent>
#include <QMenu>
#include <QPainter>
#include <QScopedValueRollback>
#include <QStyledItemDelegate>
#include <numeric>

#include "core/base/numbers.h"
#include "ui/models/text.h"
#include "ui/widgets/look.h"

namespace gridsplit::ui {
namespace {

/// Tints a row in trouble, and leads it with the icon of its severity.
class SeverityDelegate : public QStyledItemDelegate {
public:
    using QStyledItemDelegate::QStyledItemDelegate;

protected:
    void initStyleOption(QStyleOptionViewItem* option, const QModelIndex& index) const override {
        QStyledItemDelegate::initStyleOption(option, index);
        const auto severity = static_cast<Severity>(index.data(TableModel::kSeverityRole).toInt());
        if (severity != Severity::Normal) {
            option->backgroundBrush = currentTheme().tint(severity);
        }
        // Cut in the middle, a list would give one item the figure of another.
        if (option->text.contains(u"; ")) {
            option->textElideMode = Qt::ElideRight;
        }
        // Lines the cell up with its heading, and keeps a number apart from the text beside it.
        option->text = QChar(QChar::Nbsp) + option->text + QChar(QChar::Nbsp);
        if (index.column() == 0) {
            option->features |= QStyleOptionViewItem::HasDecoration;
            option->decorationSize = {14, 14};
            option->icon = severity == Severity::Normal ? QIcon() : severityIcon(severity);
        }
    }
};

/// The least width of a heading on two lines.
int foldedWidth(const QFontMetrics& metrics, const QString& heading) {
    int least = metrics.horizontalAdvance(heading);
    for (qsizetype blank = heading.indexOf(u' '); blank >= 0; blank = heading.indexOf(u' ', blank + 1)) {
        least = std::min(least, std::max(metrics.horizontalAdvance(heading.left(blank)),
                                         metrics.horizontalAdvance(heading.mid(blank + 1))));
    }
    return least;
}

}  // namespace

TableView::TableView(const char* name) : model_(new TableModel(this)), emptyText_(Text::tr("Nothing to list.")) {
    setObjectName(name);
    setModel(model_);
    setItemDelegate(new SeverityDelegate(this));
    setSelectionBehavior(SelectRows);
    setAlternatingRowColors(true);
    setShowGrid(false);
    setWordWrap(false);
    // The end of a name tells one circuit or far bus from another.
    setTextElideMode(Qt::ElideMiddle);
    setTabKeyNavigation(false);
    setHorizontalScrollMode(ScrollPerPixel);
    verticalHeader()->hide();
    verticalHeader()->setMinimumSectionSize(0);
    verticalHeader()->setDefaultSectionSize(fontMetrics().height() + 8);
    horizontalHeader()->setHighlightSections(false);
    horizontalHeader()->setResizeContentsPrecision(20);
    horizontalHeader()->setSortIndicatorClearable(true);
    horizontalHeader()->setSortIndicator(-1, Qt::AscendingOrder);
    setSortingEnabled(true);
}

void TableView::setTable(std::shared_ptr<const Table> table) {
    setAccessibleName(fromUtf8(table->title));
    model_->setTable(std::move(table));
    horizontalHeader()->setSortIndicator(model_->sortColumn(), horizontalHeader()->sortIndicatorOrder());
    fitColumns();
}

void TableView::setFilter(const QString& words) {
    model_->setFilter(words);
}

void TableView::setEmptyText(const QString& text) {
    emptyText_ = text;
}

std::vector<int> TableView::selectedSourceRows() const {
    std::vector<int> rows = selectedRows();
    for (int& row : rows) {
        row = model_->sourceRow(row);
    }
    return rows;
}

void TableView::select(const Subject& subject) {
    const QScopedValueRollback quiet(quiet_, true);
    const int row = model_->rowAbout(subject);
    if (row < 0) {
        clearSelection();
        return;
    }
    selectionModel()->setCurrentIndex(model_->index(row, 0),
                                      QItemSelectionModel::ClearAndSelect | QItemSelectionModel::Rows);
    scrollTo(model_->index(row, 0));
}

void TableView::copy(bool all) const {
    std::vector<int> rows = selectedRows();
    if (all || rows.empty()) {
        rows.resize(model_->rowCount());
        std::iota(rows.begin(), rows.end(), 0);
    }
    QGuiApplication::clipboard()->setText(model_->spreadsheetText(rows));
}

void TableView::keyPressEvent(QKeyEvent* event) {
    if (event->matches(QKeySequence::Copy)) {
        copy(false);
    } else {
        QTableView::keyPressEvent(event);
    }
}

void TableView::contextMenuEvent(QContextMenuEvent* event) {
    auto* menu = new QMenu(this);
    menu->setAttribute(Qt::WA_DeleteOnClose);
    emit menuOpening(menu);
    menu->addSeparator();
    menu->addAction(icon("copy"), Text::tr("&Copy rows"), this, [this] { copy(false); });
    menu->addAction(Text::tr("Copy ta&ble"), this, [this] { copy(true); });
    menu->popup(event->globalPos());
}

void TableView::paintEvent(QPaintEvent* event) {
    QTableView::paintEvent(event);
    if (model_->rowCount() == 0) {
        QPainter painter(viewport());
        painter.setPen(currentTheme().mutedText);
        painter.drawText(viewport()->rect(), Qt::AlignCenter,
                         model_->table().rows.empty() ? emptyText_ : Text::tr("No row matches the filter."));
    }
}

void TableView::resizeEvent(QResizeEvent* event) {
    QTableView::resizeEvent(event);
    if (width() != fittedWidth_) {
        fitColumns();
    }
}

void TableView::selectionChanged(const QItemSelection& selected, const QItemSelection& deselected) {
    QTableView::selectionChanged(selected, deselected);
    if (!quiet_ && !selected.isEmpty()) {
        // A copy, since the listener may replace the table.
        const Row chosen = model_->table().rows[model_->sourceRow(selected.last().bottom())];
        emit rowChosen(chosen);
    }
}

std::vector<int> TableView::selectedRows() const {
    std::vector<int> rows;
    for (const QItemSelectionRange& range : selectionModel()->selection()) {
        for (int row = range.top(); row <= range.bottom(); ++row) {
            rows.push_back(row);
        }
    }
    std::sort(rows.begin(), rows.end());
    rows.erase(std::unique(rows.begin(), rows.end()), rows.end());
    return rows;
}

int TableView::widthOfLongest(int column) const {
    // Qt measures only the rows in view, so a longer text further down would be clipped.
    constexpr int kRowsRead = 2000;
    const int rows = std::min(model_->rowCount(), kRowsRead);
    int longest = -1;
    size_t letters = 0;
    for (int row = 0; row < rows; ++row) {
        const std::vector<Cell>& cells = model_->table().rows[model_->sourceRow(row)].cells;
        const auto* text = column < count(cells) ? std::get_if<std::string>(&cells[column]) : nullptr;
        if (text != nullptr && text->size() > letters) {
            letters = text->size();
            longest = row;
        }
    }
    return longest < 0 ? 0 : sizeHintForIndex(model_->index(longest, column)).width();
}

void TableView::fitColumns() {
    fittedWidth_ = width();
    constexpr int kMeasuredColumns = 30;
    const int columns = std::min(model_->columnCount(), kMeasuredColumns);
    // A long text first leaves room for the other columns, and then takes what is left; its tooltip has the whole.
    const int widest = fontMetrics().averageCharWidth() * 34;
    constexpr int kPadding = 18;
    std::vector<int> wanted(columns);
    std::vector<QString> headings(columns);
    const int room = width() - style()->pixelMetric(QStyle::PM_ScrollBarExtent);
    int spare = room;
    int unfolded = 0;
    for (int column = 0; column < columns; ++column) {
        headings[column] = model_->headerData(column, Qt::Horizontal, Qt::DisplayRole).toString();
        wanted[column] = std::max(sizeHintForColumn(column), std::min(widthOfLongest(column), widest)) + 2;
        unfolded += std::max(wanted[column], fontMetrics().horizontalAdvance(headings[column]) + kPadding);
    }
    // Headings go on two lines before a column is cut short or pushed out of view.
    bool folded = false;
    for (int column = 0; column < columns; ++column) {
        const int whole = fontMetrics().horizontalAdvance(headings[column]) + kPadding;
        const int least = unfolded > room ? foldedWidth(fontMetrics(), headings[column]) + kPadding : whole;
        setColumnWidth(column, std::max(std::min(wanted[column], widest), least));
        spare -= columnWidth(column);
        folded = folded || columnWidth(column) < whole;
    }
    horizontalHeader()->setFixedHeight(fontMetrics().lineSpacing() * (folded ? 2 : 1) + 8);
    // A table that scrolls in any case gains little by cutting the names of its rows.
    if (spare < 0 && columns > 0) {
        setColumnWidth(0, std::max(columnWidth(0), std::min(wanted[0], room / 2)));
    }
    for (int column = 0; column < columns && spare > 0; ++column) {
        const int extra = std::clamp(wanted[column] - columnWidth(column), 0, spare);
        setColumnWidth(column, columnWidth(column) + extra);
        spare -= extra;
    }
}

}  // namespace gridsplit::ui
