#pragma once

#include <QMenu>
#include <QTableView>

#include "ui/models/table_model.h"

namespace gridsplit::ui {

/// A Table on screen. A click on a heading sorts, and a third click restores the table's own order.
class TableView : public QTableView {
    Q_OBJECT

public:
    explicit TableView(const char* name);

    void setTable(std::shared_ptr<const Table> table);
    void setFilter(const QString& words);
    void setEmptyText(const QString& text);
    const TableModel& rows() const { return *model_; }
    /// Positions in the table, in the order shown.
    std::vector<int> selectedSourceRows() const;
    /// Does not emit rowChosen().
    void select(const Subject& subject);
    /// Puts the selected rows on the clipboard, or all that are shown if `all` or none is selected.
    void copy(bool all) const;

signals:
    /// The user moved to a row.
    void rowChosen(const gridsplit::Row& row);
    /// Listeners may add to the context menu.
    void menuOpening(QMenu* menu);

protected:
    void keyPressEvent(QKeyEvent* event) override;
    void contextMenuEvent(QContextMenuEvent* event) override;
    void paintEvent(QPaintEvent* event) override;
    void resizeEvent(QResizeEvent* event) override;
    void selectionChanged(const QItemSelection& selected, const QItemSelection& deselected) override;

private:
    std::vector<int> selectedRows() const;
    int widthOfLongest(int column) const;
    void fitColumns();

    TableModel* model_;
    QString emptyText_;
    bool quiet_ = false;
    int fittedWidth_ = 0;
};

}  // namespace gridsplit::ui
