#include "ui/models/table_model.h"

#include <algorithm>
#include <cctype>
#include <cmath>

#include "core/base/numbers.h"
#include "core/base/wording.h"
#include "ui/models/text.h"

namespace gridsplit::ui {
namespace {

double numberIn(const Cell& cell) {
    if (const auto* whole = std::get_if<std::int64_t>(&cell)) {
        return static_cast<double>(*whole);
    }
    const auto* measure = std::get_if<double>(&cell);
    return measure != nullptr ? *measure : kUnknown;
}

/// Lower case, with each run of digits led by its length, so that "Bus 9" sorts before "Bus 10".
std::string naturalKey(const std::string& text) {
    std::string key;
    for (size_t at = 0; at < text.size();) {
        const size_t digits = std::min(text.find_first_not_of("0123456789", at), text.size()) - at;
        if (digits == 0) {
            key += static_cast<char>(std::tolower(static_cast<unsigned char>(text[at++])));
            continue;
        }
        key += '0';
        key += static_cast<char>(std::min<size_t>(digits, 127));
        key.append(text, at, digits);
        at += digits;
    }
    return key;
}

struct SortKey {
    bool empty = false;
    std::pair<double, std::string> value;  ///< Numbers come before texts.
};

SortKey sortKeyOf(const Cell& cell) {
    if (const auto* text = std::get_if<std::string>(&cell)) {
        return {text->empty(), {kInfinity, naturalKey(*text)}};
    }
    const double number = numberIn(cell);
    return std::isnan(number) ? SortKey{true, {}} : SortKey{false, {number, {}}};
}

/// One cell that a spreadsheet will not take for a formula, a quoted field or several cells.
QString spreadsheetField(const std::string& text) {
    QString field = fromUtf8(text).simplified();
    if (!field.isEmpty() && QStringView(u"=+-@\"").contains(field.front())) {
        field.prepend(u'\'');
    }
    return field;
}

QString spreadsheetCell(const Cell& cell) {
    if (const auto* text = std::get_if<std::string>(&cell)) {
        return spreadsheetField(*text);
    }
    const double number = numberIn(cell);
    return std::isfinite(number) ? QString::number(number, 'g', 12) : QString();
}

}  // namespace

TableModel::TableModel(QObject* parent) : QAbstractTableModel(parent), table_(std::make_shared<Table>()) {}

void TableModel::setTable(std::shared_ptr<const Table> table) {
    beginResetModel();
    if (table->id != table_->id || sortColumn_ >= count(table->columns)) {
        sortColumn_ = -1;
    }
    table_ = std::move(table);
    arrange();
    endResetModel();
}

void TableModel::setFilter(const QString& words) {
    beginResetModel();
    words_ = words.split(u' ', Qt::SkipEmptyParts);
    arrange();
    endResetModel();
}

int TableModel::rowAbout(const Subject& subject) const {
    int found = -1;
    for (int row = 0; row < count(shown_) && subject.kind != Subject::Kind::None; ++row) {
        const Subject& about = table_->rows[shown_[row]].subject;
        if (about == subject) {
            return row;
        }
        if (found < 0 && about.kind == subject.kind && about.index == subject.index) {
            found = row;
        }
    }
    return found;
}

QString TableModel::spreadsheetText(const std::vector<int>& rows) const {
    QStringList fields;
    for (const Column& column : table_->columns) {
        fields << spreadsheetField(columnHeading(column));
    }
    QString text = fields.join(u'\t') + u'\n';
    for (const int row : rows) {
        for (int column = 0; column < columnCount(); ++column) {
            fields[column] = spreadsheetCell(cellAt(shown_[row], column));
        }
        text += fields.join(u'\t') + u'\n';
    }
    return text;
}

int TableModel::rowCount(const QModelIndex& parent) const {
    return parent.isValid() ? 0 : count(shown_);
}

int TableModel::columnCount(const QModelIndex& parent) const {
    return parent.isValid() ? 0 : count(table_->columns);
}

QVariant TableModel::data(const QModelIndex& index, int role) const {
    if (!index.isValid()) {
        return {};
    }
    const Cell& cell = cellAt(shown_[index.row()], index.column());
    const auto* text = std::get_if<std::string>(&cell);
    switch (role) {
        case Qt::DisplayRole:
            return fromUtf8(formatCell(cell, table_->columns[index.column()]));
        case Qt::ToolTipRole:
            return text != nullptr ? plainToolTip(fromUtf8(*text)) : QVariant();
        case Qt::TextAlignmentRole:
            return (Qt::AlignVCenter | (text != nullptr ? Qt::AlignLeft : Qt::AlignRight)).toInt();
        case kSeverityRole:
            return static_cast<int>(table_->rows[shown_[index.row()]].severity);
        default:
            return {};
    }
}

QVariant TableModel::headerData(int section, Qt::Orientation orientation, int role) const {
    if (orientation != Qt::Horizontal || section < 0 || section >= columnCount()) {
        return {};
    }
    if (role == Qt::TextAlignmentRole) {
        return (Qt::AlignBottom | (holdsText(section) ? Qt::AlignLeft : Qt::AlignRight)).toInt() | Qt::TextWordWrap;
    }
    // A word joiner keeps a unit such as $/MWh on one line.
    return role == Qt::DisplayRole
               ? fromUtf8(columnHeading(table_->columns[section])).replace(u'/', QStringLiteral("/\u2060"))
               : QVariant();
}

void TableModel::sort(int column, Qt::SortOrder order) {
    emit layoutAboutToBeChanged({}, VerticalSortHint);
    const std::vector<int> before = shown_;
    sortColumn_ = column < columnCount() ? column : -1;
    sortOrder_ = order;
    std::sort(shown_.begin(), shown_.end());
    sortShown();

    std::vector<int> rowOfSource(table_->rows.size());
    for (int row = 0; row < count(shown_); ++row) {
        rowOfSource[shown_[row]] = row;
    }
    const QModelIndexList from = persistentIndexList();
    QModelIndexList to;
    for (const QModelIndex& kept : from) {
        to << index(rowOfSource[before[kept.row()]], kept.column());
    }
    changePersistentIndexList(from, to);
    emit layoutChanged({}, VerticalSortHint);
}

const Cell& TableModel::cellAt(int sourceRow, int column) const {
    static const Cell kEmpty;
    const std::vector<Cell>& cells = table_->rows[sourceRow].cells;
    return column < count(cells) ? cells[column] : kEmpty;
}

bool TableModel::matches(int sourceRow) const {
    std::string line;
    for (int column = 0; column < columnCount(); ++column) {
        line += formatCell(cellAt(sourceRow, column), table_->columns[column]) + ' ';
    }
    const QString text = fromUtf8(line);
    return std::all_of(words_.begin(), words_.end(),
                       [&](const QString& word) { return text.contains(word, Qt::CaseInsensitive); });
}

bool TableModel::holdsText(int column) const {
    constexpr int kRowsLookedAt = 50;
    for (int row = 0; row < std::min(count(table_->rows), kRowsLookedAt); ++row) {
        if (std::holds_alternative<std::string>(cellAt(row, column))) {
            return true;
        }
    }
    return table_->rows.empty();
}

void TableModel::arrange() {
    shown_.clear();
    for (int row = 0; row < count(table_->rows); ++row) {
        if (words_.isEmpty() || matches(row)) {
            shown_.push_back(row);
        }
    }
    sortShown();
}

void TableModel::sortShown() {
    if (sortColumn_ < 0) {
        return;
    }
    std::vector<SortKey> keys(table_->rows.size());
    for (const int row : shown_) {
        keys[row] = sortKeyOf(cellAt(row, sortColumn_));
    }
    std::stable_sort(shown_.begin(), shown_.end(), [&](int a, int b) {
        if (keys[a].empty != keys[b].empty) {
            return keys[b].empty;
        }
        return sortOrder_ == Qt::AscendingOrder ? keys[a].value < keys[b].value : keys[b].value < keys[a].value;
    });
}

}  // namespace gridsplit::ui
