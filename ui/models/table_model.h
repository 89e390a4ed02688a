#pragma once

#include <QAbstractTableModel>
#include <memory>
#include <vector>

#include "core/base/findings.h"

namespace gridsplit::ui {

/// A Table as an item model. It sorts and filters by itself, on the cells' values, which is many times
/// quicker on a large table than a proxy that goes through QVariant.
class TableModel : public QAbstractTableModel {
public:
    static constexpr int kSeverityRole = Qt::UserRole;

    explicit TableModel(QObject* parent = nullptr);

    /// Keeps the filter, and the sort order if the new table has the same id.
    void setTable(std::shared_ptr<const Table> table);
    const Table& table() const { return *table_; }
    /// Keeps the rows that hold every word of `words`, in any case.
    void setFilter(const QString& words);
    int sortColumn() const { return sortColumn_; }

    /// The position in the table of a row of the model.
    int sourceRow(int row) const { return shown_[row]; }
    /// The first row about this element, preferring one of the same contingency; -1 if none is shown.
    int rowAbout(const Subject& subject) const;
    /// The headings and these rows, tab-separated for a spreadsheet.
    QString spreadsheetText(const std::vector<int>& rows) const;

    int rowCount(const QModelIndex& parent = {}) const override;
    int columnCount(const QModelIndex& parent = {}) const override;
    QVariant data(const QModelIndex& index, int role) const override;
    QVariant headerData(int section, Qt::Orientation orientation, int role) const override;
    /// A column of -1 restores the table's own order. Empty cells come last in both directions.
    void sort(int column, Qt::SortOrder order) override;

private:
    const Cell& cellAt(int sourceRow, int column) const;
    bool matches(int sourceRow) const;
    bool holdsText(int column) const;
    void arrange();
    void sortShown();

    std::shared_ptr<const Table> table_;
    std::vector<int> shown_;
    QStringList words_;
    int sortColumn_ = -1;
    Qt::SortOrder sortOrder_ = Qt::AscendingOrder;
};

}  // namespace gridsplit::ui
